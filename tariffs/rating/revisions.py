"""A revision (改定): the whole of a terms document from one date."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr

from legal.outline import Outline
from tabular.messages import gettext_noop

from .adjustments import Adjustment, AnyAdjustment
from .clauses import Clause, Layout
from .contract_types import ContractType
from .months import month_of
from .needs import Need
from .rules import Changeover, LatePayment, Proration, Roundings, ValueDefinition
from .tax import Tax
from .timetable import NATIONAL
from .values import Code, Commodity, Day, Spec, Text, own_values_in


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
    rounding: Roundings = Field(Roundings(), title=gettext_noop("rounding"))
    late_payment: LatePayment | None = Field(None, title=gettext_noop("late payment"))
    values: dict[Annotated[Code, Field(title=gettext_noop("code"))], ValueDefinition] = Field(
        {},
        title=gettext_noop("contracts' own values"),
        description=gettext_noop(
            "Figures that each contract has for itself. Write contract.CODE in place of any price."
        ),
    )
    adjustments: dict[Code, AnyAdjustment] = Field({}, title=gettext_noop("adjustments"))
    contract_types: dict[Code, ContractType] = Field(
        min_length=1, title=gettext_noop("contract types")
    )
    transitional: tuple[Transitional, ...] = Field((), title=gettext_noop("transitional measures"))

    _is_gas: bool = PrivateAttr(False)

    def model_post_init(self, context: Any) -> None:
        """The terms document has the commodity, so it comes as the validation's context."""
        has_tables = any(each.tables for each in self.contract_types.values())
        self._is_gas = context == Commodity.GAS if context else has_tables
        for _, own in own_values_in(self) if self.values else ():
            own.name = self.values[own.code].name if own.code in self.values else own.code

    @cached_property  # a private attribute is slow to read
    def is_gas(self) -> bool:
        return self._is_gas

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
        return sorted(self.adjustments.items(), key=lambda item: (item[1].place, item[0]))

    def adjustments_of(self, contract_type: str) -> list[tuple[str, Adjustment]]:
        return [item for item in self.ordered_adjustments() if item[1].covers(contract_type)]

    def option_names(self) -> dict[str, str]:
        """By code: the name that an adjustment gives it, or else the first that it brings."""
        found = [each for _, each in reversed(self.ordered_adjustments())]
        labels = {each.option: each.label for each in found if each.option}
        return labels | {e.option: e.option_name for e in found if e.option and e.option_name}

    def option_name(self, adjustment: Adjustment) -> str:
        shared = self.option_names().get(adjustment.option or "", adjustment.label)
        return adjustment.option_name or shared

    def is_metered(self, contract_type: str) -> bool:
        """Whether anything in that plan prices the use itself."""
        adjustments = (each for _, each in self.adjustments_of(contract_type))
        charges = (*self.contract_types[contract_type].charges(self.is_gas), *adjustments)
        return any(each.prices_use for each in charges)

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
    layout: Layout = Field(Layout.model_construct(), title=gettext_noop("numbering"))
    clauses: dict[Code, Clause] = Field({}, title=gettext_noop("clauses"))

    @cached_property
    def outline(self) -> Outline:
        provisions = {key: each.provision for key, each in self.clauses.items()}
        return Outline(provisions, self.layout.numbering)

    @property
    def tariff(self) -> Tariff:
        fields = {name: getattr(self, name) for name in Tariff.model_fields}
        tariff = Tariff.model_construct(**fields)
        tariff._is_gas = self._is_gas
        return tariff


def restate(entries: dict[str, Any], restated: dict[str, Any]) -> dict[str, Any]:
    """An entry is replaced whole, by its key, and None removes it."""
    return {key: entry for key, entry in (entries | restated).items() if entry is not None}
