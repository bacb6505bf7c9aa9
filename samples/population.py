"""Fictional contracts and their use, as the rows of import tables. A seed fixes all of it."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import NamedTuple

from tabular.writing import csv_chunks
from tariffs.rating.months import ONE_DAY, add_months, count_days, day_in, days_from
from tariffs.rating.timetable import SLOTS_A_DAY

from .plans import Plan

Row = Sequence[object]
HEADERS = {
    "contracts": (
        *("contract", "customer", "name", "provider", "terms", "contract_type"),
        *("supply_point", "start", "end", "size", "reading_day"),
    ),
    "customers": (
        *("customer", "name", "kana", "postal_code", "address", "phone"),
        *("email", "email_consent", "short_form_consent"),
    ),
    "providers": ("provider", "postal_code", "address", "phone", "contact", "standing_text"),
    "readings": ("contract", "from", "to", "quantity", "demand", "power_factor"),
    "contract-values": ("contract", "code", "from", "value"),
    "spot-prices": ("date", "slot", "tokyo"),
    "charges": ("reference", "contract", "month", "label", "amount", "tax", "reason"),
    "intervals": ("contract", "date", *map(str, range(1, SLOTS_A_DAY + 1))),
}
MOVING_IN = 50  # one contract in this many starts inside its first period, which is prorated
# Each hour's share of a household's day, from midnight.
_HOURLY = (5, 6, 6, 6, 5, 4, 4, 6, 4, 3, 3, 3, 3, 3, 3, 3, 4, 5, 7, 7, 7, 6, 5, 5)


class Account(NamedTuple):
    serial: int
    plan: Plan
    reading_day: int
    usual_use: int
    size: str
    provider: str

    @property
    def number(self) -> str:
        return f"SAMPLE-{self.serial:04d}"

    @property
    def start(self) -> date:
        first_day, _ = self._scheduled(self.plan.months[0])
        if self.serial % MOVING_IN == 0:
            return first_day + ONE_DAY * (5 + self.serial // MOVING_IN % 20)
        # Contract power looks back to the start of supply, so those contracts have no past.
        return first_day if self.plan.by_demand else first_day - ONE_DAY * 10

    def period(self, month: date) -> tuple[date, date]:
        first_day, last_day = self._scheduled(month)
        return max(first_day, self.start), last_day

    def chance(self, month: date) -> Random:
        return Random(self.serial * 10**6 + month.toordinal())

    def _scheduled(self, month: date) -> tuple[date, date]:
        before, now = (day_in(each, self.reading_day) for each in (add_months(month, -1), month))
        return (before + ONE_DAY, now) if self.plan.is_gas else (before, now - ONE_DAY)


def accounts(plans: Iterable[Plan]) -> Iterator[Account]:
    """One for each item of `plans`."""
    random = Random(2023)
    for serial, plan in enumerate(plans, 1):
        usual_use = round(plan.usual_use * random.lognormvariate(0, 0.45))
        choices = random.choice(plan.sizes), random.choice(plan.providers)
        yield Account(serial, plan, random.randint(2, 28), usual_use, *choices)


def contract_row(account: Account, end: date | None = None) -> Row:
    plan, serial = account.plan, account.serial
    return (
        account.number,
        f"C-{serial:04d}",
        f"見本顧客 {serial:04d}",
        account.provider,
        plan.terms,
        plan.contract_type,
        f"99{serial:0{15 if plan.is_gas else 20}d}"
        if plan.has_supply_point
        else "",  # no network has the code 99
        account.start,
        end,
        account.size,
        account.reading_day,
    )


def reading_row(account: Account, month: date) -> Row:
    (start, end), random = account.period(month), account.chance(month)
    use = round(account.usual_use * random.uniform(0.8, 1.2) * count_days(start, end) / 30)
    if account.plan.by_demand:
        demand = round(account.usual_use / 250 * random.uniform(0.9, 1.1))
        return account.number, start, end, use, demand, random.randint(85, 100)
    return account.number, start, end, None if account.plan.by_half_hours else use, None, None


def interval_rows(account: Account, month: date) -> Iterator[Row]:
    random = account.chance(month)
    for day in days_from(*account.period(month)):
        values = day_of_watt_hours(account.usual_use, random)
        yield account.number, day, *(Decimal(each).scaleb(-3) for each in values)


def made_up_spot_rows(first: date, last: date) -> Iterator[Row]:
    """Cheap at noon and dear in the evening. These are not JEPX's prices."""
    random = Random(first.toordinal())
    for day in days_from(first, last):
        for slot in range(SLOTS_A_DAY):
            sen = round(_HOURLY[slot // 2] * 220 * random.uniform(0.8, 1.2))
            yield day, slot + 1, Decimal(sen).scaleb(-2)


def day_of_watt_hours(monthly_use: int, random: Random) -> list[int]:
    unit = monthly_use * 1000 / 30 / sum(_HOURLY) / 2
    return [round(unit * _HOURLY[i // 2] * random.uniform(0.6, 1.4)) for i in range(SLOTS_A_DAY)]


def write_table(folder: Path, kind: str, rows: Iterable[Row], header: Sequence[str] = ()) -> Path:
    path = folder / f"made-up-{kind}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(csv_chunks(header or HEADERS[kind], rows))
    return path


def customer_row(account: Account) -> Row:
    """Some have no address, some take e-mail, and some have not agreed to the short form."""
    serial, (code, name) = account.serial, contract_row(account)[1:3]
    place = ("000-0000", f"見本県見本市見本町{serial}番地") if serial % 25 else (None, None)
    email = (f"sample{serial}@example.com", account.start) if serial % 4 == 0 else (None, None)
    consent = account.start if serial % 10 else None
    return (
        code,
        name,
        f"ミホン {serial}",
        *place,
        f"000-{serial // 10_000:03}-{serial % 10_000:04}",
        *email,
        consent,
    )


def provider_row(code: str) -> Row:
    standing = (
        "（見本）お申込み、計量、お支払い、契約期間および解約についての説明が、ここに入ります。"
    )
    return (
        code,
        "000-0000",
        "見本県見本市（見本の住所）",
        "000-0000-0000",
        "平日9時～17時（見本）",
        standing,
    )
