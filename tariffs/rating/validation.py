"""The one validator, behind both the admin and the tariff file."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from legal.checks import mistakes
from legal.markup import figures_in
from tabular.messages import Message, Refused, gettext_noop, message

from .adjustments import KINDS, Adjustment
from .parameters import parameters
from .rate_table_checks import rate_table_problems
from .revisions import Revision, Tariff
from .values import Commodity, Place, Problem, Spec, own_values_in, within

S = TypeVar("S", bound=Spec)
UNDECLARED = gettext_noop("The revision declares no value “{code}”.")


class InvalidTariff(Refused):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(
            *(
                message("{place}: {cause}", place=place_text(place), cause=cause)
                if place
                else cause
                for place, cause in self.problems
            )
        )


def place_text(place: Place) -> str:
    """Lists count from 1, as they do in clause references."""
    return ".".join(str(step + 1 if isinstance(step, int) else step) for step in place)


def parse(spec: type[S], document: Any, commodity: str | None = None) -> S:
    try:
        return spec.model_validate(document, context=commodity)
    except ValidationError as error:
        raise InvalidTariff(map(_problem_from, error.errors())) from None


def parse_revision(document: Mapping[str, Any], commodity: Commodity) -> Revision:
    """A complete revision that can price every bill, or `InvalidTariff` with every fault."""
    revision = parse(Revision, document, commodity)
    problems = list(_tariff_problems(revision, commodity))
    problems += _transitional_problems(revision, commodity, already_found=problems[:])
    problems += _clause_problems(revision)
    if problems:
        raise InvalidTariff(problems)
    return revision


def _names_without_codes(adjustment: Adjustment) -> Iterator[Problem]:
    for named in ("option", "series"):
        if getattr(adjustment, f"{named}_name", "") and not getattr(adjustment, named):
            yield (f"{named}_name",), message("A name needs a code beside it.")


def _tariff_problems(tariff: Tariff, commodity: Commodity) -> Iterator[Problem]:
    if tariff.changeover.first_month and tariff.changeover.by != "billing_month":
        yield ("changeover", "first_month"), message("Only with the changeover by billing month.")
    for key, table in tariff.contract_types.items():
        found = rate_table_problems(table, tariff.is_gas, tariff.is_metered(key))
        yield from within(("contract_types", key), found)
    for key, adjustment in tariff.adjustments.items():
        place: Place = ("adjustments", key)
        if commodity not in adjustment.commodities:
            yield (*place, "kind"), message("This does not apply to these terms' commodity.")
        for unknown in sorted(set(adjustment.only) - tariff.contract_types.keys()):
            yield (*place, "only"), message("There is no contract type “{key}”.", key=unknown)
        covered = [each for name, each in tariff.contract_types.items() if adjustment.covers(name)]
        yield from within(place, adjustment.problems(covered))
        yield from within(place, _names_without_codes(adjustment))
        if code := adjustment.value_code:
            yield from _undeclared((*place, "value"), code, tariff)
    for section in ("contract_types", "adjustments"):
        for where, own in own_values_in(getattr(tariff, section), (section,)):
            place = tuple(step if isinstance(step, int) else str(step) for step in where)
            yield from _undeclared(place, own.code, tariff)


def _undeclared(place: Place, code: str, tariff: Tariff) -> Iterator[Problem]:
    if code not in tariff.values:
        yield place, message(UNDECLARED, code=code)


def _transitional_problems(
    revision: Revision, commodity: Commodity, already_found: list[Problem]
) -> Iterator[Problem]:
    for index, measure in enumerate(revision.transitional):
        place = ("transitional", index)
        if measure.first_obligation.last < measure.first_obligation.first:
            yield (*place, "first_obligation"), message("The end is before the start.")
        for section in ("adjustments", "contract_types"):
            for key, entry in getattr(measure, section).items():
                if entry is None and key not in getattr(revision, section):
                    yield (*place, section, key), message("There is nothing to remove.")
        found = _tariff_problems(revision.under(measure), commodity)
        yield from within(place, (each for each in found if each not in already_found))
    for (_, earlier), (index, later) in combinations(enumerate(revision.transitional), 2):
        if earlier.first_obligation == later.first_obligation and (
            earlier.supplied_by >= later.supplied_by
        ):
            yield ("transitional", index), message("An earlier measure takes all of these bills.")


def _clause_problems(revision: Revision) -> Iterator[Problem]:
    known = parameters(revision) if revision.clauses else {}
    for key, clause in revision.clauses.items():
        for name in dict.fromkeys(figures_in(clause.text)):
            if name not in known:
                cause = message("The reference {name} finds nothing.", name=f"{{{name}}}")
                yield ("clauses", key, "text"), cause
    for key, field, cause in mistakes(revision.outline):
        yield ("clauses", key, field), cause


def _problem_from(error: ErrorDetails) -> Problem:
    steps = error["loc"]
    # Pydantic names the branch of a union that it took; the file has no such step.
    place = tuple(
        step
        for index, step in enumerate(steps)
        if not str(step).startswith(("<", "[key]"))
        and not (step in KINDS and index >= 2 and steps[index - 2] == "adjustments")
    )
    if error["type"].startswith("union_tag"):
        place = (*place, "kind")
    return place, _cause_of(error)


def _cause_of(error: ErrorDetails) -> Message:
    context = error.get("ctx", {})
    if isinstance(refusal := context.get("error"), Refused):
        return refusal.causes[0]
    limit = next(iter(context.values()), "")
    causes = {
        "extra_forbidden": message("Unknown key."),
        "missing": message("Required."),
        "union_tag_not_found": message("Required."),
        "too_short": message("Required."),
        "string_too_short": message("Required."),
        "union_tag_invalid": message(
            "“{value}” is not one of {choices}.", value=context.get("tag"), choices=", ".join(KINDS)
        ),
        "literal_error": message(
            "“{value}” is not one of {choices}.",
            value=error["input"],
            choices=str(limit).replace("'", "").replace(" or ", ", "),
        ),
        "greater_than": message("Must be above {limit}.", limit=limit),
        "greater_than_equal": message("Must be {limit} or more.", limit=limit),
        "less_than_equal": message("Must be {limit} or less.", limit=limit),
        "string_too_long": message("Longer than {limit} characters.", limit=limit),
        "string_type": message("A single value is expected here."),
        "tuple_type": message("A list is expected here."),
        "bool_parsing": message("Write true or false."),
        "bool_type": message("Write true or false."),
        **dict.fromkeys(
            ("dict_type", "model_type", "model_attributes_type"),
            message("Keys with values are expected here."),
        ),
    }
    return causes.get(error["type"], message("{cause}", cause=error["msg"]))
