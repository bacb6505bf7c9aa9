"""The series of monthly prices that tariffs use, under the names that people give them."""

import re
from collections import defaultdict
from datetime import date

from tabular.messages import Message, Refused, message
from tabular.spelling import excerpt, fold, narrow

from ..models import Revision
from ..rating.adjustments.monthly import Levy
from ..rating.needs import SPOT_AREAS, SeriesMonth, stated_mean_series
from ..rating.revisions import Tariff, Transitional
from ..rating.values import check_code
from .revisions import valid_content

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


class Series:
    """As the revisions stand when it is made, drafts included."""

    def __init__(self) -> None:
        self._used = {_LEVY, *STATED_MEANS}
        self._by_name: dict[str, set[str]] = defaultdict(set)
        for tariff in filter(None, map(valid_content, Revision.objects.select_related("terms"))):
            parts: tuple[Tariff | Transitional, ...] = (tariff, *tariff.transitional)
            for each in filter(None, (e for part in parts for e in part.adjustments.values())):
                if isinstance(need := each.need(date(2000, 1, 1)), SeriesMonth):
                    self._used.add(need.series)
                    for name in (each.label, *(_LEVY_NAMES if isinstance(each, Levy) else ())):
                        self._by_name[_key(name)].add(need.series)
        for name in _LEVY_NAMES:
            self._by_name.setdefault(_key(name), {_LEVY})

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
                    choices=", ".join(meant),
                )
            )
        return meant[0] if meant else check_code(code)

    def warning_about(self, code: str) -> Message | None:
        if code in self._used:
            return None
        return message(
            "No tariff uses the series “{series}”, so its prices reach no bill. "
            "Those in use are: {choices}.",
            series=code,
            choices=", ".join(sorted(self._used - STATED_MEANS)),
        )
