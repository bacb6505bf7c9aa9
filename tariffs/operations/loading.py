"""Loading tariff files, all or nothing."""

import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from django.db import transaction

from audit import trail
from foundation import locks
from tabular import limits
from tabular.messages import Message, Refused, message

from .. import files
from ..models import Area, Offer, Provider, Revision, Status, Terms
from ..queries import revisions as queries
from ..queries.obstacles import carrying_old_figures, obstacles_in, stranded_by
from ..rating import revisions as rating
from ..rating.validation import InvalidTariff
from ..rows import read_document
from . import change_sets, drafts, workflow
from .providers import save_provider


@transaction.atomic
def load_files(
    paths: Sequence[Path], *, publish: bool, accept_holds: bool = False, carry: bool = False
) -> tuple[list[Message], list[Message]]:
    """What was done with each revision, and warnings."""
    drafts.take_turn()
    locks.hold(locks.Lock.INPUTS)
    report: list[Message] = []
    loaded: list[Revision] = []
    for path in paths:
        try:
            with path.open("rb") as stream:
                data = stream.read(limits.YAML_BYTES + 1)
            file = files.read_tariff_file(data)
            origin = f"{path.name} (SHA-256 {hashlib.sha256(data).hexdigest()})"
            terms = _save_header(file.header, origin)
            for content in file.revisions:
                revision, is_changed = _load_revision(terms, content, origin)
                if publish and revision.is_open:
                    workflow.publish_without_approval(revision, origin, accept_holds=accept_holds)
                    is_changed = True
                report.append(_outcome(revision, is_changed))
                loaded += [revision] if is_changed or carry else []
        except Refused as refusal:
            causes = (
                message("{place}: {cause}", place=path, cause=each) for each in refusal.causes
            )
            raise Refused(*causes) from None
    for source in loaded if carry else ():
        for later, _ in list(carrying_old_figures(source)):
            draft = change_sets.carry_forward(source, later)
            is_whole = draft not in dict(carrying_old_figures(source))
            if publish and is_whole and not later.is_open:
                workflow.publish_without_approval(draft, "", accept_holds=accept_holds)
            report.append(_outcome(draft, is_changed=True))
    return report, [warning for each in loaded for warning in _warnings(each)]


def _save_header(header: files.Header, origin: str) -> Terms:
    terms = Terms.objects.filter(code=header.terms).first() or Terms(
        code=header.terms, commodity=header.commodity
    )
    if terms.commodity != header.commodity:
        raise Refused(message("commodity: The commodity of stored terms cannot change."))
    terms.name, terms.area = header.name, _save_area(header.area, origin)
    trail.save(terms, origin)
    for listed in header.providers:
        provider = Provider.objects.filter(code=listed.code).first() or Provider(code=listed.code)
        provider.name = listed.name
        provider.registration_number = listed.registration_number or provider.registration_number
        provider.billing_from = listed.billing_from or provider.billing_from
        save_provider(provider, origin)
        offer = terms.offers.filter(provider=provider).first() or Offer(
            terms=terms, provider=provider
        )
        offer.note = listed.note
        trail.save(offer, origin)
    return terms


def _save_area(listed: str | files.NamedArea, origin: str) -> Area:
    if isinstance(listed, files.NamedArea):
        named = Area.objects.filter(code=listed.code).first() or Area(code=listed.code)
        named.name = listed.name
        trail.save(named, origin)
        return named
    if area := Area.objects.filter(code=listed).first():
        return area
    raise Refused(
        message("area: There is no area “{code}”. Give a new one a code and a name.", code=listed)
    )


def _load_revision(terms: Terms, content: rating.Revision, origin: str) -> tuple[Revision, bool]:
    """The revision that says this, and whether it was written now."""
    of_day = terms.revisions.filter(effective_date=content.effective)
    published, draft = of_day.published().first(), of_day.open().first()
    if published and queries.content(published) == content:
        return published, False
    if draft is None:
        base = (
            read_document(published)
            if published
            else queries.starting_point(terms, content.effective)
        )
        document = content.to_document()
        return drafts.create(terms, document, base=base, supersedes=published, reason=origin), True
    if queries.valid_content(draft) == content:
        return draft, False
    if draft.status == Status.SUBMITTED:
        workflow.send_back([draft], origin)
    drafts.rewrite(draft, content.to_document(), origin)
    return draft, True


def _outcome(revision: Revision, is_changed: bool) -> Message:
    if not is_changed:
        outcome = message("unchanged")
    elif revision.supersedes:
        outcome = (
            message("draft correction")
            if revision.is_open
            else message("published as a correction")
        )
    else:
        outcome = message("draft") if revision.is_open else message("published")
    return _about(revision, outcome)


def _about(revision: Revision, outcome: Message) -> Message:
    code, day = revision.terms.code, revision.effective_date
    return message("{terms} {day}: {outcome}", terms=code, day=day, outcome=outcome)


def _warnings(revision: Revision) -> Iterator[Message]:
    revision.refresh_from_db()
    if revision.is_open:
        obstacles = InvalidTariff(obstacles_in(revision, read_document(revision))).causes
        stranded = (each.cause for each in stranded_by(revision))
        yield from (_about(revision, cause) for cause in (*obstacles, *stranded))
    for later, changes in carrying_old_figures(revision):
        yield message(
            "The revision of {day} of {terms} still holds what that of {earlier} changes, and so "
            "undoes it: {fields}. To carry the change forward, load again with --carry-forward.",
            day=later.effective_date,
            terms=later.terms.code,
            earlier=revision.effective_date,
            fields=", ".join(change["field"] for change in changes),
        )
