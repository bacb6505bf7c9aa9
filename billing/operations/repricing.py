"""Brings the drafts and holds of some readings up to date with their inputs.

Call it with `Lock.INPUTS` shared and the readings' bucket locked.
"""

import json
from collections import Counter
from datetime import date

from audit.models import Event
from customers.queries.pricing import Billable
from foundation.bulk import insert_rows, newest_key
from tariffs.queries.rate_book import RateBook
from tariffs.rating.holds import Cause, Held
from tariffs.rating.rounding import ZERO

from ..lines import NO_LINES
from ..models import Outcome
from ..queries import staleness
from ..queries.causes import Causes
from ..queries.figures import Figures, figures_of
from ..queries.flags import flags_for, usual_totals
from . import versions
from .versions import Heading, Issuer, Standing, Version

_OUTCOME = (
    "reading_id",
    "month",
    "reading_version",
    "tariff_stamp",
    "daily_total",
    "hold_cause",
    "hold_reason",
)


def reprice(run_id: int, book: RateBook, billables: list[Billable]) -> Counter[str]:
    """Counts the drafts that are new or charge otherwise: billed, corrected and cancelled."""
    tally: Counter[str] = Counter()
    for month in sorted({each.reading.month for each in billables}):
        of_month = [each for each in billables if each.reading.month == month]
        tally += _Batch(run_id, book, month, of_month).save()
    return tally


def _with_outcomes(reading_ids: set[int]) -> set[int]:
    """Only these can have bills. In a new month there are none, and one range shows that."""
    near = Outcome.objects.filter(reading__id__range=(min(reading_ids), max(reading_ids)))
    return reading_ids.intersection(near.values_list("pk", flat=True))


class _Batch:
    def __init__(self, run_id: int, book: RateBook, month: date, billables: list[Billable]) -> None:
        self.run_id, self.book, self.month, self.billables = run_id, book, month, billables
        self.priced_before = _with_outcomes({each.reading_id for each in billables})
        self.stamps = staleness.Stamps(book, month)
        self.issued, self.drafts = versions.latest_versions(self.priced_before)
        self.usual = usual_totals({each.contract_id for each in billables}, month)
        self.last_event_id = newest_key(Event)
        self.causes = Causes(
            {each.contract_id for each in billables if each.reading_id in self.issued},
            min((each.standing.last_event_id for each in self.issued.values()), default=0),
        )
        self.issuers = {
            pk: Issuer(pk, each.code, each.name, each.registration_number)
            for pk, each in book.providers.items()
        }
        self.number_prefix = f"{month:%Y%m}"
        self.tally: Counter[str] = Counter()
        self.outdated: list[int] = []
        self.new_drafts: list[Version] = []

    def save(self) -> Counter[str]:
        terms = {supply.terms for each in self.billables for supply in each.supplies}
        versions.store_sheets(
            sheet for each in terms for sheet in self.book.sheets_for(each, self.month)
        )
        outcomes = [self._price(each) for each in self.billables]
        versions.replace_drafts(self.outdated, self.new_drafts)
        Outcome.objects.filter(reading__among=self.priced_before).delete()
        insert_rows(Outcome, _OUTCOME, outcomes)
        return self.tally

    def _price(self, billable: Billable) -> tuple[object, ...]:
        """Settle the reading's draft, and return its outcome."""
        start, end = billable.reading.start, billable.reading.end
        about = (billable.reading_id, self.month, billable.version)
        if billable.is_void:
            self._keep(billable, self._cancellation(billable))
            return *about, staleness.NO_TARIFF, None, "", ""
        terms, touched = staleness.terms_during(billable.supplies, start, end)
        result, stamp = figures_of(billable, self.book.sheets_for), self.stamps.of(touched)
        if isinstance(result, Held):
            is_outside = result.cause == Cause.OUTSIDE
            self._keep(billable, self._cancellation(billable) if is_outside else None)
            stamp = staleness.NEVER_FRESH if result.cause == Cause.FAULT else stamp
            return *about, stamp, None, result.cause.value, json.dumps(result.reason.to_json())
        self._keep(billable, self._draft(billable, result, self.book.terms[terms].code))
        return *about, stamp, result.total // ((end - start).days + 1), "", ""

    def _draft(self, billable: Billable, figures: Figures, terms_code: str) -> Version | None:
        key, (start, end) = billable.reading_id, billable.reading[:2]
        issued = self.issued.get(key)
        if issued and not issued.standing.is_cancellation and issued.figures.charges_as(figures):
            return None
        heading = Heading(
            self.month,
            start,
            end,
            billable.contract_number,
            billable.supply_point,
            billable.customer_code,
            billable.customer_name,
            terms_code,
        )
        usual, accepted = self.usual.get(billable.contract_id), issued.figures if issued else None
        flags = flags_for(figures, (start, end, self.month), usual, accepted)
        if issued:
            return self._after(issued, billable, heading, figures, flags)
        number = f"{self.number_prefix}-{key:08d}"
        standing = Standing(key, 1, number, False, None, flags, self.run_id, self.last_event_id)
        return Version(standing, heading, self.issuers[billable.provider_id], figures)

    def _cancellation(self, billable: Billable) -> Version | None:
        issued = self.issued.get(billable.reading_id)
        if issued is None or issued.standing.is_cancellation:
            return None
        nothing = issued.figures._replace(
            quantity=ZERO, lines=NO_LINES, inputs="", total=0, tax=0, late_total=None
        )
        return self._after(issued, billable, issued.heading, nothing, flags="")

    def _after(
        self, issued: Version, billable: Billable, heading: Heading, figures: Figures, flags: str
    ) -> Version:
        earlier, inputs = issued.standing, (issued.figures.inputs, figures.inputs)
        standing = Standing(
            reading_id=earlier.reading_id,
            version=earlier.version + 1,
            number=earlier.number,
            is_cancellation=not figures.inputs,
            previous_total=issued.figures.total,
            flags=flags,
            run_id=self.run_id,
            last_event_id=self.last_event_id,
            causes=self.causes.of(billable, *inputs, earlier.last_event_id),
        )
        if (billed := issued.heading).customer_code != heading.customer_code:
            # The contract has changed hands, and the difference belongs to whoever was billed.
            heading = heading._replace(
                customer_code=billed.customer_code, customer_name=billed.customer_name
            )
        return Version(standing, heading, self.issuers[billable.provider_id], figures)

    def _keep(self, billable: Billable, wanted: Version | None) -> None:
        """Make `wanted` the reading's draft."""
        draft = self.drafts.get(billable.reading_id)
        if wanted and draft and draft.figures.charges_as(wanted.figures):
            # The charge is the same, so the review that it has had still counts.
            reviewed = draft.standing
            kept = wanted.standing._replace(run_id=reviewed.run_id)
            if reviewed.released_by:
                kept = kept._replace(flags=reviewed.flags, released_by=reviewed.released_by)
            if wanted[1:] == draft[1:] and kept.flags == reviewed.flags:
                return
            wanted = wanted._replace(standing=kept)
        elif wanted:
            self.tally[_counted_as(wanted.standing)] += 1
        if draft:
            self.outdated.append(billable.reading_id)
        if wanted:
            self.new_drafts.append(wanted)


def _counted_as(standing: Standing) -> str:
    if standing.version == 1:
        return "billed"
    return "cancelled" if standing.is_cancellation else "corrected"
