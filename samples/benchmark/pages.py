"""How long pages take to answer, inside this process."""

import time
from statistics import median

from django.contrib.auth.models import User
from django.test import Client

from audit.models import Event
from billing.models import Bill, BillingException, BillingMonth, IssuedSum
from billing.operations.counting import count_month
from customers.models import Contract, Reading
from foundation.admin import admin_url
from integrations.operations.tokens import create_token

_REPEATS = 9


def seconds_by_page(size: int) -> dict[str, float]:
    client = Client(HTTP_HOST="localhost", HTTP_AUTHORIZATION=f"Bearer {create_token('-')[1]}")
    client.force_login(User.objects.create_superuser("benchmark"))
    bill = Bill.objects.get(serial=size // 2 + 1, version=1)
    count_month(bill.month)
    bills, contracts = admin_url(Bill, "changelist"), admin_url(Contract, "changelist")
    urls = {
        "Home": "/admin/",
        "List of bills": bills,
        "List of a month's issued bills": f"{bills}?month={bill.month:%Y-%m}&status__exact=issued",
        "Search for a bill": f"{bills}?q={bill.contract.number}",
        "A bill": admin_url(bill, "change"),
        "The month": admin_url(BillingMonth, "changelist"),
        "Monthly totals": admin_url(IssuedSum, "changelist"),
        "Exceptions": admin_url(BillingException, "changelist"),
        "Exceptions of one kind": f"{admin_url(BillingException, 'changelist')}?kind=gap",
        "List of contracts": contracts,
        "Search for a contract": f"{contracts}?q={bill.contract.supply_point}",
        "Find a customer by part of a name": f"/admin/search/?q={bill.customer.name[3:]}",
        "Find a customer by a common name": f"/admin/search/?q={bill.customer.name[:2]}",
        "A customer": admin_url(bill.customer, "change"),
        "List of readings": admin_url(Reading, "changelist"),
        "Audit trail": admin_url(Event, "changelist"),
        "A page of the API's exceptions": f"/api/v1/exceptions/?until={bill.end_date}",
        "A page of the feed": f"/api/v1/feed/?after={size // 2}",
        "A page of the API's bills": f"/api/v1/bills/?month={bill.month:%Y-%m}&after={size // 2}",
    }
    return {name: median(_get(client, url) for _ in range(_REPEATS)) for name, url in urls.items()}


def _get(client: Client, url: str) -> float:
    began = time.perf_counter()
    if (status := client.get(url, follow=True).status_code) != 200:
        raise RuntimeError(f"{url} answered {status}.")
    return time.perf_counter() - began
