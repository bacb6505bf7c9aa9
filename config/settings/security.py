"""Hosts, HTTPS, logins and what a page may load."""

from datetime import timedelta

from csp.constants import NONE, SELF

from . import environment
from .core import DATA_DIR

SECRET_KEY = environment.secret("YAKKAN_SECRET_KEY", DATA_DIR / "secret-key")
ALLOWED_HOSTS = environment.words("YAKKAN_ALLOWED_HOSTS") or ["localhost", "127.0.0.1", "[::1]"]
CSRF_TRUSTED_ORIGINS = environment.words("YAKKAN_TRUSTED_ORIGINS")

if environment.flag("YAKKAN_HTTPS"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF],
        "style-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

# Sessions and failed logins are kept in the database, so they outlive Redis.
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
SESSION_COOKIE_AGE = 12 * 60 * 60
AUTHENTICATION_BACKENDS = [
    "config.accounts.lockout.LockoutBackend",
    "config.reach.Backend",
    "django.contrib.auth.backends.ModelBackend",
]
_VALIDATION = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATION}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATION}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_VALIDATION}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATION}.NumericPasswordValidator"},
]

AXES_FAILURE_LIMIT = environment.number("YAKKAN_LOGIN_ATTEMPTS", 5)
AXES_COOLOFF_TIME = timedelta(minutes=environment.number("YAKKAN_LOCKOUT_MINUTES", 15))
# By name alone: a whole office shares one address, and a guesser has many.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]  # which asks for the address too
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "config.accounts.lockout.locked_out"
AXES_SENSITIVE_PARAMETERS = ["username", "code"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False

REQUIRE_SECOND_FACTOR = environment.flag("YAKKAN_REQUIRE_TOTP")
OTP_TOTP_ISSUER = "Yakkan"
