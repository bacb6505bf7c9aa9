"""The search box in every page's header."""

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _

from billing.models import Bill
from customers.models import Customer, Supply
from customers.queries.search import anyone_matching
from foundation.admin import admin_url
from foundation.reach import within_reach
from tabular.spelling import narrow

MOST_SHOWN = 50
_LONGEST = 100


def search_page(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm("customers.view_customer"):
        raise PermissionDenied
    typed = request.GET.get("q", "").replace("\0", "")[:_LONGEST]
    bills = within_reach(Bill.objects.numbered(narrow(typed).upper())).issued()
    keys = anyone_matching(typed).union(bills.values_list("customer", flat=True))
    supplies = Prefetch("supplies", within_reach(Supply.objects.select_related("contract")))
    customers = within_reach(Customer.objects.filter(pk__among=keys)).prefetch_related(supplies)
    found = list(customers.order_by("heard_kana", "code")[:MOST_SHOWN])
    if len(found) == 1:
        return redirect(admin_url(found[0], "change"))
    rows = [(each, list(dict.fromkeys(e.contract for e in each.supplies.all()))) for each in found]
    shown = {"title": _("Find a customer"), "sought": typed, "rows": rows}
    context = admin.site.each_context(request) | shown | {"has_more": len(keys) > MOST_SHOWN}
    return TemplateResponse(request, "customers/search.html", context)
