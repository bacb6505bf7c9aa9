"""What staff call the words of a tariff file."""

from functools import cache
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from .models import Band, ContractType, Revision
from .rating.adjustments import KINDS
from .rating.needs import FUELS
from .rating.revisions import Revision as Content
from .rating.values import Spec


def _choices(model: type[models.Model], column: str) -> dict[str, Any]:
    field: Any = model._meta.get_field(column)
    return dict(field.choices)


# By key. A value that is not listed is shown as the file spells it.
CHOICES: dict[str, dict[str, Any]] = {
    "kind": {name: _(kind.title) for name, kind in KINDS.items()},
    "by": _choices(Revision, "changeover_by"),
    "prices": _choices(Revision, "tax_prices"),
    "options": _choices(Revision, "proration_options"),
    "levy_exemption": _choices(Revision, "proration_levy_exemption"),
    "days": _choices(Band, "days"),
    "band_rounding": _choices(ContractType, "band_rounding"),
    "minimum_covers": _choices(ContractType, "minimum_covers"),
    "at_zero_use": _choices(ContractType, "at_zero_use")
    | {"applies": _("applies"), "none": _("does not apply")},
    "rounding": {"cut": _("cut down"), "round": _("rounded half up"), "up": _("raised")},
    "rounding_unit": {"yen": _("the yen"), "sen": _("the sen")},
    "cut": {"result": _("the adjusted unit price"), "adjustment": _("the adjustment")},
    "per": {"kwh": _("kWh used"), "kw": _("contract kW")},
    "of": {
        "basic": _("basic charge"),
        "energy": _("energy charge"),
        "adjustments": _("adjustments"),
        "subsidy": _("subsidy"),
        "discounts": _("earlier discounts"),
    },
    "area": {
        "system": _("system price"),
        "hokkaido": _("Hokkaido"),
        "tohoku": _("Tohoku"),
        "tokyo": _("Tokyo"),
        "chubu": _("Chubu"),
        "hokuriku": _("Hokuriku"),
        "kansai": _("Kansai"),
        "chugoku": _("Chugoku"),
        "shikoku": _("Shikoku"),
        "kyushu": _("Kyushu"),
    },
}


def choice_label(key: str, value: str) -> str:
    return str(CHOICES.get(key, {}).get(value, value))


@cache
def key_titles() -> dict[str, str]:
    """The English name of each key, which the catalogue translates."""
    titles, specs = dict(FUELS), [Spec]
    while specs:
        spec = specs.pop()
        specs += spec.__subclasses__()
        for name, field in spec.model_fields.items():
            if field.title:
                titles[field.alias or name] = field.title
    # Where a key has several titles, a revision's own sections keep theirs.
    return titles | {name: str(field.title) for name, field in Content.model_fields.items()}
