"""New prices for drafts, and the rule that proposes them: so many yen or per cent."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tabular.messages import Message, message

from ..models import Revision
from ..queries import revisions as queries
from ..rating.rounding import ROUNDINGS, plain
from .prices import ENERGY, FLAT, Price, is_implausible, prices_in


class Draft(NamedTuple):
    revision: Revision
    prices: dict[str, Price]  # by path
    in_force: dict[str, Price]  # as the revision before it has them

    @classmethod
    def of(cls, revision: Revision) -> "Draft":
        day = {"effective": revision.effective_date.isoformat()}
        earlier = queries.content_so_far(day | queries.base_of(revision), revision.terms)
        sides = (prices_in(queries.content(revision)), prices_in(earlier) if earlier else [])
        return cls(revision, *({each.path: each for each in side} for side in sides))


class NewPrice(NamedTuple):
    draft: Draft
    price: Price
    figure: Decimal

    @property
    def in_force(self) -> Decimal | None:
        earlier = self.draft.in_force.get(self.price.path)
        is_same = earlier and earlier.label == self.price.label
        return (
            earlier.figure if is_same and earlier and isinstance(earlier.figure, Decimal) else None
        )

    @property
    def is_second_change(self) -> bool:
        return self.in_force not in (None, self.price.figure)

    @property
    def is_doubtful(self) -> bool:
        return is_implausible(self.in_force or self.price.figure, self.figure)

    @property
    def difference(self) -> Decimal:
        return self.figure - self.price.figure


class Rule(NamedTuple):
    amount: Decimal
    is_percent: bool
    rounding: str
    unit: Decimal
    charges: Collection[str]
    plans: Collection[tuple[int, str]]  # a revision's key, and a contract type's

    def applied_to(self, figure: Decimal) -> Decimal:
        exact = figure * (100 + self.amount) / 100 if self.is_percent else figure + self.amount
        return plain(ROUNDINGS[self.rounding](exact, self.unit))


class Proposal(NamedTuple):
    changes: list[NewPrice]
    notes: list[Message]  # what it leaves alone, though someone might expect otherwise


def propose(drafts: Sequence[Draft], rule: Rule) -> Proposal:
    changes, notes = [], []
    for draft in drafts:
        chosen = {key for pk, key in rule.plans if pk == draft.revision.pk}
        for price in (each for each in draft.prices.values() if each.contract_types & chosen):
            if note := next(_left_alone(price, rule, chosen), None):
                notes.append(note)
            elif price.charge in rule.charges and isinstance(price.figure, Decimal):
                changes.append(NewPrice(draft, price, rule.applied_to(price.figure)))
        if chosen and draft.revision.measures.exists():
            notes.append(message("Prices that a transitional measure restates stay as they are."))
    distinct = [each for at, each in enumerate(notes) if each not in notes[:at]]  # none hashes
    return Proposal([each for each in changes if each.difference], distinct)


def _left_alone(price: Price, rule: Rule, chosen: set[str]) -> Iterator[Message]:
    if price.charge not in rule.charges:
        if price.charge == FLAT and ENERGY in rule.charges:
            yield message(
                "{price} is a flat sum for some of the use, and stays.", price=price.title
            )
    elif not isinstance(price.figure, Decimal):
        yield message("{price} is each contract's own, and stays.", price=price.title)
    elif not price.contract_types <= chosen:
        yield message("{price} stays, since it also prices a type not chosen.", price=price.title)
