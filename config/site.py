from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.template.response import TemplateResponse
from django.urls import URLPattern, URLResolver, path
from django.utils.translation import gettext_lazy as _

# The menu goes from the daily work to the rare.
APPS = ("billing", "imports", "customers", "papers", "tariffs", "integrations", "audit", "auth")
MODELS = (
    *("terms", "revision", "fuelprice", "monthlyprice", "tradestatistic", "spotprice"),
    *("closure", "provider", "area"),
    *("customer", "contract", "reading", "intervalday", "oneoff", "contractvalue", "pastdemand"),
    *("billingmonth", "billingexception", "bill", "correction", "issuedsum", "run", "feedentry"),
    *("move", "reconciliation", "acceptance", "schedule", "printing", "mailing"),
    *("user", "group"),
)


class Site(admin.AdminSite):
    site_header = "Yakkan 約款"
    site_title = "Yakkan"
    index_title = _("What needs doing")
    site_url = None

    # The site is made before models can be imported, so its methods import what they need.

    def get_urls(self) -> list[URLPattern | URLResolver]:
        from .accounts.views import second_factor_page
        from .search import search_page

        page = path("second-factor/", self.admin_view(second_factor_page), name="second_factor")
        return [
            page,
            path("search/", self.admin_view(search_page), name="search"),
            *super().get_urls(),
        ]

    def index(self, request: HttpRequest, extra_context: Any = None) -> TemplateResponse:
        from .home import what_needs_doing

        return super().index(request, what_needs_doing(request) | (extra_context or {}))

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        apps = super().get_app_list(request, app_label)
        for app in apps:
            app["models"].sort(key=lambda model: _place(model["object_name"].lower(), MODELS))
        return sorted(apps, key=lambda app: _place(app["app_label"], APPS))


def _place(name: str, order: tuple[str, ...]) -> int:
    return order.index(name) if name in order else len(order)
