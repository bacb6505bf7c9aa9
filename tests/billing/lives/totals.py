"""The sums and counts that are kept say what the bills and the feed say."""

import json
from collections import Counter
from decimal import Decimal

from django.utils import timezone

from billing.models import DayCount, FeedEntry, IssuedSum
from billing.operations.counting import count_month
from billing.operations.summing import sum_earlier_entries
from billing.queries.buckets import every_bucket
from billing.queries.month_counts import Counts, count_bucket
from tabular.dates import read_month

from .life import MONTHS


def summary(office, month, *options):
    return json.loads(office.run("summarize_month", month, "--format", "json", *options))


def check_totals_tie(books, office):
    in_feed = Counter()
    for month, amount in FeedEntry.objects.values_list("bill__month", "amount"):
        in_feed[f"{month:%Y-%m}"] += amount
    kept = {month: summary(office, month) for month in in_feed}
    for month, totals in kept.items():
        bills = [each for each in books.standing if each["month"] == month]
        lines = [line for each in bills for line in each["lines"]]
        assert totals["total"] - totals["moved"] == in_feed[month]
        for name, key in (("total", "owed"), ("tax", "owed_tax"), ("waived", "waived")):
            assert totals[name] == sum(each[key] for each in bills)
        for name, sign in (("levy", 1), ("subsidy", -1)):
            own = (Decimal(line["amount"]) for line in lines if line["kind"] == name)
            assert totals[name] == int(sign * sum(own))
        assert sum(row["bills"] for row in totals["rows"]) == sum(bool(e["lines"]) for e in bills)
    today = summary(office, f"{timezone.localdate():%Y-%m}", "--by", "issue")
    assert (today["total"], today["entries"]) == (in_feed.total(), FeedEntry.objects.count())

    IssuedSum.objects.all().delete()
    sum_earlier_entries()
    assert {month: summary(office, month) for month in in_feed} == kept


def check_counts_are_kept():
    """Whatever changed since the last look has outdated its bucket."""
    for month in map(read_month, MONTHS):
        count_month(month)
        for bucket in every_bucket():
            kept = DayCount.objects.filter(counted__month=month, counted__bucket=bucket)
            rows = kept.values_list("provider", "reading_day", *Counts._fields)
            assert {row[:2]: row[2:] for row in rows} == count_bucket(month, bucket)
