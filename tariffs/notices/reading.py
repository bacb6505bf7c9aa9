"""From a notice and the revision before it to proposals, and the figures left unread."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from tabular.messages import Message, Refused, message

from ..rating.parameters import Parameter
from ..rating.revisions import Revision
from . import caps, measures, taxes
from .alignment import Pair, in_like_words
from .charges import added_charges, is_deducted
from .figures import Figure, Kind
from .findings import Proposal, Reading, Unread, arrow, digits
from .layout import Block
from .pairing import Pairing, pair_up
from .passages import Passage, passages_in
from .placing import Places
from .wording import changes_of_wording

_FUEL_STEP = Decimal(1000)  # a base unit price is for this many yen of the average


def read(blocks: list[Block], revision: Revision, effective: date) -> Reading:
    passages, places = passages_in(blocks), Places(revision)
    paired = [each for each in passages if isinstance(each, Passage)]
    if not paired:
        raise Refused(message("No table of old and new text was found in the file."))

    def attempt(passages: list[Passage | str], *, left_is_old: bool) -> _Reader:
        return _Reader(pair_up(passages, left_is_old=left_is_old), places, effective).run()

    one = attempt(passages, left_is_old=True)
    if any(each.left_is_old is None for each in paired):
        other = attempt(passages, left_is_old=False)
        if one.fit == other.fit and one.reading.changes != other.reading.changes:
            return _withheld(one.reading, message("It is not clear which side is the old one."))
        one = max(one, other, key=lambda each: each.fit)
    is_headed = any(each.left_is_old is not None for each in paired)
    backwards = attempt(list(map(_swapped, passages)), left_is_old=False) if is_headed else one
    if backwards.matches > one.matches:
        cause = message("The revision in force already has the figures that the notice calls new.")
    elif one.is_foreign:
        cause = message("The notice's old figures are not those of the revision in force.")
    else:
        one.reading.unread += changes_of_wording(one.pairing)
        return one.reading
    return _withheld(one.reading, cause)


def _swapped(passage: Passage | str) -> Passage | str:
    if isinstance(passage, str) or passage.left_is_old is None:
        return passage
    return passage._replace(left_is_old=not passage.left_is_old)


def _is_misprinted(pair: Pair) -> bool:
    """A point for a comma makes 52,800 a thousand times smaller."""
    has_point_for_comma = pair.old.value >= 1000 and pair.new.value.as_tuple().exponent == -3
    return (pair.new.is_broken and not pair.old.is_broken) or has_point_for_comma


def _withheld(reading: Reading, cause: Message) -> Reading:
    held = [
        Unread(each.before, each.after, arrow(each.old_words, each.new_words), cause)
        for each in reading.changes
    ]
    return Reading([], held + reading.unread, cause)


class _Reader:
    """One reading, with the sides taken one way round."""

    def __init__(self, pairing: Pairing, places: Places, effective: date) -> None:
        self.pairing, self.places, self.effective = pairing, places, effective
        self.tax = places.revision.tax
        self.reading = Reading()
        self.explained: set[Figure] = set()
        self.strangers = 0  # changed prices whose old value the revision does not have
        self.matches = 0  # and those whose old value it has

    @property
    def fit(self) -> tuple[int, int]:
        return self.matches, len(self.reading.changes)

    @property
    def is_foreign(self) -> bool:
        """The tax rate is the same in everyone's terms, so it is no sign of a match."""
        return self.strangers > 0 and self.matches == 0

    def run(self) -> "_Reader":
        old, new = self.pairing.old, self.pairing.new
        measure = measures.in_measure(new.alone)
        self.read_tax(apart={*measure, *measures.in_measure(old.alone)})
        self.read_pairs()
        self.read_cap(caps.base_prices(old.figures, old.caps))
        charges = added_charges(self.pairing, self.places)
        for figure, proposal in charges.items():
            if figure not in measure:
                self.propose(proposal, figure)
        self.read_measure(measure)
        self.list_the_rest()
        return self

    def propose(self, proposal: Proposal, *figures: Figure) -> None:
        if proposal.path not in {each.path for each in self.reading.changes}:
            self.reading.changes.append(proposal)
        self.explained.update(figures)

    def read_tax(self, *, apart: set[Figure]) -> None:
        old, new = (
            taxes.twins_in([each for each in side.figures if each not in apart])
            for side in (self.pairing.old, self.pairing.new)
        )
        rate = taxes.one_rate(new)
        if rate is None or taxes.one_rate(old) != self.tax.rate:
            return
        self.explained |= {each.derived(prices_include_tax=self.tax.included) for each in old + new}
        if rate != self.tax.rate:
            words = [f"{each.gross.text} / {each.net.text}" for each in (old[0], new[0])]
            self.propose(
                Proposal("tax.rate", digits(self.tax.rate), digits(rate), words[0], words[1])
            )

    def read_pairs(self) -> None:
        claims: dict[str, list[tuple[Decimal, Pair, Parameter]]] = defaultdict(list)
        failures: list[tuple[Pair, Message]] = []
        for pair in self.pairing.changed:
            if pair.new.is_date:
                self.read_date(pair)
            elif pair.new not in self.explained:
                found = self.place(pair)
                if isinstance(found, Message):
                    failures.append((pair, found))
                    continue
                for each in found:
                    value = -abs(pair.new.value) if each.value < 0 else pair.new.value
                    claims[each.path].append((value, pair, each))
        placed = set()
        for path, claimed in claims.items():
            value, pair, parameter = claimed[0]
            if any(other != value for other, *_ in claimed) or self.is_kept(parameter):
                reason = message("The notice gives {path} more than one new value.", path=path)
                failures += [(each, reason) for _, each, _ in claimed]
                continue
            before = digits(Decimal(parameter.value))
            self.propose(Proposal(path, before, digits(value), pair.old.words, pair.new.words))
            placed.add((pair.old.value, pair.new.value))
        for pair, reason in failures:
            # Pieces of formulas fall to the end of a page, with their columns in any order.
            if not (pair.is_inferred and (pair.new.value, pair.old.value) in placed):
                self.reading.leave(pair.old, pair.new, reason)

    def is_kept(self, parameter: Parameter) -> bool:
        """Whether the new side also states it with its old value."""
        return any(
            pair.new.is_amount
            and not (pair.is_changed or pair.is_inferred)
            and pair.new.value == parameter.value
            and self.places.of(pair.new) == [parameter]
            for pair in self.pairing.pairs
        )

    def place(self, pair: Pair) -> list[Parameter] | Message:
        old, new = pair.old, pair.new
        if new.has_tax not in (None, self.tax.included):
            return message("It does not follow from a price of the tariff and the rate of tax.")
        if not self.places.with_value(old):
            self.strangers += old.is_amount
            return message("The old figure is not in the revision in force.")
        if not (found := self.places.of(old)):
            return message("The revision has the old figure, but the words are of something else.")
        self.matches += found[0].path != "tax.rate"
        paths = [each.path for each in found]
        if found[1:] and not self.places.is_shared(old, found):
            return message("It could be any of: {paths}", paths=", ".join(paths))
        if _is_misprinted(pair):
            return message("The new figure may be misprinted or broken in two.")
        if ".tiers." in paths[0] and self.has_other_tiers(pair):
            return message("The tiers themselves differ, so their prices cannot be paired.")
        leaf = paths[0].rpartition(".")[2]
        is_neighbour = any(each.path.endswith(f".{leaf}") for each in self.places.with_value(new))
        is_signed = paths[0].startswith("adjustments") and leaf == "price"
        is_turned = is_deducted(old.source) != is_deducted(new.source) or old.value < 0 < new.value
        is_same = pair.is_like_for_like and self.places.agree(old, new, found)
        if not is_same or (pair.is_inferred and is_neighbour) or (is_signed and is_turned):
            return message("It is not clear that these two are the same figure.")
        return found

    def has_other_tiers(self, pair: Pair) -> bool:
        return any(
            each.source is figure.source and each.is_use
            for side, figure in ((self.pairing.old, pair.old), (self.pairing.new, pair.new))
            for each in side.alone
        )

    def read_date(self, pair: Pair) -> None:
        day = pair.new.day
        if pair.new.kind is Kind.MONTH and pair.new.after.startswith("分から適用"):
            if day != self.effective.replace(day=1):
                words, along = (pair.old.words, pair.new.words), {"changeover.by": "billing_month"}
                self.propose(
                    Proposal("changeover.first_month", None, f"{day:%Y-%m}", *words, along)
                )
        elif day != self.effective:
            self.reading.leave(pair.old, pair.new, message("This is not the effective date given."))

    def read_cap(self, bases: set[Decimal]) -> None:
        old, new = self.pairing.old.caps, self.pairing.new.caps
        rows = zip(self.pairing.old.texts, self.pairing.new.texts, strict=True)
        caps.read_cap(old, new, bases, dict(rows), self.places, self.reading)
        known = caps.fuel_linked(self.places).values()
        # A cap's own formula comes and goes with it, and repeats the figures of the others.
        formulas = {each.words for each in old + new if "×" in each.words}
        stated = {each.value for pair in self.pairing.pairs for each in (pair.old, pair.new)}
        stated |= {each.base_price for each in known} | {_FUEL_STEP}
        alone = self.pairing.old.alone + self.pairing.new.alone
        self.explained |= {
            each for each in alone if each.words in formulas and each.value in stated
        }
        gone = {each.value for each in old} - {each.value for each in new}
        self.matches += len(gone & {each.cap for each in known})
        self.strangers += len(gone - {each.cap for each in known})
        self.strangers += bool(bases) and bases.isdisjoint(each.base_price for each in known)

    def read_measure(self, figures: list[Figure]) -> None:
        prices = {pair.new.value for pair in self.pairing.pairs}
        if figures and (proposal := measures.read_measure(figures, prices, self.tax)):
            self.propose(proposal, *figures)

    def list_the_rest(self) -> None:
        old, new = self.pairing.old, self.pairing.new
        for figure in old.alone:
            if self.is_news(figure, new.figures):
                self.reading.leave(figure, None, message("Only the old side has this figure."))
        for figure in new.alone:
            if self.is_news(figure, old.figures + [pair.new for pair in self.pairing.changed]):
                self.reading.leave(None, figure, message("Only the new side has this figure."))
        for figure in self.pairing.outside:
            is_stated = figure.kind in (Kind.MONEY, Kind.PERCENT) or "." in figure.text
            if is_stated or (figure.kind is Kind.DATE and self.is_other_start(figure)):
                self.reading.leave(None, figure, message("This figure is in neither column."))

    def is_other_start(self, figure: Figure) -> bool:
        is_start = figure.after.startswith(("付", "から", "より", "に変更", "実施", "改定"))
        return is_start and figure.day != self.effective

    def is_news(self, figure: Figure, elsewhere: list[Figure]) -> bool:
        """A figure is no change where its sentence is only repeated, or has moved."""
        if figure in self.explained or (figure.is_date and figure.day == self.effective):
            return False
        return not any(
            each.value == figure.value and in_like_words(figure, each) for each in elsewhere
        )
