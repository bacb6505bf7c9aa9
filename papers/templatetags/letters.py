"""The calendar on the tariff desk, and the letters on a customer's page."""

from typing import Any

from django import template
from django.utils import timezone

from customers.models import Customer
from foundation.reach import within_reach
from tariffs.models import Revision

from ..letters.duties import duties_of, publicity_of

register = template.Library()


@register.inclusion_tag("papers/publicity.html")
def publicity_warning(revision: Revision) -> dict[str, Any]:
    return {"publicity": publicity_of(revision, timezone.localdate())}


@register.inclusion_tag("papers/calendar.html", takes_context=True)
def calendar(context: Any, revision: Revision) -> dict[str, Any]:
    if revision.retired_at or not (shown := publicity_warning(revision))["publicity"]:
        return {}
    duties = duties_of(revision, timezone.localdate())
    return shown | {"revision": revision, "duties": duties, "perms": context["perms"]}


@register.inclusion_tag("papers/customer_letters.html")
def letters_of_customer(customer: Customer) -> dict[str, Any]:
    written = within_reach(customer.letters.exclude(volume=None)).filter(mailing__is_proof=False)
    return {"letters": written.select_related("mailing__terms", "contract").order_by("-pk")[:12]}
