"""Reads settings from the environment, and refuses a value that it cannot understand."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

import dj_database_url
from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def choice(name: str, default: str, choices: tuple[str, ...]) -> str:
    if (value := text(name, default).lower()) not in choices:
        raise ImproperlyConfigured(f"{name} must be one of: {', '.join(choices)}.")
    return value


def flag(name: str) -> bool:
    on, off = ("1", "true", "yes", "on"), ("0", "false", "no", "off")
    return choice(name, "0", (*on, *off)) in on


def number(name: str, default: int, least: int = 1) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number, {least} or more.")
    return int(value)


def folder(name: str, default: str) -> Path:
    path = Path(text(name, default)).expanduser().resolve()
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"{name}: cannot make {path}: {error.strerror}.") from None
    _hide_from_git(path)
    return path


def _hide_from_git(path: Path) -> None:
    """The folder may be inside a checkout, under any name."""
    if not (path / ".git").exists():
        with suppress(OSError), (path / ".gitignore").open("x") as file:
            file.write("# Yakkan's data: customers' records and a secret key.\n*\n")


def secret(name: str, path: Path) -> str:
    """The given secret, or else the one kept at `path`, which the first process to ask makes."""
    if given := text(name):
        return given
    try:
        if not path.exists():
            # Written whole, for its owner only, and then linked: a race has exactly one winner.
            with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.fsync(draft.fileno())
                with suppress(FileExistsError):
                    path.hardlink_to(draft.name)
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(f"Cannot keep {path}: {error.strerror}. Set {name}.") from None


def redis_url(name: str) -> str:
    if (url := text(name)) and not url.startswith(("redis://", "rediss://")):
        raise ImproperlyConfigured(f"{name} must look like redis://HOST:6379/0.")
    return _verifying(name, url) if url.startswith("rediss://") else url


def _verifying(name: str, url: str) -> str:
    """In the URL, which the broker and the cache both read. Celery would verify nothing."""
    address, _, query = url.partition("?")
    options = dict(parse_qsl(query))
    if options.get("ssl_cert_reqs", "required") not in ("required", "CERT_REQUIRED"):
        raise ImproperlyConfigured(
            f"{name}: certificates are always verified. To trust your own authority, "
            "write ?ssl_ca_certs=FILE in place of ssl_cert_reqs."
        )
    verified = {"ssl_check_hostname": "true"} | options | {"ssl_cert_reqs": "required"}
    return f"{address}?{urlencode(verified)}"


def database(name: str, sqlite_file: Path) -> dict[str, Any]:
    found: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(sqlite_file)}
    if url := text(name):
        try:
            found = dict(dj_database_url.parse(url))
        except ValueError:  # its message could show the password
            found = {"ENGINE": ""}
    if found["ENGINE"].endswith("sqlite3"):
        options = {
            "transaction_mode": "IMMEDIATE",  # SQLite has no row locks, so writers take turns
            "timeout": 120,
            "cached_statements": 1024,  # a month's run alone has more than the usual 128
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA recursive_triggers=ON",
        }
        return found | {"OPTIONS": options}
    if found["ENGINE"].endswith("postgresql"):
        options = {"connect_timeout": 5} | found.get("OPTIONS", {})
        return found | {"OPTIONS": options, "CONN_MAX_AGE": 0}  # a process at rest keeps none
    raise ImproperlyConfigured(
        f"{name} must look like postgres://USER:PASSWORD@HOST/NAME or sqlite:///FILE."
    )
