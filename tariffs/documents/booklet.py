"""The whole terms, as one revision has them."""

from typing import NamedTuple

from legal.provisions import Kind

from ..models import Revision
from ..queries import revisions as queries
from . import notation
from .clauses import PrintedClause, clauses_of
from .gas_form import in_gas_form
from .paragraphs import Paragraph, house_style, providers_of, standing_of

CONTENTS = "目次"
_FEWEST_LISTED = 12  # fewer clauses need no contents


class Booklet(NamedTuple):
    title: str
    author: str
    standing: str
    opening: list[Paragraph]
    cover: PrintedClause | None  # the document's own first words, in place of `opening`
    clauses: list[PrintedClause]
    file_stem: str

    @property
    def contents(self) -> list[PrintedClause]:
        listed = [each for each in self.clauses if each.citation]
        return listed if len(listed) >= _FEWEST_LISTED else []

    @property
    def text(self) -> str:
        lines = [each.text for each in self.opening]
        for clause in filter(None, (self.cover, *self.clauses)):
            lines += ["", *filter(None, [clause.heading]), *map(str, clause.body)]
        return "\n".join(lines).lstrip("\n") + "\n"


def booklet_of(revision: Revision) -> Booklet:
    """Refuses a draft that is not valid yet."""
    content, terms, standing = queries.content(revision), revision.terms, standing_of(revision)
    with notation.calendar(has_eras=house_style(terms).has_eras):
        clauses, day = in_gas_form(clauses_of(content), content), notation.day(content.effective)
    author, title, cover = providers_of([terms]), terms.name + standing, None
    opening = [
        Paragraph(title, "title"),
        Paragraph(f"{day}実施", "right"),
        Paragraph(author, "right"),
    ]
    first = clauses[0].entry if clauses and content.layout.is_whole else None
    if first and first.kind == Kind.NOTE and not first.title:
        cover, opening = clauses.pop(0), []
    if content.assumed:
        opening.append(Paragraph(f"※ 仮定を含む内容：{content.assumed}", "note"))
    stem = f"{terms.code}-{revision.effective_date}-terms"
    return Booklet(title, author, standing, opening, cover, clauses, stem)
