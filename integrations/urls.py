from django.urls import path, re_path

from .api import (
    audit,
    bills,
    charges,
    errors,
    exceptions,
    feed,
    holds,
    quotes,
    readings,
    reference,
    runs,
    tariffs,
)

app_name = "api"
urlpatterns = [
    path("", reference.Root.as_view(), name="root"),
    path("docs/", reference.Page.as_view(), name="docs"),
    path("schema/", reference.Schema.as_view(), name="schema"),
    path("feed/", feed.Feed.as_view(), name="feed"),
    path("bills/", bills.Bills.as_view(), name="bills"),
    path("bills/<slug:number>/", bills.OneBill.as_view(), name="bill"),
    path("bills/<slug:number>/versions/", bills.Versions.as_view(), name="versions"),
    path("holds/", holds.Holds.as_view(), name="holds"),
    path("exceptions/", exceptions.Exceptions.as_view(), name="exceptions"),
    path("tariffs/", tariffs.Tariffs.as_view(), name="tariffs"),
    path("tariffs/<slug:code>/", tariffs.OneTariff.as_view(), name="tariff"),
    path("tariffs/<slug:code>/revision/", tariffs.RevisionInForce.as_view(), name="revision"),
    path("tariffs/<slug:code>/clauses/<str:key>/", tariffs.ClauseVersions.as_view(), name="clause"),
    path("unit-prices/", tariffs.UnitPrices.as_view(), name="unit-prices"),
    path("quotes/", quotes.Quotes.as_view(), name="quotes"),
    path("readings/", readings.Readings.as_view(), name="readings"),
    path("charges/", charges.Charges.as_view(), name="charges"),
    path("runs/", runs.Runs.as_view(), name="runs"),
    path("runs/<int:id>/", runs.OneRun.as_view(), name="run"),
    path("audit-events/", audit.Events.as_view(), name="audit-events"),
    re_path(r"^[\s\S]+/\Z", errors.no_such_route),
]
