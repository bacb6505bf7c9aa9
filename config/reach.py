"""What a user who is limited to some providers may meet. A model that is not here is closed."""

from collections.abc import Callable
from typing import Any

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db.models import (
    BigIntegerField,
    Case,
    CharField,
    Exists,
    ExpressionWrapper,
    Model,
    OuterRef,
    Q,
    QuerySet,
    When,
)
from django.db.models.functions import Cast, Substr
from django.db.models.lookups import StartsWith

from audit.models import Event
from billing import models as billing
from customers import models as customers
from foundation import reach
from foundation.actors import current_actor
from foundation.reach import Providers
from imports.models import Upload
from papers import models as papers
from tariffs import models as tariffs

Rule = Callable[[Providers], Q]

# Published figures and names, which belong to no provider.
_PRICES = (tariffs.FuelPrice, tariffs.MonthlyPrice, tariffs.SpotPrice, tariffs.TradeStatistic)
_SHARED = (tariffs.Area, *_PRICES)


def _by(path: str) -> Rule:
    return lambda providers: Q(**{f"{path}__in": providers})


def _offered(path: str) -> Rule:
    offers = tariffs.Offer.objects.values("terms")
    return lambda providers: Q(**{f"{path}__in": offers.filter(provider__in=providers)})


def _supplied(providers: Providers) -> Q:
    supplies = customers.Supply.objects.filter(contract__provider__in=providers)
    return Q(Exists(supplies.filter(customer=OuterRef("pk"))))


def _runs(providers: Providers) -> Q:
    """Drafts that are chosen from a list make a run that names no provider."""
    own = Q(kind=billing.Kind.ISSUING, month=None, started_by=current_actor().name)
    return Q(provider__in=providers) | own


def _events(providers: Providers) -> Q:
    terms = reach.within_reach(tariffs.Terms.objects.all())
    about_terms = Q(parent__in=[each.audit_parent for each in terms])
    shared = Q(kind__in=[model._meta.label_lower for model in _SHARED])
    found = Q(user_id=current_actor().user_id) | about_terms | shared
    found |= _naming("parent", customers.Contract.objects.all())
    for model in (customers.Customer, tariffs.Provider, billing.Run, papers.Mailing):
        found |= _naming("subject", model.objects.all())
    return found


def _naming(column: str, rows: QuerySet[Any]) -> Q:
    """Events whose column is `model:KEY` of a row within reach."""
    prefix = f"{rows.model._meta.model_name}:"
    text = ExpressionWrapper(OuterRef(column), CharField())
    # PostgreSQL may test in any order, and only CASE keeps other text from being cast.
    key = Case(
        When(StartsWith(text, prefix), then=Cast(Substr(text, len(prefix) + 1), BigIntegerField()))
    )
    return Q(Exists(reach.within_reach(rows).filter(pk=key)), **{f"{column}__startswith": prefix})


_OF_A_CONTRACT = (
    *(customers.Supply, customers.Reading, customers.IntervalDay),
    *(customers.ContractValue, customers.OneOff, customers.PastDemand),
    *(billing.Draft, billing.Acceptance, billing.Impact, billing.MovedContract),
)
_OF_A_PROVIDER = (
    *(customers.Contract, tariffs.HouseStyle, papers.Volume),
    *(billing.Bill, billing.FeedEntry, billing.BillingException),
    *(billing.IssuedSum, billing.DayCount, billing.Reconciliation),
)
_OF_TERMS = (tariffs.Revision, tariffs.Offer, tariffs.Closure)
_OF_A_REVISION = (
    tariffs.Adjustment,
    tariffs.ContractType,
    tariffs.Clause,
    tariffs.Measure,
    papers.Announcement,
)
RULES: dict[type[Model], Rule] = {
    **dict.fromkeys(_SHARED, lambda providers: Q()),
    **dict.fromkeys(_OF_A_CONTRACT, _by("contract__provider")),
    **dict.fromkeys(_OF_A_PROVIDER, _by("provider")),
    **dict.fromkeys(_OF_TERMS, _offered("terms")),
    **dict.fromkeys(_OF_A_REVISION, _offered("revision__terms")),
    tariffs.Provider: _by("pk"),
    tariffs.Terms: _offered("pk"),
    customers.Customer: _supplied,
    billing.Run: _runs,
    papers.Mailing: _by("run__provider"),
    papers.Letter: _by("contract__provider"),
    billing.Move: _by("run__provider"),
    billing.Difference: _by("reconciliation__provider"),
    Upload: lambda providers: Q(user_id=current_actor().user_id),
    Event: _events,
}


class Backend:
    """Takes from a limited user every permission on a closed model, such as users and tokens."""

    def authenticate(self, request: Any, **credentials: Any) -> None:
        return None

    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        if reach.is_limited():
            label, _, codename = perm.partition(".")
            model = apps.all_models[label].get(codename.partition("_")[2])
            if model is None or reach.is_closed(model):
                raise PermissionDenied
        return False
