"""What a revision still owes to customers, and by when."""

from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet, TextField, Value
from django.db.models.functions import Concat

from customers.models import Supply
from customers.queries.supplies import supplies_from
from foundation.admin import MOST_COUNTED
from foundation.reach import within_reach
from tabular.messages import Message, message
from tariffs.documents.comparison import usual_counterpart
from tariffs.models import Revision
from tariffs.queries.revisions import fingerprint_of, valid_content
from tariffs.rating.months import ONE_DAY
from tariffs.rows import read_document

from ..models import Announcement, Letter, Mailing, Route, Stage
from .changes import Change


def fingerprint(revision: Revision) -> str:
    """Changes with the revision, and with the one that its letters compare it with."""
    earlier = usual_counterpart(revision)
    return fingerprint_of(
        revision, read_document(earlier) if earlier else {}, read_document(revision)
    )


def _untold(revision: Revision, stage: str) -> QuerySet[Supply]:
    """A letter counts for its own customer, once staff say that it went out.

    That nothing changes holds only for the plans and the revisions that were looked at.
    """
    supplies = supplies_from(revision.effective_date, revision.terms_id)
    mailings = dict(
        revision.mailings.filter(stage=stage, is_proof=False).values_list("pk", "fingerprint")
    )
    if not mailings:
        return supplies
    now = fingerprint(revision)
    pieces = Value("|"), OuterRef("contract_type"), Value(" "), OuterRef("options"), Value("|")
    needs_no_more = (
        Q(route=Route.POST, mailing__posted_on__isnull=False)
        | Q(route=Route.EMAIL, mailing__emailed_on__isnull=False)
        | Q(route=Route.LATER)
        | Q(
            route=Route.UNAFFECTED,
            mailing__in=[pk for pk, then in mailings.items() if then == now],
            plans__contains=Concat(*pieces, output_field=TextField()),
        )
    )
    own = {"contract": OuterRef("contract"), "customer": OuterRef("customer")}
    return supplies.filter(
        ~Exists(Letter.objects.filter(needs_no_more, mailing__in=mailings, **own))
    )


def contracts_for(mailing: Mailing) -> QuerySet[Supply]:
    supplies = supplies_from(mailing.effective_date, mailing.terms_id)
    if mailing.skips_told and mailing.revision:
        supplies = _untold(mailing.revision, mailing.stage)
    provider = mailing.run.provider_id
    return supplies.filter(contract__provider=provider) if provider else supplies


class Duty(NamedTuple):
    stage: Stage
    day: date  # the last for the letters before; the first for those after
    contracts: int  # still to be told, counted up to a limit
    is_due: bool
    mailings: list[Mailing]

    @property
    def has_more(self) -> bool:
        return self.contracts == MOST_COUNTED

    @property
    def late(self) -> list[date]:
        """The days on which letters that should have come before the change went out after it."""
        sent = (day for e in self.mailings for day in (e.posted_on, e.emailed_on) if day)
        return sorted({day for day in sent if self.stage == Stage.BEFORE and day > self.day})


def duties_of(revision: Revision, today: date) -> list[Duty]:
    duties, effective = [], revision.effective_date
    mailings = list(within_reach(revision.mailings.select_related("run", "terms")))
    for stage, day in ((Stage.BEFORE, effective - ONE_DAY), (Stage.AFTER, effective)):
        untold = within_reach(_untold(revision, stage)).values("contract").distinct()
        own = [each for each in mailings if each.stage == stage]
        duties.append(Duty(stage, day, untold[:MOST_COUNTED].count(), today >= effective, own))
    return duties


class Publicity(NamedTuple):
    announcement: Announcement | None
    last_day: date
    warning: Message | None
    is_too_late: bool = False


def publicity_of(revision: Revision, today: date) -> Publicity | None:
    """民法 548条の4: a change that is not to customers' benefit must be made public beforehand."""
    earlier = usual_counterpart(revision)
    old, new = earlier and valid_content(earlier), valid_content(revision)
    if not (old and new):
        return None
    announcement = Announcement.objects.filter(revision=revision).first()
    found = Publicity(announcement, revision.effective_date - ONE_DAY, None)
    if (announcement and announcement.day <= found.last_day) or Change(old, new).is_only_favourable:
        return found
    if announcement or today > found.last_day:
        warning = message(
            "This change may be to customers' disadvantage, and there is no record that it was "
            "made public before it takes effect on {day}. Such a change may have no effect.",
            day=revision.effective_date,
        )
        return found._replace(warning=warning, is_too_late=True)
    warning = message(
        "This change may be to customers' disadvantage. Make it public by {day}, and record that.",
        day=found.last_day,
    )
    return found._replace(warning=warning)
