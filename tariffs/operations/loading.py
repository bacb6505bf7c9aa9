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
from ..rating import revisions as rating
from ..rows import read_document
from . import drafts, workflow
from .providers import save_provider


@transaction.atomic
def load_files(paths: Sequence[Path], *, publish: bool) -> tuple[list[Message], list[Message]]:
    """What was done with each revision, and warnings."""
    drafts.take_turn()
    locks.hold(locks.Lock.INPUTS)
    report: list[Message] = []
    corrections: list[Revision] = []
    for path in paths:
        try:
            with path.open("rb") as stream:
                data = stream.read(limits.YAML_BYTES + 1)
            file = files.read_tariff_file(data)
            origin = f"{path.name} (SHA-256 {hashlib.sha256(data).hexdigest()})"
            terms = _save_header(file.header, origin)
            for content in file.revisions:
                revision, outcome = _load_revision(terms, content, origin, publish)
                report.append(
                    message(
                        "{terms} {day}: {outcome}",
                        terms=terms.code,
                        day=content.effective,
                        outcome=outcome,
                    )
                )
                corrections += [revision] if revision and revision.supersedes else []
        except Refused as refusal:
            causes = (
                message("{place}: {cause}", place=path, cause=each) for each in refusal.causes
            )
            raise Refused(*causes) from None
    return report, [warning for each in corrections for warning in _carried_warnings(each)]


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


def _load_revision(
    terms: Terms, content: rating.Revision, origin: str, publish: bool
) -> tuple[Revision | None, Message]:
    of_day = terms.revisions.filter(effective_date=content.effective)
    published, draft = of_day.published().first(), of_day.open().first()
    if published and queries.content(published) == content:
        return None, message("unchanged")
    if draft is None:
        base = (
            read_document(published)
            if published
            else queries.starting_point(terms, content.effective)
        )
        draft = drafts.create(
            terms, content.to_document(), base=base, supersedes=published, reason=origin
        )
    elif queries.valid_content(draft) != content:
        if draft.status == Status.SUBMITTED:
            workflow.send_back([draft], origin)
        drafts.rewrite(draft, content.to_document(), origin)
    elif not publish:
        return None, message("unchanged")
    if not publish:
        return draft, message("draft correction") if published else message("draft")
    workflow.publish_without_approval(draft, origin)
    return draft, message("published as a correction") if published else message("published")


def _carried_warnings(correction: Revision) -> Iterator[Message]:
    for later, changes in queries.carrying_old_figures(correction):
        yield message(
            "The revision of {day} of {terms} still holds what was corrected: {fields}",
            day=later.effective_date,
            terms=later.terms.code,
            fields=", ".join(change["field"] for change in changes),
        )
