from django.contrib import admin
from django.utils.translation import gettext_lazy as _


class Site(admin.AdminSite):
    site_header = "Yakkan 約款"
    site_title = "Yakkan"
    index_title = _("What needs doing")
    site_url = None
