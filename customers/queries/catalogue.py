"""What may be contracted for: who offers which terms, in which types and sizes."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import cache
from typing import NamedTuple

from foundation.reach import within_reach
from tabular.intake import Fault
from tabular.messages import Message, message
from tariffs.models import Closure, Offer, Provider, Terms
from tariffs.queries.plans import PlanKey
from tariffs.queries.revisions import valid_content
from tariffs.rating.contract_types import ContractType
from tariffs.rating.months import ONE_DAY
from tariffs.rating.sizes import read_size
from tariffs.rating.values import Commodity

from ..rules import preceding
from .supplies import Period


class _Menu(NamedTuple):
    contract_types: dict[str, list[ContractType]]  # each as its revisions have it, latest first
    options: dict[str, str]  # their names, by code
    values: dict[str, str]  # their names, by code


class Catalogue:
    """Read lazily and kept, so make a new one for each piece of work. Drafts count."""

    def __init__(self) -> None:
        self.providers = {provider.pk: provider for provider in Provider.objects.all()}
        self.terms = {terms.pk: terms for terms in Terms.objects.all()}
        self._offers = set(Offer.objects.values_list("provider_id", "terms_id"))
        closures = Closure.objects.values_list("terms", "contract_type", "closed_from")
        self._closed_from: dict[PlanKey, date] = {row[:2]: row[2] for row in closures}
        self._menu = cache(self._read_menu)
        self.fault_in = cache(self._fault_in)
        self.unknown_options = cache(self._unknown_options)

    def offer_fault(self, provider_id: int, terms_id: int) -> Fault | None:
        if (provider_id, terms_id) in self._offers:
            return None
        provider = self.providers[provider_id]
        cause = message(
            "The provider “{provider}” does not offer the terms “{terms}”.",
            provider=provider.name,
            terms=self.terms[terms_id].name,
        )
        return Fault("provider", provider.code, cause)

    def has_plan(self, terms_id: int, contract_type: str) -> bool:
        return contract_type in self._menu(terms_id).contract_types

    def plans(self, commodity: str = "") -> dict[PlanKey, str]:
        """Those within reach, each under the name of its terms and its own."""
        return {
            (terms.pk, key): f"{tables[0].name}（{terms}）"
            for terms in within_reach(Terms.objects.all())
            if commodity in ("", terms.commodity)
            for key, tables in self._menu(terms.pk).contract_types.items()
        }

    def option_names(self, commodity: str = "") -> dict[str, str]:
        terms = dict.fromkeys(pk for pk, _ in self.plans(commodity))
        return {code: name for pk in terms for code, name in self._menu(pk).options.items()}

    def describe(self, period: Period) -> str:
        """Its plan, size and options, by their names."""
        menu = self._menu(period.terms_id)
        options = (menu.options.get(code, code) for code in period.options.split())
        return " ".join(filter(None, (self._type_name(period), period.size, *options)))

    def _type_name(self, period: Period) -> str:
        tables = self._menu(period.terms_id).contract_types.get(period.contract_type)
        return tables[0].name if tables else period.contract_type

    def is_closed(self, terms_id: int, contract_type: str, day: date) -> bool:
        return self._closed_from.get((terms_id, contract_type), date.max) <= day

    def closure_fault(
        self, period: Period, stored: Period | None, others: Iterable[Period]
    ) -> Fault | None:
        """A customer who is on a closed plan may stay, with another size or option."""
        if not self.is_closed(*period.plan, period.start_date):
            return None
        earlier = preceding(period.start_date, others)
        if earlier and earlier.end_date and earlier.end_date + ONE_DAY < period.start_date:
            earlier = None
        for own in filter(None, (stored, earlier)):
            if (own.plan, own.customer_id) == (period.plan, period.customer_id):
                return None
        cause = message(
            "The contract type “{key}” takes no new customers from {day}.",
            key=self._type_name(period),
            day=self._closed_from[period.plan],
        )
        return Fault("contract_type", period.contract_type, cause)

    def _fault_in(self, terms_id: int, contract_type: str, size: str) -> Fault | None:
        contract_types = self._menu(terms_id).contract_types
        if contract_type not in contract_types:
            cause = message(
                "The terms “{terms}” have no contract type “{key}”. They have: {keys}",
                terms=self.terms[terms_id].code,
                key=contract_type,
                keys=", ".join(sorted(contract_types)) or "–",
            )
            return Fault("contract_type", contract_type, cause)
        stated = read_size(size) if size else None
        is_gas = self.terms[terms_id].commodity == Commodity.GAS
        problems = [table.size_problem(stated, is_gas) for table in contract_types[contract_type]]
        return Fault("size", size, problems[0]) if problems[0] and all(problems) else None

    def _unknown_options(self, terms_id: int, options: str) -> list[Message]:
        return [
            message(
                "Nothing in the terms “{terms}” uses the option “{option}”, so it has no effect.",
                terms=self.terms[terms_id].code,
                option=option,
            )
            for option in options.split()
            if option not in self._menu(terms_id).options
        ]

    def values_of(self, terms_ids: Iterable[int]) -> dict[str, str]:
        return {code: name for pk in terms_ids for code, name in self._menu(pk).values.items()}

    def _read_menu(self, terms_id: int) -> _Menu:
        contract_types: dict[str, list[ContractType]] = defaultdict(list)
        options: dict[str, str] = {}
        values: dict[str, str] = {}
        for tariff in filter(None, map(valid_content, self.terms[terms_id].revisions.live())):
            values = {code: each.name for code, each in tariff.values.items()} | values
            for part in (tariff, *map(tariff.under, tariff.transitional)):
                for key, table in part.contract_types.items():
                    contract_types[key].append(table)
                options = part.option_names() | options
        return _Menu(dict(contract_types), options, values)
