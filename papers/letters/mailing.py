"""Starting the letters, recording that they went out, and their lists."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from audit import trail
from billing.exports.estimates import with_notes
from billing.models import Kind, Run, State
from billing.operations.runs import start
from foundation.reach import within_reach
from tabular.messages import Refused, message
from tariffs.documents.comparison import usual_counterpart
from tariffs.models import Revision
from tariffs.queries.revisions import content

from ..models import Mailing, Route, Stage
from ..volumes import Tables
from .duties import fingerprint
from .wording import USUAL_WORDS

_PARTIES = {"contract": "contract__number", "customer": "customer__code", "name": "name"}
_PRINTED = {"file": "volume__name", **{name: name for name in ("page", "pages", "before", "after")}}
RECIPIENTS = {
    **_PARTIES,
    "status": "route",
    **{name: name for name in ("form", "postal_code", "address", "email")},
    **_PRINTED,
}


def last_words(revision: Revision, stage: str) -> str:
    last = within_reach(revision.mailings.filter(stage=stage)).first()
    return last.covering_words if last else USUAL_WORDS[stage]


@transaction.atomic
def start_mailing(
    mailing: Mailing, revision: Revision, month: date, provider_id: int | None
) -> Run:
    """`mailing` is unsaved, and has what staff chose."""
    if revision.retired_at:
        raise Refused(message("{revision} is no longer published.", revision=revision))
    if (earlier := usual_counterpart(revision)) is None:
        raise Refused(message("{revision} is the first, so it changes nothing.", revision=revision))
    for each in (earlier, revision):
        content(each)  # refuses an unfinished draft
    mailing.run = start(Kind.LETTERS, month, provider_id=provider_id)
    mailing.revision, mailing.terms = revision, revision.terms
    mailing.effective_date, mailing.is_proof = revision.effective_date, revision.is_open
    mailing.fingerprint = fingerprint(revision)
    trail.save(mailing)
    return mailing.run


def check_sending(mailing: Mailing, day: date) -> None:
    if mailing.is_proof:
        raise Refused(
            message("These are proofs of a draft. Write them again once it is published.")
        )
    if mailing.run.state != State.DONE:
        raise Refused(message("The letters have not all been written."))
    if not timezone.localdate(mailing.run.started_at) <= day <= timezone.localdate():
        raise Refused(message("Give a day from when they were written up to today."))
    if mailing.stage == Stage.AFTER and day < mailing.effective_date:
        cause = message(
            "These say that the change has been made, so they cannot go out before {day}.",
            day=mailing.effective_date,
        )
        raise Refused(cause)


def tables_of(mailing: Mailing) -> Tables:
    letters = mailing.letters.all()
    by_email = {"email": "email", **_PARTIES, **_PRINTED}
    return {
        "recipients.csv": with_notes(letters, RECIPIENTS),
        "email.csv": with_notes(letters.filter(route=Route.EMAIL), by_email),
    }
