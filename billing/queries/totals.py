"""A month's totals for accounting, from the sums that issuing keeps."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet, Sum, TextChoices
from django.utils.translation import gettext_lazy as _

from foundation.reach import within_reach
from tabular.messages import Refused, message
from tariffs.models import ContractType, Provider, Revision, Terms
from tariffs.rating.months import add_months, last_day, month_of, months_from

from ..models import FeedEntry, IssuedSum, Posting
from .postings import Amounts, added


class By(TextChoices):
    """Which month a feed entry counts in."""

    MONTH = "month", _("billing month")
    ISSUE = "issue", _("date of issue")


class Heading(NamedTuple):
    """All that the totals can be broken down by."""

    provider: str
    provider_name: str
    area: str
    area_name: str
    terms: str
    terms_name: str
    contract_type: str
    contract_type_name: str
    commodity: str
    tax_rate: Decimal
    month: date
    type: str
    issued_on: date


class Totals(NamedTuple):
    month: date
    by: str
    sums: Sequence[tuple[Heading, Amounts]]

    def grouped(self, *names: str) -> list[tuple[dict[str, Any], Amounts]]:
        groups = defaultdict(list)
        for heading, amounts in self.sums:
            groups[tuple(getattr(heading, name) for name in names)].append(amounts)
        return [(dict(zip(names, key, strict=True)), added(groups[key])) for key in sorted(groups)]

    @property
    def whole(self) -> Amounts:
        return added(amounts for _heading, amounts in self.sums)

    @property
    def moved(self) -> int:
        """What bills brought from other billing months, less what they took to them."""
        return int(added(own for each, own in self.sums if each.type == Posting.MOVE)["total"])

    @property
    def of_earlier_months(self) -> int:
        """Corrections and cancellations that were issued after their billing month had ended."""
        later = (Posting.CORRECTION, Posting.CANCELLATION)
        late = (own for e, own in self.sums if e.type in later and e.month < month_of(e.issued_on))
        return int(added(late)["total"])


def totals_of(month: date, provider_id: int | None = None, by: str = By.MONTH) -> Totals:
    if entries_unsummed():
        raise Refused(message("The upgrade has not summed the earlier bills. Run migrate again."))
    providers = Provider.objects.in_bulk()
    documents = Terms.objects.select_related("area").in_bulk()
    sums, names = [], _contract_type_names()
    rows = _sums(month, month, provider_id, by).values_list(
        "provider", "terms", "contract_type", "figures", *Heading._fields[-4:]
    )
    for provider_key, terms_key, code, figures, *rest in rows:
        provider, terms = providers[provider_key], documents[terms_key]
        seller = provider.code, provider.name, terms.area.code, terms.area.name
        plan = terms.code, terms.name, code, names.get((terms_key, code), code)
        heading = Heading._make((*seller, *plan, terms.commodity, *rest))
        sums.append((heading, {name: Decimal(figure) for name, figure in figures.items()}))
    return Totals(month, by, sums)


def _contract_type_names() -> dict[tuple[int, str], str]:
    """As the latest revision that has each calls it."""
    types = ContractType.objects.filter(revision__in=Revision.objects.published(), measure=None)
    rows = types.order_by("revision__effective_date").values_list("revision__terms", "key", "name")
    return {(terms, key): name for terms, key, name in rows if name}


def year_up_to(month: date, provider_id: int | None, by: str) -> dict[date, int]:
    """The totals of twelve months."""
    first = add_months(month, -11)
    totals = dict.fromkeys(months_from(first, month), 0)
    sums = _sums(first, month, provider_id, by).order_by().values_list(_DATE[by])
    for day, total in sums.annotate(Sum("total")):
        totals[month_of(day)] += total
    return totals


_DATE: dict[str, str] = {By.MONTH: "month", By.ISSUE: "issued_on"}


def _sums(first: date, last: date, provider_id: int | None, by: str) -> QuerySet[IssuedSum]:
    days = {f"{_DATE[by]}__range": (first, last if by == By.MONTH else last_day(last))}
    sums = within_reach(IssuedSum.objects.filter(**days))
    return sums.filter(provider=provider_id) if provider_id else sums


def entries_unsummed() -> int:
    """The last sequence number that no sum includes, or 0."""
    # The feed is read first: an entry that is committed after that comes with its sums.
    numbers = FeedEntry.objects.order_by("-pk").values_list("pk", flat=True)
    newest = numbers.first() or 0
    firsts = IssuedSum.objects.order_by("first_sequence").values_list("first_sequence", flat=True)
    lowest = firsts.first()
    return (numbers.filter(pk__lt=lowest).first() or 0) if lowest else newest
