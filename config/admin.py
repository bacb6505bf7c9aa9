from django.contrib import admin

from .accounts import admin as accounts  # noqa: F401 - registers users and groups
from .accounts.forms import LoginForm

admin.site.login_form = LoginForm
