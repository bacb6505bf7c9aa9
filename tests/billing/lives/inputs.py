"""What an installation has been told, day by day. Nothing here comes from the billing code."""

from datetime import date, timedelta

from customers import meters
from customers.models import Reading, Supply

DAY = timedelta(1)
FIRST, LAST = date(2023, 1, 1), date(2023, 10, 31)  # every life lies within these


def days(first, last):
    first, last = (date.fromisoformat(e) if isinstance(e, str) else e for e in (first, last))
    return {first + DAY * n for n in range((last - first).days + 1)}


def spans(some_days):
    starts = sorted(day for day in some_days if day - DAY not in some_days)
    ends = sorted(day for day in some_days if day + DAY not in some_days)
    return list(zip(starts, ends, strict=True))


def supplies():
    found = Supply.objects.select_related("contract", "customer")
    return list(found.order_by("contract__number", "start_date"))


def customers_by_day():
    """For each contract: who was supplied on each day."""
    found = {}
    for row in supplies():
        own = found.get(row.contract.number, {})
        own = {day: who for day, who in own.items() if day < row.start_date}
        supplied = days(max(row.start_date, FIRST), row.end_date or LAST)
        found[row.contract.number] = own | dict.fromkeys(supplied, row.customer.code)
    return found


def readings():
    found = Reading.objects.filter(is_void=False).select_related("contract")
    return list(found.order_by("contract__number", "start_date"))


def contract_row(supply):
    return {
        "contract": supply.contract.number,
        "customer": supply.customer.code,
        "name": supply.customer.name,
        "provider": "jcom-tokyo",
        "terms": "jcom-tokyo-home",
        "contract_type": "b",
        "supply_point": supply.contract.supply_point,
        "start": supply.start_date,
        "end": supply.end_date,
        "size": supply.size,
        "reading_day": supply.reading_day,
    }


def reading_row(reading):
    [(_, previous, _, _, current, *_)] = meters.decode(reading.meters) or [meters.Meter()]
    return {
        "contract": reading.contract.number,
        "from": reading.start_date,
        "to": reading.end_date,
        "quantity": reading.quantity,
        "month": reading.stated_month and f"{reading.stated_month:%Y-%m}",
        "previous": previous,
        "current": current,
    }


def all_rows():
    return list(map(contract_row, supplies())), list(map(reading_row, readings()))
