"""A revision's rules that hold for all of its contract types."""

from typing import Annotated, Literal

from pydantic import Field

from tabular.messages import gettext_noop

from .supply import PartlyHeld
from .values import Count, Figure, Labels, Month, Name, Rate, Rounding, Spec

CHANGEOVERS = Labels(
    billing_month=gettext_noop("whole bills, from a billing month"),
    period_start=gettext_noop("periods that start on or after the date"),
    days=gettext_noop("by days, splitting the period that spans the date"),
)


class Changeover(Spec):
    by: Annotated[Literal["billing_month", "period_start", "days"], CHANGEOVERS] = Field(
        default="billing_month", title=gettext_noop("rule")
    )
    first_month: Month | None = Field(default=None, title=gettext_noop("first billing month"))


class Proration(Spec):
    denominator: Count | None = Field(
        default=None,
        ge=28,
        le=31,
        title=gettext_noop("divisor in days"),
        description=gettext_noop("If empty, the days of the month."),
    )
    tolerance: Count = Field(
        default=5,
        le=27,
        title=gettext_noop("days of tolerance"),
        description=gettext_noop(
            "A regular electricity period this close to a month is not prorated."
        ),
    )
    at_move: Annotated[
        Literal["always", "as_regular"],
        Labels(
            always=gettext_noop("prorated if it is short"),
            as_regular=gettext_noop("treated as any other period"),
        ),
    ] = Field(default="always", title=gettext_noop("a first or last period"))
    company_delay: Annotated[
        Literal["prorated", "spared"],
        Labels(prorated=gettext_noop("prorated"), spared=gettext_noop("not prorated")),
    ] = Field(default="prorated", title=gettext_noop("a period that the company made long"))
    options: PartlyHeld = Field(
        default="last_day", title=gettext_noop("an option held for part of a period")
    )
    levy_exemption: PartlyHeld = Field(
        default="last_day", title=gettext_noop("a levy exemption held for part of a period")
    )
    split_days: Annotated[
        Literal["period", "calendar_month"],
        Labels(
            period=gettext_noop("the days of the period"),
            calendar_month=gettext_noop("the days of its own calendar month"),
        ),
    ] = Field(default="period", title=gettext_noop("a part of a split period is divided by"))
    split_use: Annotated[
        Literal["round", "cut_old", "cut_new"],
        Labels(
            round=gettext_noop("the earlier part's is rounded"),
            cut_old=gettext_noop("the earlier part's is cut"),
            cut_new=gettext_noop("the later part's is cut"),
        ),
    ] = Field(default="round", title=gettext_noop("use of a split period"))
    split_charge: Annotated[
        Literal["together", "cut_each"],
        Labels(
            together=gettext_noop("added up, and then cut to the yen"),
            cut_each=gettext_noop("each cut to the yen"),
        ),
    ] = Field(default="together", title=gettext_noop("charges of a split period"))
    split_table: Annotated[
        Literal["whole", "each"],
        Labels(
            whole=gettext_noop("by the whole period's use"),
            each=gettext_noop("by each part's own use"),
        ),
    ] = Field(default="whole", title=gettext_noop("gas table of a split period"))


class Roundings(Spec):
    tax: Rounding = Field(default="cut", title=gettext_noop("tax, to the yen"))
    lines: Rounding | None = Field(
        default=None,
        title=gettext_noop("each line, to the yen"),
        description=gettext_noop("If empty, only their sum is cut."),
    )
    subsidy: Rounding = Field(
        default="round", title=gettext_noop("a subsidy without tax, to the sen")
    )


class LatePayment(Spec):
    surcharge: Rate = Field(
        title=gettext_noop("late-payment surcharge"),
        description=gettext_noop(
            "Only where the terms have early and late prices; usually 3 percent."
        ),
    )


class ValueDefinition(Spec):
    """A figure that each contract has for itself."""

    name: Name = Field(min_length=1, title=gettext_noop("name"))
    unit: Name = Field("", title=gettext_noop("unit"))
    default: Figure | None = Field(None, title=gettext_noop("if the contract has none"))
