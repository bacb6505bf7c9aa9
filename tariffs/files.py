"""The tariff file, format 1: one terms document and its revisions, as YAML."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, Discriminator, Field, Tag

from legal.outline import with_kinds_kept
from legal.placing import anchored, is_sound, rearranged
from legal.provisions import Provisions
from tabular.messages import Refused, message
from tabular.yaml_documents import read_yaml, write_yaml

from .outlines import provisions_of, with_provisions
from .rating.clauses import Clause
from .rating.revisions import Revision, restate
from .rating.validation import InvalidTariff, parse, parse_revision
from .rating.values import Code, Commodity, Day, Name, Problem, Spec, within

KEYED = ("values", "adjustments", "contract_types", "clauses")
NOT_CARRIED_OVER = ("effective", "reason", "source", "changeover", "transitional")
_ORDER = (
    "effective",
    "reason",
    "assumed",
    "source",
    "changeover",
    "tax",
    "proration",
    "rounding",
    "late_payment",
    "layout",
    *KEYED,
    "transitional",
)
_PLACE = ("after", "kind", "style", "branch")  # which a restated clause keeps, unless it is moved


def _check_registration_number(number: str) -> str:
    if number and not (
        number.isascii() and number[0] == "T" and number[1:].isdigit() and len(number) == 14
    ):
        raise Refused(message("Write T and 13 digits."))
    return number


class NamedArea(Spec):
    code: Code
    name: Name = Field(min_length=1)


class Provider(NamedArea):
    registration_number: Annotated[str, AfterValidator(_check_registration_number)] = ""
    billing_from: Day | None = None
    note: Name = ""


class Header(Spec):
    format: Literal["1"]
    terms: Code
    name: Name = Field(min_length=1)
    commodity: Literal["electricity", "gas"]
    area: Annotated[
        Annotated[Code, Tag("<code>")] | Annotated[NamedArea, Tag("<named>")],
        Discriminator(lambda value: "<named>" if isinstance(value, dict | NamedArea) else "<code>"),
    ]
    providers: tuple[Provider, ...] = Field(min_length=1)


class _Layout(Header):
    revisions: tuple[dict[str, Any], ...]


class _Clauses(Spec):
    clauses: dict[Code, Clause]


class TariffFile(NamedTuple):
    header: Header
    revisions: Sequence[Revision]  # each complete, in order of date


def read_tariff_file(data: bytes) -> TariffFile:
    layout = parse(_Layout, read_yaml(data))
    if problems := list(_repeated_providers(layout)):
        raise InvalidTariff(problems)
    revisions: list[Revision] = []
    carried: dict[str, Any] = {}
    for index, restated in enumerate(layout.revisions):
        try:
            document = _carry_over(carried, restated)
            revision = parse_revision(document, Commodity(layout.commodity))
            if revisions and revision.effective <= revisions[-1].effective:
                cause = message("Revisions go in order of date, one to a date.")
                raise InvalidTariff([(("effective",), cause)])
        except InvalidTariff as invalid:
            raise InvalidTariff(within(("revisions", index), invalid.problems)) from None
        revisions.append(revision)
        carried = carried_over(document)
    header = Header.model_construct(**{name: getattr(layout, name) for name in Header.model_fields})
    return TariffFile(header, revisions)


def carried_over(document: dict[str, Any]) -> dict[str, Any]:
    """What the next revision starts from."""
    return {key: value for key, value in document.items() if key not in NOT_CARRIED_OVER}


def _repeated_providers(header: Header) -> Iterator[Problem]:
    codes = [provider.code for provider in header.providers]
    for index, code in enumerate(codes):
        if codes.index(code) != index:
            yield ("providers", index, "code"), message("This provider is listed twice.")


def _carry_over(carried: dict[str, Any], restated: dict[str, Any]) -> dict[str, Any]:
    document = carried | restated
    for section in KEYED:
        earlier, entries = carried.get(section, {}), restated.get(section) or {}
        if isinstance(entries, dict):  # anything else is the validator's to refuse
            for key, entry in entries.items():
                if entry is None and key not in earlier:
                    raise InvalidTariff([((section, key), message("There is nothing to remove."))])
            document[section] = restate(earlier, entries)
    return _with_clauses_placed(carried, document)


def _with_clauses_placed(carried: dict[str, Any], document: dict[str, Any]) -> dict[str, Any]:
    """To put in, move or remove a clause, a file need not restate its neighbours."""
    if not isinstance(stated := document["clauses"], dict):
        return document
    named = {
        key
        for key, each in stated.items()
        if each is not carried.get("clauses", {}).get(key)
        and isinstance(each, dict)
        and "after" in each
    }
    for key, earlier in carried.get("clauses", {}).items():
        if isinstance(stated.get(key), dict) and "after" in earlier and "after" not in stated[key]:
            stated[key] = {name: earlier[name] for name in _PLACE if name in earlier} | stated[key]
    parsed = parse(_Clauses, {"clauses": stated}).clauses
    now = {key: each.provision for key, each in parsed.items()}
    before = provisions_of(carried)
    is_spelled_out = is_sound(now) and named >= _behind_moves(before, now)
    placed = now if is_spelled_out else rearranged(before, now)
    return with_provisions(document, with_kinds_kept(before, anchored(before, placed)))


def _behind_moves(before: Provisions, now: Provisions) -> set[str]:
    """The clauses that followed one that has moved. They go with it only if the file says so."""
    moved = {key for key in before.keys() & now.keys() if before[key].after != now[key].after}
    return {key for key, each in before.items() if each.after in moved and key in now}


def write_tariff_file(file: TariffFile) -> str:
    """Each revision restates only what differs from the one before."""
    revisions: list[dict[str, Any]] = []
    carried: dict[str, Any] = {}
    for revision in file.revisions:
        document = revision.to_document()
        restated = _differences(carried, document)
        for section in KEYED:
            if restated.pop(section, None) is not None or section in carried:
                entries = _differences(carried.get(section, {}), document.get(section, {}))
                if section == "clauses":
                    entries = _with_places_spelled_out(carried, document, entries)
                restated |= {section: entries} if entries else {}
        revisions.append({key: restated[key] for key in _ORDER if key in restated})
        carried = carried_over(document)
    return write_yaml(file.header.to_document() | {"revisions": revisions})


def _with_places_spelled_out(
    carried: dict[str, Any], document: dict[str, Any], entries: dict[str, Any]
) -> dict[str, Any]:
    before = provisions_of(carried)
    behind = sorted(_behind_moves(before, provisions_of(document)))
    return {
        key: {"after": ""} | entry if entry and key in before and before[key].after else entry
        for key, entry in (entries | {key: document["clauses"][key] for key in behind}).items()
    }


def _differences(earlier: dict[str, Any], later: dict[str, Any]) -> dict[str, Any]:
    changed = {key: value for key, value in later.items() if earlier.get(key) != value}
    return changed | {key: None for key in earlier if key not in later}
