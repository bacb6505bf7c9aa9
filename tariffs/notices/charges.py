"""A charge for each kWh or m³ that only the new side has."""

import re
from collections import defaultdict
from itertools import count

from .figures import Figure, Kind
from .findings import Proposal, digits
from .layout import clean, squeezed
from .pairing import Pairing
from .placing import PLAN, Places, names_in

_UNIT = "(?:キロワット時|kWh|立方メートル|m3)"
_PER_UNIT = re.compile(rf"{_UNIT}(?:につき?|[当あ]た?り)[^\d。]{{0,14}}$")
_HEADING = re.compile(
    r"(?:第?\d+条?(?:の\d+)?\.?|\(\w{1,2}\)|[イロハニ](?= )|別[表紙] ?\d*)? ?"
    r"[(【]?(?P<name>[^\d\s、。()【】<>=]{3,24})[)】]?"
)
_SUBJECT = re.compile(
    r"([一-龥ァ-ヶー]{3,24}?)(?:の?単価|として|(?<=[額費金整料])(?:は[、,]?|[(:])?1)"
)
_NOT_A_NAME = re.compile("^(?:単価|算定|適用|料金|計算|対象|金額)|算定$|方法$|使用|[をはにが]")
_PART_OF_THE_RATES = re.compile(
    "基準|料金表|(?:電力量|従量|単位|基本|最低)料金|[燃原]料費調整|賦課金"
)
_CONDITIONAL = re.compile(
    rf"{_UNIT}(?:まで|を[こ超]え)|付帯契約|に限[りる]|を?除[きく]|以外|受電"
    rf"|[夏冬]季|[昼夜]間|希望|上限|\d[日月]分?まで|税[^。]{{0,6}}別途|\d0{_UNIT}"
)
_DEDUCTED = re.compile("差し?引|割引|割り引|値引|減算|減額|控除|還元(?:し|いた|す)")
_ADDED = re.compile("加え|加算")
_KEYS = {"調達": "procurement", "容量": "capacity"}


def is_deducted(text: str) -> bool:
    return bool(_DEDUCTED.search(squeezed(text)))


def added_charges(pairing: Pairing, places: Places) -> dict[Figure, Proposal]:
    named: dict[str, list[tuple[Figure, str]]] = defaultdict(list)
    for figure in pairing.new.alone:
        is_per_unit = _PER_UNIT.search(figure.before[-40:]) or re.match(f"/{_UNIT}", figure.after)
        is_as_priced = figure.has_tax in (None, places.revision.tax.included)
        if figure.kind is Kind.MONEY and is_per_unit and is_as_priced and (found := _name(figure)):
            named[found[0]].append((figure, found[1]))
    known = squeezed(clean("".join([*pairing.old.texts, *places.labels.values()])))
    taken = set(places.labels)
    proposals: dict[Figure, Proposal] = {}
    for name, clauses in named.items():
        figure, clause = clauses[0]
        is_new = name.removesuffix("額") not in known and not _PART_OF_THE_RATES.search(name)
        is_two_way = is_deducted(clause) and _ADDED.search(clause)
        has_one_price = len({each.value for each, _ in clauses}) == 1
        if not is_new or not has_one_price or is_two_way or _CONDITIONAL.search(clause):
            continue
        only = names_in(clause, places.type_names)
        if figure.is_broken or (PLAN.search(clause) and not only):
            continue
        key = _free_key(name, taken)
        taken.add(key)
        entry: dict[str, object] = {"kind": "per_unit", "name": name}
        if only:
            entry["only"] = sorted(only)
        price = -abs(figure.value) if is_deducted(clause) or figure.follows_minus else figure.value
        path, words = f"adjustments.{key}", f"{name}: {figure.words}"
        proposal = Proposal(f"{path}.price", None, digits(price), "", words, {path: entry})
        proposals |= {each: proposal for each, _ in clauses}
    return proposals


def _name(figure: Figure) -> tuple[str, str] | None:
    """What the charge is called, and the text of its clause."""
    lines = figure.source.split("\n")
    own = figure.source.count("\n", 0, figure.start)
    names = {at: name for at, line in enumerate(lines) if (name := _heading(line))}
    subjects = _SUBJECT.findall(figure.context.rpartition("\n")[2])
    subjects = [each for each in subjects if not _NOT_A_NAME.search(each)]
    start = max((at for at in names if at <= own), default=own)
    if not (name := subjects[0] if subjects else names.get(start)):
        return None
    stem = name.removesuffix("額")
    others = [at for at, each in names.items() if stem not in each]
    first = max((at + 1 for at in others if at < own), default=0)
    first = min((at for at in names if first <= at <= own), default=own)
    end = min((at for at in others if at > own), default=len(lines))
    return name, squeezed("".join(lines[first:end]))


def _heading(line: str) -> str | None:
    found = _HEADING.fullmatch(line)
    if not found or _NOT_A_NAME.search(found["name"]):
        return None
    return re.sub("の?単価$", "", found["name"])


def _free_key(name: str, taken: set[str]) -> str:
    stem = next((key for word, key in _KEYS.items() if word in name), "charge")
    keys = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(key for key in keys if key not in taken)
