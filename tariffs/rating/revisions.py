"""A revision (改定): the whole of a terms document from one date."""

from collections.abc import Iterator
from datetime import date
from typing import Any, Literal, Self

from pydantic import Field

from tabular.messages import gettext_noop

from .adjustments import KINDS, Adjustment, AnyAdjustment
from .contract_types import ContractType
from .months import month_of
from .needs import Need
from .supply import PartlyHeld
from .tax import Tax
from .timetable import NATIONAL
from .values import Code, Count, Day, Month, Name, Rate, Spec, Text

CLAUSE_LENGTH = 20_000


class Changeover(Spec):
    by: Literal["billing_month", "period_start", "days"] = Field(
        default="billing_month", title=gettext_noop("rule")
    )
    first_month: Month | None = Field(default=None, title=gettext_noop("first billing month"))


class Proration(Spec):
    denominator: Count | None = Field(
        default=None, ge=28, le=31, title=gettext_noop("divisor in days")
    )
    tolerance: Count = Field(default=5, le=27, title=gettext_noop("days of tolerance"))
    options: PartlyHeld = Field(
        default="last_day", title=gettext_noop("an option held for part of a period")
    )
    levy_exemption: PartlyHeld = Field(
        default="last_day", title=gettext_noop("a levy exemption held for part of a period")
    )


class LatePayment(Spec):
    surcharge: Rate = Field(title=gettext_noop("surcharge"))


class Clause(Spec):
    number: Name = Field("", title=gettext_noop("number"))
    title: Name = Field("", title=gettext_noop("title"))
    text: Text = Field(min_length=1, max_length=CLAUSE_LENGTH, title=gettext_noop("text"))

    @property
    def heading(self) -> str:
        if self.number and self.title:
            return f"{self.number}（{self.title}）"
        return self.number or self.title


class Span(Spec):
    first: Day = Field(alias="from", title=gettext_noop("from"))
    last: Day = Field(alias="to", title=gettext_noop("to"))


class Transitional(Spec):
    """Restates part of its revision for one bill. A null entry removes the revision's."""

    supplied_by: Day = Field(title=gettext_noop("supplied by"))
    first_obligation: Span = Field(title=gettext_noop("first payment obligation"))
    tax: Tax | None = Field(None, title=gettext_noop("consumption tax"))
    adjustments: dict[Code, AnyAdjustment | None] = Field({}, title=gettext_noop("adjustments"))
    contract_types: dict[Code, ContractType | None] = Field(
        {}, title=gettext_noop("contract types")
    )

    def takes(self, supplied_since: date, obligation: date, previous: date | None) -> bool:
        """Whether a bill is the one. `previous` is the obligation of the bill before, if any."""
        span = self.first_obligation
        return (
            supplied_since <= self.supplied_by
            and span.first <= obligation <= span.last
            and (previous is None or previous < span.first)
        )


class Tariff(Spec):
    """The part of a revision that prices bills."""

    effective: Day = Field(title=gettext_noop("effective date"))
    changeover: Changeover = Field(Changeover(), title=gettext_noop("changeover"))
    tax: Tax = Field(title=gettext_noop("consumption tax"))
    proration: Proration = Field(Proration(), title=gettext_noop("proration"))
    late_payment: LatePayment | None = Field(None, title=gettext_noop("late payment"))
    adjustments: dict[Code, AnyAdjustment] = Field({}, title=gettext_noop("adjustments"))
    contract_types: dict[Code, ContractType] = Field(
        min_length=1, title=gettext_noop("contract types")
    )
    transitional: tuple[Transitional, ...] = Field((), title=gettext_noop("transitional measures"))

    @property
    def first_month(self) -> date:
        return self.changeover.first_month or month_of(self.effective)

    @property
    def follows_holidays(self) -> bool:
        parts: tuple[Tariff | Transitional, ...] = (self, *self.transitional)
        tables = (table for part in parts for table in part.contract_types.values() if table)
        return any(NATIONAL in table.days_off for table in tables)

    def reaches(self, month: date, period_start: date, day: date) -> bool:
        """Whether this revision may price that day of a bill."""
        match self.changeover.by:
            case "billing_month":
                return month >= self.first_month
            case "period_start":
                return period_start >= self.effective
            case "days":
                return day >= self.effective

    def under(self, measure: Transitional) -> Self:
        restated = {
            "tax": measure.tax or self.tax,
            "adjustments": restate(self.adjustments, measure.adjustments),
            "contract_types": restate(self.contract_types, measure.contract_types),
            "transitional": (),
        }
        return self.model_copy(update=restated)

    def ordered_adjustments(self) -> list[tuple[str, Adjustment]]:
        """In the order of a bill, which never depends on the order of entry."""
        order = list(KINDS)
        return sorted(
            self.adjustments.items(), key=lambda item: (order.index(item[1].kind), item[0])
        )

    def needs(self, month: date) -> Iterator[Need]:
        parts: tuple[Tariff | Transitional, ...] = (self, *self.transitional)
        for part in parts:
            for adjustment in part.adjustments.values():
                if adjustment and (need := adjustment.need(month)):
                    yield need


class Revision(Tariff):
    reason: Text = Field("", title=gettext_noop("reason"))
    assumed: Text = Field("", title=gettext_noop("assumed figures"))
    source: Text = Field("", title=gettext_noop("source"))
    clauses: dict[Code, Clause] = Field({}, title=gettext_noop("clauses"))

    @property
    def tariff(self) -> Tariff:
        return Tariff.model_construct(**{name: getattr(self, name) for name in Tariff.model_fields})


def restate(entries: dict[str, Any], restated: dict[str, Any]) -> dict[str, Any]:
    """An entry is replaced whole, by its key, and None removes it."""
    return {key: entry for key, entry in (entries | restated).items() if entry is not None}
