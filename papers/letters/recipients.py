"""Who is owed a letter about a revision, and each one's own lines in it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from django.utils import timezone

from billing.models.calculations import UNITS
from billing.queries.examples import as_if, households, is_own_use
from billing.queries.parties import Addressee
from customers.models import Contract, Customer, Reading
from customers.queries.pricing import Billable, as_supply, billables
from customers.queries.supplies import Period, periods_of, with_days
from tabular.messages import Message, message
from tariffs.documents import notation
from tariffs.documents.comparison import usual_counterpart
from tariffs.queries.rate_book import trial_sheet
from tariffs.queries.revisions import content
from tariffs.rating.holds import Held
from tariffs.rating.months import ONE_DAY

from ..models import Mailing, Route, Stage
from .changes import Change, Plan
from .wording import NO_EXAMPLE, Example, Personal, use_text

_NO_ADDRESS = message("The customer has no postal address.")
_NO_CONSENT = message("There is no consent to the short form, so the letter is in the full form.")
_NO_STANDING_TEXT = message("The provider has no standing text, so the full form is incomplete.")
_NO_DATE = message("The contract has no date, so the letter gives the first day of supply.")
_NO_SENDER = message("The provider's address or retail registration number is missing.")


class Recipient(NamedTuple):
    contract: Contract
    customer: Customer
    plans: tuple[Plan, Plan]  # before and after
    route: Route
    is_short: bool = False
    own: Personal | None = None
    example: Example | None = None  # from their own use
    notes: Sequence[Message] = ()


class Recipients:
    def __init__(self, mailing: Mailing) -> None:
        revision, month = mailing.revision, mailing.run.month
        earlier = revision and usual_counterpart(revision)
        assert revision and earlier  # noqa: PT018
        self.mailing, self.day, self.unit = (
            mailing,
            revision.effective_date,
            UNITS[revision.terms.commodity],
        )
        self.change = Change(content(earlier), content(revision))
        self.sheets = trial_sheet(earlier, month), trial_sheet(revision, month)
        self._affects = cache(self.change.affects)
        self._households = cache(lambda: {e.key: e for e in households(earlier, revision, month)})

    def among(self, contract_ids: Collection[int]) -> Iterator[Recipient]:
        periods = periods_of(contract_ids)
        rows = {pk: self._rows(own) for pk, own in periods.items()}
        customers = Customer.objects.filter(
            pk__among={after.customer_id for _, after in rows.values()}
        )
        customers_by_key = {each.pk: each for each in customers}
        readings = Reading.objects.filter(
            contract__among=contract_ids, month=self.mailing.run.month, is_void=False
        )
        read = defaultdict(list)
        for each in billables(readings, self.sheets[1].tariff):
            read[each.contract_id].append(each)
        for contract in Contract.objects.filter(pk__among=contract_ids).prefetch_related(
            "provider"
        ):
            own = rows[contract.pk]
            yield self._recipient(
                contract,
                customers_by_key[own[1].customer_id],
                periods[contract.pk],
                own,
                read[contract.pk],
            )

    def _rows(self, periods: Sequence[Period]) -> tuple[Period, Period]:
        """The contract's period before the change, and after. It may change plan along with it."""
        dated = [(days, e) for days, e in with_days(periods) if e.terms_id == self.mailing.terms_id]
        first, *later = (each for days, each in dated if days[1] >= self.day)
        own = [each for each in (first, *later) if each.customer_id == first.customer_id]
        after = next((e for e in own if e.contract_type in self.change.new.contract_types), first)
        eve = (e for days, e in dated if days[0] <= self.day - ONE_DAY <= days[1])
        before = next((each for each in eve if each.customer_id == first.customer_id), first)
        return after if before.contract_type == after.contract_type else before, after

    def _recipient(
        self,
        contract: Contract,
        customer: Customer,
        periods: Sequence[Period],
        rows: tuple[Period, Period],
        read: Sequence[Billable],
    ) -> Recipient:
        before, after = (Plan(each.contract_type, as_supply(each).options) for each in rows)
        since = next(each.start_date for each in periods if each.customer_id == customer.pk)
        signed_on = contract.signed_on if since == periods[0].start_date else None
        found = Recipient(contract, customer, (before, after), self._route(customer))
        if since >= self.day and min(signed_on or since, self._known_by) >= self.day:
            return found._replace(route=Route.LATER)
        if not self._affects(before, after):
            return found._replace(route=Route.UNAFFECTED)
        is_short = customer.takes_short_form(self.mailing.dated)
        notes = list(self._notes(found, is_short, signed_on))
        example = self._own_example(read, rows, customer)
        if isinstance(example, Message):
            notes.append(message("It has no example from its own use. {reason}", reason=example))
        own = example if isinstance(example, Example) else None
        shown = own or (
            self._household(after) if before.contract_type == after.contract_type else None
        )
        about = self._about(contract, customer, rows[1], signed_on, since)
        personal = Personal(
            contract.number, Addressee.of(customer), about, shown.lines if shown else NO_EXAMPLE
        )
        return found._replace(is_short=is_short, own=personal, example=own, notes=notes)

    @property
    def _known_by(self) -> date:
        """A contract that is on file today was signed by today."""
        return timezone.localdate(self.mailing.run.started_at)

    def _route(self, customer: Customer) -> Route:
        if customer.takes_email(self.mailing.dated):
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
        self, read: Sequence[Billable], rows: tuple[Period, Period], customer: Customer
    ) -> Example | Message:
        if not (own := [each for each in read if is_own_use(each, customer.pk)]):
            return message("The customer has no reading of that month.")
        totals, quantity = [0, 0], Decimal(0)
        for each in own:
            for side, (row, sheet) in enumerate(zip(rows, self.sheets, strict=True)):
                if isinstance(figures := as_if(each, as_supply(row), sheet), Held):
                    return figures.reason
                totals[side] += figures.total
                quantity += figures.quantity * side  # counted once
        month, use = notation.month(self.mailing.run.month), use_text(quantity, self.unit)
        return Example(f"お客さまの{month}分のご使用量（{use}）", *totals)

    def _household(self, plan: Plan) -> Example | None:
        if (model := self._households().get(plan.contract_type)) is None or model.before is None:
            return None
        use = "・".join(filter(None, (str(model.size or ""), use_text(model.quantity, self.unit))))
        return Example(f"標準的なご家庭（{use}）", model.before, model.after)

    def _about(
        self,
        contract: Contract,
        customer: Customer,
        row: Period,
        signed_on: date | None,
        since: date,
    ) -> list[str]:
        table = self.change.new.contract_types.get(
            row.contract_type
        ) or self.change.old.contract_types.get(row.contract_type)
        plan = f"{table.name if table else row.contract_type} {row.size}"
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
