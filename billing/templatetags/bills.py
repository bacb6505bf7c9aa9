"""A customer's bills, on the customer's page."""

from typing import Any

from django import template
from django.utils.translation import gettext as _

from customers.models import Customer
from foundation.charts import Chart, bar_chart
from foundation.reach import within_reach
from tariffs.rating.months import add_months, month_text, months_from

from ..models import Bill
from ..queries.reasons import Reason, earlier_bill, explain_difference

register = template.Library()
_MOST_BILLS, _MONTHS_CHARTED = 26, 13
_ALWAYS_SHOWN = (Reason.DAYS, Reason.USE, Reason.FUEL, Reason.SUBSIDY, Reason.REVISION)


@register.inclusion_tag("billing/customer_bills.html", takes_context=True)
def bills_of_customer(context: Any, customer: Customer) -> dict[str, Any]:
    own = within_reach(Bill.objects.addressed_to(customer.code)).current().for_pages()
    bills = list(own.order_by("-month", "-end_date", "-pk")[:_MOST_BILLS])
    used = [each for each in bills if each.reading_id and not each.is_cancellation]
    asked = context["request"].GET.get("bill")
    chosen = next((each for each in used if str(each.pk) == asked), used[0] if used else None)
    shown = {"customer": customer, "bills": bills, "used": used, "chosen": chosen}
    return shown | ({"chart": _use_chart(own, chosen), **why(chosen)} if chosen else {})


@register.inclusion_tag("billing/why.html")
def why(bill: Bill) -> dict[str, Any]:
    if not bill.reading_id or bill.is_cancellation:
        return {}
    earlier = filter(None, (earlier_bill(bill, back) for back in (1, 12)))
    columns = [explain_difference(each, bill) for each in earlier]
    rows = [(reason, [each.yen[reason] for each in columns]) for reason in Reason]
    shown = [(reason, yen) for reason, yen in rows if reason in _ALWAYS_SHOWN or any(yen)]
    return {"bill": bill, "columns": columns, "rows": shown}


def _use_chart(own: Any, bill: Bill) -> Chart:
    months = list(months_from(add_months(bill.month, 1 - _MONTHS_CHARTED), bill.month))
    used = dict.fromkeys(months, 0)
    bills = own.filter(contract=bill.contract_id, month__range=(months[0], months[-1]))
    for month, quantity in bills.values_list("month", "calculation__quantity"):
        used[month] += quantity
    labels = [month_text(each) for each in months]
    return bar_chart(labels, {"": list(used.values())}, _("billing month"), bill.calculation.unit)
