"""Standard wording as gas terms set it out on paper. The API keeps the plain form."""

from legal.placing import BODY, SUPPLEMENT
from legal.text import Line, line

from ..rating.revisions import Revision
from .clauses import PrintedClause, end_of_region


def in_gas_form(clauses: list[PrintedClause], content: Revision) -> list[PrintedClause]:
    """The 付則 is numbered and comes before the 別表, unless the terms have one of their own."""
    if not content.is_gas:
        return clauses
    clauses = [
        each._replace(lines=tuple(map(_stacked, each.lines))) if each.is_standard else each
        for each in clauses
    ]
    supplement = [each for each in clauses if each.region == SUPPLEMENT]
    if not all(each.is_standard for each in supplement):
        return clauses
    rest = [each for each in clauses if each.region != SUPPLEMENT]
    end = end_of_region(rest, BODY)
    rest[end:end] = [e._replace(number=f"{e.number}{n}") for n, e in enumerate(supplement, 1)]
    return rest


def _stacked(row: Line) -> Line:
    """A price with tax stands over the same without."""
    if [each[-4:] for each in row.texts[1:]] != ["（税込）", "（税抜）"]:
        return row
    return line(row.texts[0], "\n".join(row.texts[1:]), indent=row.indent)
