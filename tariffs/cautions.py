"""What is allowed in a revision, but is more often a slip than meant."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from legal.markup import pieces_of
from tabular.messages import Message, message

from .documents.notation import write
from .notices.figures import Figure, figures_in
from .notices.layout import clean
from .notices.placing import is_kind
from .rating.adjustments.base import ByUseOrValue
from .rating.needs import SeriesMonth
from .rating.parameters import Parameter, parameters
from .rating.rates.basic import Basic
from .rating.revisions import Revision
from .rating.values import is_below, own_values_in
from .repricing.prices import is_implausible, prices_in

_LARGEST_BLOCK = 50  # kWh; a real 最低料金 covers 8 to 15
_DEAREST_DAY = Decimal(200)


def cautions(revision: Revision, earlier: Revision | None) -> Iterator[Message]:
    yield from _missing_levies(revision)
    yield from _repeated_adjustments(revision)
    yield from _doubtful_plans(revision)
    if earlier:
        yield from _far_moves(revision, earlier)
        yield from _figures_left_behind(revision, earlier)
        yield from _unseen_codes(revision, earlier)


def _missing_levies(revision: Revision) -> Iterator[Message]:
    levies = [each for each in revision.adjustments.values() if each.kind == "levy"]
    without = [
        table.name
        for key, table in revision.contract_types.items()
        if not revision.is_gas and not any(levy.covers(key) for levy in levies)
    ]
    if without:
        yield message(
            "No renewable energy levy is charged under {names}. It is added as an adjustment.",
            names="、".join(without),
        )


def _repeated_adjustments(revision: Revision) -> Iterator[Message]:
    """Of one kind, from the same outside price and under the same option."""
    repeats: dict[str, dict[str, None]] = defaultdict(dict)
    for key, table in revision.contract_types.items():
        seen = set()
        for _, each in revision.adjustments_of(key):
            if need := each.need(revision.first_month):
                if (identity := (each.kind, need.key, each.option, each.value_code)) in seen:
                    repeats[each.label][table.name] = None
                seen.add(identity)
    for label, names in repeats.items():
        yield message(
            "{names} would get “{label}” on top of another adjustment from the same prices.",
            names="、".join(names),
            label=label,
        )


def _doubtful_plans(revision: Revision) -> Iterator[Message]:
    for key, table in revision.contract_types.items():
        if table.block and table.block.quantity > _LARGEST_BLOCK:
            yield message(
                "{name} has a first block of {quantity} kWh, so the fuel adjustment and the levy "
                "count that much even when less is used. For a flat plan, give its first tier a "
                "flat sum instead.",
                name=table.name,
                quantity=table.block.quantity,
            )
        if not revision.is_metered(key):
            yield message(
                "{name} has no price for use, so it is billed each month with no reading.",
                name=table.name,
            )
        added = [each for _, each in revision.adjustments_of(key)]
        by_use = [e.label for e in added if isinstance(e, ByUseOrValue) and not e.value]
        if by_use and not revision.is_metered(key):
            yield message(
                "{name} has no meter, so {names} would come to 0. "
                "Count it by a value of the contract.",
                name=table.name,
                names="、".join(by_use),
            )
        if sum(each.prices_use and not each.option for each in added) > 1:
            yield message("{name} is charged the market price more than once.", name=table.name)
        if table.basic and table.basic.per_day and _is_monthly(table.basic):
            yield message(
                "The basic charge of {name} is by the day, but looks like a month's.",
                name=table.name,
            )
    for adjustment in revision.adjustments.values():
        types = revision.contract_types
        yield from adjustment.hints([each for key, each in types.items() if adjustment.covers(key)])
    used = {own.code for _, own in own_values_in(revision)}
    used.update(filter(None, (each.value_code for each in revision.adjustments.values())))
    for code in sorted(revision.values.keys() - used):
        yield message("Nothing uses the value “{code}”.", code=code)


def _is_monthly(basic: Basic) -> bool:
    prices = (basic.per_contract, basic.per_kva, basic.per_kw, *basic.by_ampere.values())
    return any(is_below(_DEAREST_DAY, price) for price in prices)


def _far_moves(revision: Revision, earlier: Revision) -> Iterator[Message]:
    before = {(each.path, each.label): each.figure for each in prices_in(earlier)}
    for each in prices_in(revision):
        if is_implausible(old := before.get((each.path, each.label), each.figure), each.figure):
            yield message(
                "{price} moves from {old} to {new} yen. Is this meant?",
                price=each.title,
                old=old,
                new=each.figure,
            )


def _unseen_codes(revision: Revision, earlier: Revision) -> Iterator[Message]:
    """The terms print names, so another code under the same name is no change to a reader."""
    for key in sorted(revision.adjustments.keys() & earlier.adjustments.keys()):
        before, after = (_named_codes(each, key) for each in (earlier, revision))
        for (kind, name), code in after.items():
            if before.get((kind, name), code) != code:
                yield message(
                    "“{name}” now has the code {new} in place of {old}. The comparison table "
                    "shows that only if it has another name too.",
                    name=name,
                    old=before[kind, name],
                    new=code,
                )


def _named_codes(revision: Revision, key: str) -> dict[tuple[str, str], str]:
    each, named = revision.adjustments[key], {}
    if each.option:
        named["option", revision.option_name(each)] = each.option
    if isinstance(need := each.need(revision.effective), SeriesMonth):
        named["series", str(need.name)] = need.series
    return named


def _figures_left_behind(revision: Revision, earlier: Revision) -> Iterator[Message]:
    """A figure typed into a clause, unlike a reference, does not follow a change."""
    now = parameters(revision)
    replaced = [
        old
        for name, old in parameters(earlier).items()
        if name == old.path and old.is_figure and name in now and now[name].value != old.value
    ]
    for key, clause in revision.clauses.items() if replaced else ():
        typed = "\n".join(piece for piece in pieces_of(clause.text) if isinstance(piece, str))
        stale = {
            figure.text: write(now[old.path])
            for figure in figures_in(clean(typed))
            for old in replaced
            if _states(figure, old)
        }
        for old_words, new_words in stale.items():
            yield message(
                "The clause {clause} has {old} typed into it, but this revision changes that "
                "figure to {new}. Put a reference in its place.",
                clause=revision.outline.entries[key].citation or key,
                old=old_words,
                new=new_words,
            )


def _states(figure: Figure, parameter: Parameter) -> bool:
    """However it is spelled: 26円48銭 or 26.48円. A limit of 30 kWh is not 30 days."""
    return (
        abs(figure.value) == abs(parameter.value)
        and is_kind(figure, parameter)
        and figure.is_use == parameter.is_limit_of_use
    )
