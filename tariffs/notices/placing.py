"""Which parameter a figure states: it has the same value, and the words around it fit."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from ..documents.wording.phrases import season_name
from ..rating.parameters import Parameter, parameters
from ..rating.rates.gas import GasTable
from ..rating.revisions import Revision
from ..rating.values import Notation
from .figures import Figure, Kind
from .layout import clean, squeezed

_PER_UNIT = "キロワット時|kWh|立方メートル|m3"
# The first pattern that fits a path gives the words that must come before its figure.
_CUES = {
    r"^tax\.": "税率|消費税",
    r"^late_payment\.": "遅収|延滞|早収|遅延|支払",
    r"\.weights\.crude$": "α|原油",
    r"\.weights\.lng$": "β|天然ガス|LNG",
    r"\.weights\.coal$": "γ|石炭",
    r"\.weights\.": "石油ガス|LPG|プロパン|ブタン",
    r"^adj.*\.block_base_unit_price$": "最低料金|最初の|1契約",
    r"^adj.*\.base_unit_price$": f"基準単価|{_PER_UNIT}",
    r"^adj.*base_price$": "(?:燃料|原料|市場|基準)価格",
    r"^adj.*\.coefficient$": "単位料金|係数|市場価格|変動額",
    r"^adj.*\.cap$": "上限",
    r"^con.*\.minimum$": "最低月額",
    r"^con.*\.block\.": "最低料金|最初の",
    r"^con.*\.flow_basic$": "流量",
    r"^con.*\.basic\.by_ampere\.": r"基本料金|アンペア|\dA",
    r"^con.*\.basic\b": "基本料金",
    r"^con.*\.equipment$": "設備",
    r"^con.*\.up_to$": f"使用量|電力量|段階|最初の|従量|{_PER_UNIT}",
    r"^con": f"(?:電力量|従量|単位)料金|段階?料金|段階|{_PER_UNIT}",
}
_OTHER_CHARGES = re.compile("手数料|違約金|解約金|工事費|保証金|精算金|賦課金|発行|延滞|割引")
_ANY_WEIGHT = "|".join(cue for path, cue in _CUES.items() if "weights" in path)
_AMPERES = re.compile(r"(\d+) ?(?:アンペア|A)")
PLAN = re.compile("[ァ-ーA-Za-z]{2}プラン")
_GAS_TABLE = re.compile(r"(?:料金表\(?([A-Z])|([A-Z])表)(.{0,12})")


def names_in(text: str, names: dict[str, str]) -> set[str]:
    """The keys whose names the text has. A name within a longer one does not count."""
    text, found = _as_name(text), set()
    for name in sorted({_as_name(each) for each in names.values()}, key=len, reverse=True):
        pattern = re.escape(name) + "(?![A-Za-z])"
        text, count = re.subn(pattern, "\n", text)
        found |= {key for key, each in names.items() if count and _as_name(each) == name}
    return found


def _as_name(text: str) -> str:
    return squeezed(clean(text)).replace("電灯", "")


class Places:
    def __init__(self, revision: Revision) -> None:
        self.revision = revision
        self.type_names = {key: each.name for key, each in revision.contract_types.items()}
        self.labels = {key: each.label for key, each in revision.adjustments.items()}
        self._by_value: dict[Decimal, list[Parameter]] = defaultdict(list)
        for path, each in sorted(parameters(revision).items()):
            is_stated = not path.startswith("transitional") and not path.endswith("_with_tax")
            if path == each.path and each.is_figure and is_stated:
                self._by_value[abs(Decimal(each.value))].append(each)

    def with_value(self, figure: Figure) -> list[Parameter]:
        """Terms print a deduction without its sign."""
        found = self._by_value.get(abs(figure.value), [])
        return [
            each for each in found if is_kind(figure, each) and not figure.value < 0 < each.value
        ]

    def of(self, figure: Figure) -> list[Parameter]:
        """More than one means that the words do not tell them apart."""
        found = [each for each in self.with_value(figure) if self._fits(figure, each)]
        for nearness in (self._nearest_cue, self._nearest_label):
            found = _best(found, partial(nearness, figure))
        return found

    def is_shared(self, figure: Figure, found: list[Parameter]) -> bool:
        """Whether they are one figure of several contract types that its heading names together."""
        steps = [each.path.split(".", 2) for each in found]
        is_one_figure = len({(each[0], each[-1]) for each in steps}) == 1
        return is_one_figure and steps[0][0] == "contract_types" and bool(self._types(figure))

    def agree(self, old: Figure, new: Figure, found: list[Parameter]) -> bool:
        """Whether the new figure's words are of the same parameters: rows may have moved."""
        if "by_ampere" in found[0].path and not _AMPERES.search(new.line):
            return _AMPERES.findall(old.source) == _AMPERES.findall(new.source)
        return all(self._fits(new, each) for each in found)

    def is_of_islands(self, figure: Figure, key: str) -> bool:
        """The remote islands' adjustment is worded like the fuel adjustment, but is another."""
        return "離島" in figure.line.rpartition("。")[2] and "離島" not in self.labels.get(key, "")

    def _fits(self, figure: Figure, parameter: Parameter) -> bool:
        section, key, *rest = parameter.path.split(".")
        line, nearest = figure.line, self._nearest_cue(figure, parameter)
        if nearest < 0 or self.is_of_islands(figure, key):
            return False
        if "weights" in rest and nearest < _last(_ANY_WEIGHT, figure):
            return False
        other = _OTHER_CHARGES.search(line[-40:])
        if other and section != "late_payment" and other[0] not in self.labels.get(key, ""):
            return False
        if section != "contract_types":
            return True
        if (types := self._types(figure)) and key not in types:
            return False
        if "by_ampere" in rest and (sizes := _AMPERES.findall(line)):
            return rest[-1] in sizes[-1:]
        if rest[0] == "tables" and figure.is_amount:
            tables = self.revision.contract_types[key].tables
            return _is_under(figure, tables[int(rest[1]) - 1], tables)
        return True

    def _types(self, figure: Figure) -> set[str]:
        """The contract types of the nearest line above that names any. "" is a stranger."""
        for line in reversed(figure.context.split("\n")):
            if (named := names_in(line, self.type_names)) or PLAN.search(line):
                return named or {""}
        return set()

    def _nearest_cue(self, figure: Figure, parameter: Parameter) -> int:
        cue = next((cue for path, cue in _CUES.items() if re.search(path, parameter.path)), None)
        if cue is None:
            return self._nearest_label(figure, parameter)
        return _last(cue, figure)

    def _nearest_label(self, figure: Figure, parameter: Parameter) -> int:
        section, key, *_ = parameter.path.split(".")
        if section != "adjustments":
            return 0 if section == "contract_types" else -1
        label = squeezed(clean(self.labels[key])).removesuffix("額")
        at = figure.context.replace("\n", "").rfind(label)
        return at if at < 0 else at + len(label)


def _last(cue: str, figure: Figure) -> int:
    """Where the cue last stands before the figure, or in its unit or what it multiplies."""
    trail = figure.after[:8] if figure.kind is Kind.QUANTITY or figure.after[:1] == "/" else ""
    if figure.kind is Kind.NUMBER and figure.after[:1] == "×":
        trail = re.split(r"[+\d]", figure.after[:14])[0]
    text = figure.context.replace("\n", "") + (trail and figure.text + trail)
    return max((found.end() for found in re.finditer(cue, text)), default=-1)


def _is_under(figure: Figure, table: GasTable, tables: Sequence[GasTable]) -> bool:
    """Whether the nearest heading of a gas table, if there is one, has its letter and season."""
    if not (headings := _GAS_TABLE.findall(figure.context)):
        return True
    *letter, rest = headings[-1]
    seasons = names_in(rest, {each.season: season_name(each.season) for each in tables})
    return "".join(letter) == clean(table.name) and (not seasons or table.season in seasons)


def is_kind(figure: Figure, parameter: Parameter) -> bool:
    match parameter.notation:
        case Notation.PERCENT:
            return figure.kind is Kind.PERCENT
        case Notation.WEIGHT:
            return figure.kind is Kind.NUMBER
        case Notation.NUMBER:
            return figure.kind in (Kind.NUMBER, Kind.QUANTITY)
    return figure.is_amount


def _best(found: list[Parameter], score: Callable[[Parameter], int]) -> list[Parameter]:
    highest = max(map(score, found), default=0)
    return [each for each in found if score(each) == highest]
