"""draft → submitted → published; then superseded by a correction, or withdrawn."""

from collections.abc import Collection, Sequence

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from audit import trail
from audit.models import Action
from audit.trail import Change
from foundation import locks
from foundation.actors import current_actor
from tabular.messages import Refused, gettext_noop, message

from .. import signals
from ..models import Revision, Status, Terms
from ..queries import revisions as queries
from ..queries.obstacles import obstacles_in, stranded_by
from ..rating.months import add_months, month_of
from ..rating.periods import MONTH_LEEWAY
from ..rating.validation import InvalidTariff
from ..rows import read_document
from .drafts import require_draft, require_free_date, take_turn

WAYS_TO_APPROVAL = message(
    "An administrator can add a second user with the approver role. A company of one can set "
    "YAKKAN_SELF_APPROVAL=1, and then approve its own revisions with a reason."
)


@transaction.atomic
def submit(drafts: Sequence[Revision], comment: str = "") -> None:
    for draft in drafts:
        take_turn(draft)
        require_draft(draft)
        if queries.valid_content(draft) is None:
            raise Refused(message("{revision} has problems to mend first.", revision=draft))
        _require_publishable(draft)
        if not draft.reason:
            raise Refused(message("{revision} needs a reason.", revision=draft))
        _move(draft, Status.SUBMITTED, Action.SUBMITTED, comment)
        signals.submitted.send(sender=Revision, revision=draft)


@transaction.atomic
def send_back(revisions: Sequence[Revision], comment: str) -> None:
    for revision in revisions:
        _require_submitted(revision)
        _move(revision, Status.DRAFT, Action.SENT_BACK, _required(comment))


@transaction.atomic
def approve(
    revisions: Sequence[Revision],
    comment: str = "",
    *,
    seen: Collection[str] | None = None,
    accept_holds: bool = False,
) -> None:
    """`seen` holds the `queries.fingerprint` of each revision as the approver was shown it."""
    for revision in revisions:
        _require_submitted(revision)
        if seen is not None and queries.fingerprint(revision) not in seen:
            raise Refused(
                message(
                    "{revision} has changed since you looked at it. Read it again.",
                    revision=revision,
                )
            )
    actions = [_approval_of(revision, comment) for revision in revisions]
    for revision, action in zip(revisions, actions, strict=True):
        _publish(revision, action, comment, accept_holds)


def _approval_of(revision: Revision, comment: str) -> Action:
    if not queries.has_authored(revision, current_actor().user_id):
        return Action.PUBLISHED
    if not settings.SELF_APPROVAL:
        cause = message("You wrote {revision}, so someone else must approve it.", revision=revision)
        raise Refused(cause, WAYS_TO_APPROVAL)
    _required(comment)
    return Action.SELF_APPROVED


@transaction.atomic
def publish_without_approval(
    revision: Revision, comment: str, *, accept_holds: bool = False
) -> None:
    take_turn(revision)
    if not revision.is_open:
        raise Refused(message("{revision} is no longer a draft.", revision=revision))
    _publish(revision, Action.PUBLISHED_UNAPPROVED, comment, accept_holds)


@transaction.atomic
def withdraw(revision: Revision, reason: str) -> None:
    take_turn(revision)
    locks.hold(locks.Lock.INPUTS)
    if revision.status != Status.PUBLISHED:
        raise Refused(message("Only a published revision can be withdrawn."))
    _require_own(revision.terms)
    signals.withdrawing.send(sender=Revision, revision=revision)
    revision.retired_at = timezone.now()
    _move(revision, Status.WITHDRAWN, Action.WITHDRAWN, _required(reason))
    _announce(revision)


def _publish(revision: Revision, action: Action, comment: str, accept_holds: bool) -> None:
    locks.hold(locks.Lock.INPUTS)
    _require_own(revision.terms)
    _require_publishable(revision)
    if (stranded := stranded_by(revision)) and not accept_holds:
        advice = message(
            "Move them to another contract type first, or accept the holds: "
            "on the approval's page, or with --accept-holds."
        )
        raise Refused(*(each.cause for each in stranded), advice)
    now, changes = timezone.now(), queries.changes_made(revision)
    label = ["contracts", gettext_noop("accepted as held")]
    changes += [
        Change(field=f"held.{key}", label=[*label, key], old=None, new=str(count))
        for key, count in stranded
    ]
    if corrected := revision.supersedes:
        corrected.retired_at = now
        _move(corrected, Status.SUPERSEDED, Action.SUPERSEDED, comment)
        _announce(corrected)
    revision.status, revision.published_at = Status.PUBLISHED, now
    revision.approver = current_actor().name
    revision.save()
    trail.record(action, revision, changes, comment or queries.why(revision))
    _announce(revision)


def _require_own(terms: Terms) -> None:
    if queries.binds_others(terms):
        raise Refused(
            message(
                "{terms} also binds another provider, so this needs someone who reaches them all.",
                terms=terms,
            )
        )


def _require_publishable(revision: Revision) -> None:
    queries.content(revision)
    if problems := obstacles_in(revision, read_document(revision)):
        raise InvalidTariff(problems)
    if revision.supersedes and revision.supersedes.status != Status.PUBLISHED:
        raise Refused(message("The revision that this one corrects is no longer published."))
    require_free_date(
        revision.terms, revision.effective_date, own=revision, corrects=revision.supersedes
    )


def _require_submitted(revision: Revision) -> None:
    take_turn(revision)
    if revision.status != Status.SUBMITTED:
        raise Refused(message("{revision} is not awaiting approval.", revision=revision))


def _required(reason: str) -> str:
    if not reason.strip():
        raise Refused(message("Give a reason."))
    return reason


def _move(revision: Revision, status: Status, action: Action, comment: str) -> None:
    revision.status = status
    revision.save()
    trail.record(action, revision, reason=comment)


def _announce(revision: Revision) -> None:
    tariff = queries.content(revision)
    by_month = tariff.changeover.by == "billing_month"
    earliest = add_months(month_of(tariff.effective), -MONTH_LEEWAY)
    signals.announce_change(tariff.first_month if by_month else earliest)
