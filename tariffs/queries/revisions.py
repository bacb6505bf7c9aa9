from collections.abc import Iterator
from datetime import date, datetime
from functools import lru_cache

from django.db.models import Q

from audit.models import Action, Event
from audit.trail import Change
from tabular.messages import Refused, message

from .. import files
from ..areas import ELECTRICITY_AREAS
from ..differences import changes_between, flatten
from ..models import Revision, Terms
from ..rating import revisions as rating
from ..rating.validation import InvalidTariff, parse, parse_revision
from ..rating.values import Commodity
from ..rows import read_document


def content(revision: Revision) -> rating.Revision:
    """What the revision says. Raises `InvalidTariff` for a draft that is not valid yet."""
    if revision.published_at is None:
        return parse_revision(read_document(revision), Commodity(revision.terms.commodity))
    return _published_content(revision.pk, revision.published_at)


@lru_cache(maxsize=512)
def _published_content(pk: int, published_at: datetime) -> rating.Revision:
    # A published revision never changes, and checks added in later releases must not reject it.
    return parse(rating.Revision, read_document(Revision.objects.get(pk=pk)))


def valid_content(revision: Revision) -> rating.Revision | None:
    try:
        return content(revision)
    except InvalidTariff:
        return None


def terms_by_code(code: str) -> Terms:
    if (terms := Terms.objects.filter(code=code).first()) is None:
        raise Refused(message("There are no terms “{code}”.", code=code))
    return terms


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


def in_force(terms: Terms, day: date, known_at: datetime | None = None) -> Revision | None:
    """The revision legally in force on a day, as known now or at an earlier moment."""
    revisions = terms.revisions.published()
    if known_at is not None:
        not_yet_retired = Q(retired_at=None) | Q(retired_at__gt=known_at)
        revisions = terms.revisions.filter(not_yet_retired, published_at__lte=known_at)
    return revisions.filter(effective_date__lte=day).first()


def previous(revision: Revision) -> Revision | None:
    """The revision that this one amends: the last published before its date, or else a draft."""
    earlier = revision.terms.revisions.filter(effective_date__lt=revision.effective_date)
    earlier = earlier.exclude(pk=revision.supersedes_id or 0)
    return earlier.published().first() or earlier.open().first()


def changes_made(revision: Revision) -> list[Change]:
    """Against the revision that it corrects, or else the one that it amends."""
    document = read_document(revision)
    if revision.supersedes:
        return changes_between(read_document(revision.supersedes), document)
    base = previous(revision)
    return changes_between(files.carried_over(read_document(base)) if base else {}, document)


def carrying_old_figures(correction: Revision) -> Iterator[tuple[Revision, list[Change]]]:
    """Later revisions that still hold a figure which this correction mends."""
    if correction.supersedes is None:
        return
    mended = [
        change
        for change in changes_made(correction)
        if change["field"].partition(".")[0] not in (*files.NOT_CARRIED_OVER, "assumed")
    ]
    later = correction.terms.revisions.live().filter(effective_date__gt=correction.effective_date)
    for revision in later.order_by("effective_date", "id"):
        figures = dict(flatten(read_document(revision)))
        if carried := [each for each in mended if figures.get(each["field"]) == each["old"]]:
            yield revision, carried


def has_authored(revision: Revision, user_id: int | None) -> bool:
    """Whoever created, edited or submitted a revision is one of its authors."""
    actions = (Action.CREATED, Action.CHANGED, Action.SUBMITTED)
    events = Event.objects.filter(subject=revision.audit_subject, action__in=actions)
    return user_id is not None and events.filter(user_id=user_id).exists()


def as_file(terms: Terms, *, prefer_drafts: bool = False) -> files.TariffFile:
    """One revision a date: the published one, or the draft where there is none."""
    by_date: dict[date, Revision] = {}
    for revision in terms.revisions.live().order_by("effective_date"):
        if revision.effective_date not in by_date or revision.is_open == prefer_drafts:
            by_date[revision.effective_date] = revision
    header = {
        "format": "1",
        "terms": terms.code,
        "name": terms.name,
        "commodity": terms.commodity,
        "area": {"code": terms.area.code, "name": terms.area.name},
        "providers": [
            {
                "code": offer.provider.code,
                "name": offer.provider.name,
                "registration_number": offer.provider.registration_number,
                "note": offer.note,
            }
            for offer in terms.offers.select_related("provider")
        ],
    }
    if ELECTRICITY_AREAS.get(terms.area.code) == terms.area.name:
        header["area"] = terms.area.code
    return files.TariffFile(
        parse(files.Header, header), [content(each) for each in by_date.values()]
    )
