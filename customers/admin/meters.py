"""A reading's meters as a small table in its form."""

from functools import partial
from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from foundation.language import causes_of
from tabular.messages import Refused
from tabular.numbers import CUBIC_METRES, KWH, read_decimal, read_integer

from .. import meters
from ..meters import Meter
from ..rules import read_customer_name, read_number

_figure = partial(read_decimal, units=(*KWH, *CUBIC_METRES))
_COLUMNS: dict[str, tuple[Any, Any]] = {
    "meter": (_("Meter number"), read_number),
    "previous": (_("Previous value"), _figure),
    "removed": (_("Value when removed"), _figure),
    "installed": (_("Value when installed"), _figure),
    "current": (_("Current value"), _figure),
    "multiplier": (_("Multiplier"), _figure),
    "digits": (_("Digits"), read_integer),
    "band": (_("Time band"), read_customer_name),
    "quantity": (_("Quantity, if the values do not give it"), _figure),
}
Cells = list[list[str]]


class MeterTableWidget(forms.Widget):
    use_fieldset = True

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        labels = [label for label, _read in _COLUMNS.values()]
        rows = [
            zip([f"{name}-{index}-{column}" for column in _COLUMNS], labels, cells, strict=True)
            for index, cells in enumerate([*(value or ()), [""] * len(_COLUMNS)])
        ]
        return render_to_string("customers/meters.html", {"labels": labels, "rows": rows})

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Cells:
        rows = (
            [data.get(f"{name}-{index}-{column}", "").strip() for column in _COLUMNS]
            for index in range(meters.MOST_METERS + 1)
        )
        return [row for row in rows if any(row)]

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def id_for_label(self, id_: str) -> str:
        return ""


class MeterTableField(forms.Field):
    widget = MeterTableWidget

    def prepare_value(self, value: Any) -> Cells:
        return [_cells(each) for each in meters.decode(value)] if isinstance(value, str) else value

    def to_python(self, value: Any) -> list[Meter]:
        return [_meter(cells) for cells in value or ()]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool(self.prepare_value(initial or "") != data)


def _cells(meter: Meter) -> list[str]:
    """Without a quantity that follows from the values, or it would contradict their correction."""
    try:
        meter._replace(quantity=None).measured()
    except Refused:
        pass
    else:
        meter = meter._replace(quantity=None)
    return ["" if value is None else str(value) for value in meter]


def _meter(cells: list[str]) -> Meter:
    values = []
    for (label, read), cell in zip(_COLUMNS.values(), cells, strict=True):
        try:
            values.append(read(cell) if cell else None)
        except Refused as refusal:
            raise forms.ValidationError(f"{label}: {causes_of(refusal)[0]}") from None
    return Meter._make(values)
