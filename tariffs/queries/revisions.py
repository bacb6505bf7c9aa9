"""Finding revisions, and what each says and changes."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import lru_cache

from django.db.models import Q, QuerySet

from audit import trail
from audit.models import Action, Event
from audit.trail import Change
from foundation.reach import is_limited, reaches, within_reach
from tabular.messages import Refused, message

from ..differences import changes_between
from ..files import carried_over
from ..models import Revision, Terms
from ..models.revisions import OPEN
from ..rating import revisions as rating
from ..rating.adjustments import Adjustment
from ..rating.validation import InvalidTariff, parse, parse_revision
from ..rating.values import Commodity, Problem
from ..rows import Document, read_document

# A revision cannot be parsed without a contract type; this one stands in until it has its own.
ANY_CONTRACT_TYPE: Document = {"contract_types": {"any": {"name": "any"}}}
_NO_CONTRACT_TYPE: Document = {"contract_types": {}}


def content(revision: Revision) -> rating.Revision:
    """What the revision says. Raises `InvalidTariff` for a draft that is not valid yet."""
    if revision.published_at is None:
        return parse_revision(read_document(revision), Commodity(revision.terms.commodity))
    return published_content(revision.pk, revision.published_at)


@lru_cache(maxsize=512)
def published_content(pk: int, published_at: datetime) -> rating.Revision:
    # A published revision never changes, and checks added in later releases must not reject it.
    revision = Revision.objects.select_related("terms").get(pk=pk)
    return parse(rating.Revision, read_document(revision), revision.terms.commodity)


def valid_content(revision: Revision) -> rating.Revision | None:
    try:
        return content(revision)
    except InvalidTariff:
        return None


def every_adjustment() -> Iterator[Adjustment]:
    """Of every valid revision, drafts and transitional measures included."""
    for tariff in filter(None, map(valid_content, Revision.objects.select_related("terms"))):
        yield from tariff.adjustments.values()
        for measure in tariff.transitional:
            yield from filter(None, measure.adjustments.values())


def problems_in(document: Document, terms: Terms) -> list[Problem]:
    """What keeps a draft that says this from being submitted."""
    try:
        parse_revision(document, Commodity(terms.commodity))
    except InvalidTariff as invalid:
        return invalid.problems
    return []


def content_so_far(document: Document, terms: Terms) -> rating.Revision | None:
    """An unfinished draft, to show and to refer to. It is not fit to price from."""
    try:
        parsed = parse(rating.Revision, ANY_CONTRACT_TYPE | document, terms.commodity)
    except InvalidTariff:
        return None
    return parsed if "contract_types" in document else parsed.model_copy(update=_NO_CONTRACT_TYPE)


def terms_by_code(code: str) -> Terms:
    if (terms := Terms.objects.filter(code=code).first()) is None:
        raise Refused(message("There are no terms “{code}”.", code=code))
    return terms


def binds_others(terms: Terms) -> bool:
    """Whether a provider beyond the acting user's reach sells under them."""
    return is_limited() and not all(map(reaches, terms.offers.values_list("provider", flat=True)))


def effective_on(terms: Terms, day: date) -> Revision:
    """The revision with that effective date: the one being drafted, or else the published one."""
    of_day = terms.revisions.filter(effective_date=day)
    if revision := of_day.open().first() or of_day.published().first():
        return revision
    dates = sorted({str(each.effective_date) for each in terms.revisions.live()})
    raise Refused(
        message(
            "{terms} has no revision effective on {day}. Its dates are: {dates}",
            terms=terms.code,
            day=day,
            dates=", ".join(dates),
        )
    )


def of_the_same_day(revision: Revision) -> QuerySet[Revision]:
    """Those of its providers' other documents that could share its notice."""
    documents = within_reach(Terms.objects.filter(offers__provider__offers__terms=revision.terms))
    others = Revision.objects.live().filter(terms__in=documents).exclude(terms=revision.terms)
    same_day = others.filter(effective_date=revision.effective_date).select_related("terms")
    return same_day.exclude(corrections__status__in=OPEN)


def in_force(terms: Terms, day: date, known_at: datetime | None = None) -> Revision | None:
    """The revision legally in force on a day, as known now or at an earlier moment."""
    revisions = terms.revisions.published()
    if known_at is not None:
        not_yet_retired = Q(retired_at=None) | Q(retired_at__gt=known_at)
        revisions = terms.revisions.filter(not_yet_retired, published_at__lte=known_at)
    return revisions.filter(effective_date__lte=day).first()


def previous(revision: Revision) -> Revision | None:
    """The revision that this one amends: the last published before its date, or else a draft."""
    return _last_before(revision.terms, revision.effective_date, besides=revision.supersedes_id)


def still_to_come(revision: Revision, month: date) -> Revision | None:
    """The published revision that this one starts from, if it begins after that billing month."""
    earlier = (
        revision.supersedes if revision.is_open and revision.supersedes else previous(revision)
    )
    is_to_come = earlier and not earlier.is_open and content(earlier).first_month > month
    return earlier if is_to_come else None


def _last_before(terms: Terms, day: date, besides: int | None = None) -> Revision | None:
    earlier = terms.revisions.filter(effective_date__lt=day).exclude(pk=besides or 0)
    return earlier.published().first() or earlier.open().first()


def starting_point(terms: Terms, day: date) -> Document:
    """What carries over to a new revision of that date."""
    revision = _last_before(terms, day)
    return carried_over(read_document(revision)) if revision else {}


def base_of(revision: Revision) -> Document:
    """The revision that it corrects, or else what carries over from the one that it amends."""
    if revision.supersedes:
        return read_document(revision.supersedes)
    return starting_point(revision.terms, revision.effective_date)


def changes_made(revision: Revision) -> list[Change]:
    return changes_between(base_of(revision), read_document(revision))


def fingerprint(revision: Revision) -> str:
    return fingerprint_of(revision, base_of(revision), read_document(revision))


def fingerprint_of(revision: Revision, base: Document, document: Document) -> str:
    """Changes with anything that an approver is shown: what it says, and what it said before."""
    return trail.fingerprint((revision.pk, base, document))


def events_of(revision: Revision) -> QuerySet[Event]:
    return Event.objects.filter(subject=revision.audit_subject)


def why(revision: Revision) -> str:
    """A correction keeps the reason that customers read; why it was made is in the trail."""
    started = events_of(revision).filter(action=Action.CREATED)
    event = started.first() if revision.supersedes_id else None
    return event.reason if event else revision.reason


def last_submitted(revision: Revision) -> Event | None:
    return events_of(revision).filter(action=Action.SUBMITTED).first()


def last_sent_back(revision: Revision) -> Event | None:
    return events_of(revision).filter(action=Action.SENT_BACK).first()


def has_authored(revision: Revision, user_id: int | None) -> bool:
    """Whoever created, edited or submitted it, or a change that was applied to it."""
    sources = Revision.objects.filter(applied_to__target=revision)
    events = Event.objects.filter(
        subject__in=[each.audit_subject for each in (revision, *sources)],
        action__in=(Action.CREATED, Action.CHANGED, Action.SUBMITTED),
    )
    return user_id is not None and events.filter(user_id=user_id).exists()
