"""Who is owed a letter about a revision, and each one's own lines in it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from django.utils import timezone

from billing.models.calculations import UNITS
from billing.queries.examples import as_if, is_own_use
from billing.queries.parties import Addressee
from customers.models import Contract, Customer, Reading
from customers.queries.pricing import Billable, as_supply, billables
from customers.queries.supplies import Period, periods_of
from tabular.messages import Message, message
from tariffs.documents import notation
from tariffs.documents.comparison import usual_counterpart
from tariffs.models import Terms
from tariffs.queries.revisions import in_force
from tariffs.rating.holds import Held
from tariffs.rating.months import ONE_DAY

from ..models import WRITTEN, Letter, Mailing, Route, Stage
from .cases import Case, RevisionPair, cases_of, coming, plans_text
from .changes import Plan
from .wording import NO_EXAMPLE, Example, Personal, use_text

_NO_ADDRESS = message("The customer has no postal address.")
_NO_CONSENT = message("There is no consent to the short form, so the letter is in the full form.")
_NO_STANDING_TEXT = message("The provider has no standing text, so the full form is incomplete.")
_NO_DATE = message("The contract has no date, so the letter gives the first day of supply.")
_NO_SENDER = message("The provider's address or retail registration number is missing.")
_TAKEN_BACK = message(
    "Nothing changes for it now, but it had a letter about a revision that has since been "
    "corrected. Tell the customer."
)


class Recipient(NamedTuple):
    contract: Contract
    customer: Customer
    pair: RevisionPair
    plans: tuple[Plan, Plan]  # before and after
    looked_at: str  # all of the customer's plans from the change on
    route: Route
    is_short: bool = False
    own: Personal | None = None
    example: Example | None = None  # from their own use
    notes: Sequence[Message] = ()


class Recipients:
    def __init__(self, mailing: Mailing) -> None:
        revision = mailing.revision
        earlier = revision and usual_counterpart(revision)
        assert revision and earlier  # noqa: PT018
        self.mailing, self.revision, self.day = mailing, revision, revision.effective_date
        self._usual = RevisionPair(earlier, revision, mailing.run.month)
        self._pair = cache(self._compared_with)

    def _compared_with(self, terms_id: int) -> RevisionPair:
        is_own = terms_id == self.mailing.terms_id
        left = None if is_own else in_force(Terms.objects.get(pk=terms_id), self.day - ONE_DAY)
        return RevisionPair(left, self.revision, self.mailing.run.month) if left else self._usual

    def among(self, owed: Collection[tuple[int, int]]) -> Iterator[Recipient]:
        """Of these contracts and customers, the first customer of each contract."""
        contract_ids = {contract for contract, _ in owed}
        periods, written = periods_of(contract_ids), self._written(contract_ids)
        customers = {e.pk: e for e in Customer.objects.filter(pk__among={pk for _, pk in owed})}
        readings = Reading.objects.filter(
            contract__among=contract_ids, month=self.mailing.run.month, is_void=False
        )
        read = defaultdict(list)
        for each in billables(readings, self._usual.sheets[1].tariff):
            read[each.contract_id].append(each)
        contracts = Contract.objects.filter(pk__among=contract_ids).prefetch_related("provider")
        for contract in contracts:
            pk = contract.pk
            rows = coming(periods[pk], self.mailing.terms_id, self.day)
            rows = [each for each in rows if (pk, each.customer_id) in owed]
            customer = customers[rows[0].customer_id]
            had = written[pk, customer.pk]
            found = self._recipient(contract, customer, periods[pk], read[pk], had)
            if later := [each for each in rows if each.customer_id != customer.pk]:
                note = message(
                    "Another customer has it from {day}. Once these letters have gone out, "
                    "write to those who have not had one.",
                    day=later[0].start_date,
                )
                found = found._replace(notes=[*found.notes, note])
            yield found

    def _written(self, contract_ids: Collection[int]) -> dict[tuple[int, int], set[int]]:
        """By contract and customer, which versions of the revision they have a letter about."""
        versions, found = [self.revision], defaultdict(set)
        while corrected := versions[-1].supersedes:
            versions.append(corrected)
        mailings = Mailing.objects.filter(revision__in=versions, is_proof=False)
        letters = Letter.objects.filter(
            mailing__in=list(mailings), contract__among=contract_ids, route__in=WRITTEN
        )
        for contract, customer, pk in letters.values_list(
            "contract", "customer", "mailing__revision"
        ):
            found[contract, customer].add(pk)
        return found

    def _recipient(
        self,
        contract: Contract,
        customer: Customer,
        periods: Sequence[Period],
        read: Sequence[Billable],
        had: set[int],
    ) -> Recipient:
        rows = coming(periods, self.mailing.terms_id, self.day)
        rows = [each for each in rows if each.customer_id == customer.pk]
        cases = list(cases_of(periods, rows, self._usual.change))
        affected = [e for e in cases if self._pair(e.before.terms_id).affects(e.plans)]
        case = (affected or cases)[0]
        pair, route = self._pair(case.before.terms_id), self._route(customer)
        since = next(each.start_date for each in periods if each.customer_id == customer.pk)
        signed_on = contract.signed_on if since == periods[0].start_date else None
        found = Recipient(contract, customer, pair, case.plans, plans_text(rows), route)
        if min(since, signed_on or since, self._known_by) >= self.day and not had:
            return found._replace(route=Route.LATER)
        if not affected:
            is_taken_back = bool(had - {self.revision.pk})
            return found._replace(route=Route.UNAFFECTED, notes=[_TAKEN_BACK] * is_taken_back)
        is_short = all(map(customer.takes_short_form, self._consent_days))
        notes = list(self._notes(found, is_short, signed_on))
        notes += [
            message("The letter does not cover the plan that it has from {day}.", day=each.days[1])
            for each in affected
            if each.plans[1] != case.plans[1]
        ][:1]
        example = self._own_example(read, case, pair)
        if isinstance(example, Message):
            notes.append(message("It has no example from its own use. {reason}", reason=example))
        own = example if isinstance(example, Example) else None
        shown = own or self._household(case.plans, pair)
        about = self._about(contract, customer, case, signed_on, since)
        personal = Personal(
            contract.number, Addressee.of(customer), about, shown.lines if shown else NO_EXAMPLE
        )
        return found._replace(is_short=is_short, own=personal, example=own, notes=notes)

    @property
    def _consent_days(self) -> tuple[date, date]:
        """An earlier date on the letters does not undo a withdrawal."""
        return self.mailing.dated, max(self.mailing.dated, self._known_by)

    @property
    def _known_by(self) -> date:
        """A contract that is on file today was signed by today."""
        return timezone.localdate(self.mailing.run.started_at)

    def _route(self, customer: Customer) -> Route:
        if all(map(customer.takes_email, self._consent_days)):
            return Route.EMAIL
        return Route.POST if customer.address else Route.NO_ADDRESS

    def _notes(self, found: Recipient, is_short: bool, signed_on: date | None) -> Iterator[Message]:
        provider, is_after = found.contract.provider, self.mailing.stage == Stage.AFTER
        if found.route == Route.NO_ADDRESS:
            yield _NO_ADDRESS
        if not is_short:
            yield _NO_CONSENT
        if not (is_short or provider.standing_text):
            yield _NO_STANDING_TEXT
        if (is_after and not provider.address) or not (is_short or provider.retail_number):
            yield _NO_SENDER
        if is_after and not signed_on:
            yield _NO_DATE

    def _own_example(
        self, read: Sequence[Billable], case: Case, pair: RevisionPair
    ) -> Example | Message:
        if not (own := [each for each in read if is_own_use(each, case.after.customer_id)]):
            return message("The customer has no reading of that month.")
        totals, quantity = [0, 0], Decimal(0)
        for each in own:
            for side, row in enumerate((case.before, case.after)):
                figures = as_if(each, as_supply(row), pair.sheets[side], case.days[side])
                if isinstance(figures, Held):
                    return figures.reason
                totals[side] += figures.total
                quantity += figures.quantity * side  # counted once
        month = notation.month(self.mailing.run.month)
        return Example(f"お客さまの{month}分のご使用量（{self._use(quantity)}）", *totals)

    def _use(self, quantity: Decimal) -> str:
        return use_text(quantity, UNITS[self.revision.terms.commodity])

    def _household(self, plans: tuple[Plan, Plan], pair: RevisionPair) -> Example | None:
        """Not one whose bill could move quite otherwise than the customer's."""
        (before, after), change = plans, pair.change
        model = pair.households.get(after.contract_type)
        held = [*before.adjustments(change.old).values(), *after.adjustments(change.new).values()]
        if before != after or any(each.option for each in held) or not model:
            return None
        if model.before is None or not model.difference:
            return None
        use = "・".join(filter(None, (str(model.size or ""), self._use(model.quantity))))
        return Example(f"標準的なご家庭（{use}）", model.before, model.after)

    def _about(
        self,
        contract: Contract,
        customer: Customer,
        case: Case,
        signed_on: date | None,
        since: date,
    ) -> list[str]:
        row, change = case.after, self._usual.change
        table = (change.old.contract_types | change.new.contract_types).get(row.contract_type)
        plan = f"{table.name if table else row.contract_type} {row.size}"
        if row.start_date > self.day:
            plan += f"（{notation.day(row.start_date)}から適用）"
        point, site = contract.supply_point, contract.site_address
        day = (
            f"契約年月日 {notation.day(signed_on)}"
            if signed_on
            else f"供給開始日 {notation.day(since)}"
        )
        lines = (
            f"お客さま番号 {customer.code}　契約番号 {contract.number}　{day}",
            f"契約種別 {plan}　{point and f'供給地点特定番号 {point}'}",
            site and f"ご使用場所 {site}",
        )
        return [each.strip() for each in lines if each]
