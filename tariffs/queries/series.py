"""The series of monthly prices that tariffs use, under the names that people give them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from tabular.messages import Message, Refused, message
from tabular.spelling import excerpt, fold, narrow

from ..models import MonthlyPrice
from ..models.series import series_names
from ..rating.adjustments.monthly import Levy
from ..rating.needs import SPOT_AREAS, SeriesMonth, stated_mean_series
from ..rating.values import check_code
from .revisions import every_adjustment

_LEVY = "levy"
_LEVY_NAMES = (
    Levy.standard_name,
    "再エネ賦課金",
    "再エネ発電賦課金",
    "再生可能エネルギー賦課金",
    "賦課金",
)
STATED_MEANS = frozenset(map(stated_mean_series, SPOT_AREAS))


def _key(name: str) -> str:
    return re.sub("[-_]", "", fold(name)).removesuffix("単価")


class KnownSeries:
    """As the revisions stand when it is made, drafts included."""

    def __init__(self) -> None:
        self._used = {_LEVY, *STATED_MEANS}
        self._by_name: dict[str, set[str]] = defaultdict(set)
        for each in every_adjustment():
            if isinstance(need := each.need(date(2000, 1, 1)), SeriesMonth):
                self._used.add(need.series)
                for name in (each.label, *(_LEVY_NAMES if isinstance(each, Levy) else ())):
                    self._by_name[_key(name)].add(need.series)
        for name in _LEVY_NAMES:
            self._by_name.setdefault(_key(name), {_LEVY})
        self._names = series_names()
        # A series' own name goes before that of a charge.
        self._by_name |= {_key(name): {code} for code, name in self._names.items()}

    def name_of(self, code: str) -> str:
        return self._names.get(code, code)

    def choices(self) -> dict[str, str]:
        """Those in use or with a price, by name. The stated means are seldom wanted, so last."""
        priced = MonthlyPrice.objects.order_by().values_list("series", flat=True).distinct()
        codes = sorted({*self._used, *priced}, key=lambda e: (e in STATED_MEANS, self.name_of(e)))
        return {code: self.name_of(code) for code in codes}

    def _listed(self, codes: Iterable[str]) -> str:
        """For someone who must write one in a file."""
        names = ((self.name_of(code).removesuffix(f" ({code})"), code) for code in sorted(codes))
        return ", ".join(f"{name} ({code})" for name, code in names)

    def code_of(self, written: str) -> str:
        """The series that is meant. One that no tariff uses is kept as it is written."""
        if (code := narrow(written)) in self._used:
            return code
        alike = {each for each in self._used if _key(each) == _key(code)}
        meant = sorted(alike or self._by_name.get(_key(code), set()))
        if len(meant) > 1:
            raise Refused(
                message(
                    "“{value}” could be any of these series: {choices}. Write its code.",
                    value=excerpt(written),
                    choices=self._listed(meant),
                )
            )
        return meant[0] if meant else check_code(code)

    def warning_about(self, code: str) -> Message | None:
        if code in self._used:
            return None
        return message(
            "No tariff uses the series “{series}”, so its prices reach no bill. "
            "Those in use are: {choices}.",
            series=self.name_of(code),
            choices=self._listed(self._used - STATED_MEANS),
        )
