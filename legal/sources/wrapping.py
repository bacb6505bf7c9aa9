"""Joins lines that a page's edge has broken into the paragraphs that they were."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..itemising import TYPED_MARK
from ..marks import NUMERAL
from ..text import Line, line
from .source import LEADER

_HEADING = re.compile(
    rf"第\s*(?:{NUMERAL})\s*[編章節款条](?:\s*の\s*(?:{NUMERAL}))*(?:\s|$|[(（][^()（）]*[)）]$)"
    r"|[(（【][^()（）。]*[)）】]$|[附付]\s*則$|[・●○■□◆※]"
)
_GOES_ON = re.compile(r"\s*(?:の|に|を|および|及び|または|又は|から|まで|[、，。])")
_SLACK = 2.5  # characters that a line may fall short, since some cannot start one
_NEARLY_FULL = 0.8
_CENTRED = 8  # characters from the left: this is no indent


class Printed(NamedTuple):
    """A line on a page. Its ends are counted in characters from the left margin."""

    text: str
    left: float
    right: float
    is_apart: bool = False  # there is more space than usual above it


def rejoined(printed: Iterable[Printed | Line], width: float) -> Iterator[Line]:
    held: list[Printed] = []
    for each in printed:
        if held and not (isinstance(each, Printed) and _continues(held, each, width)):
            yield _paragraph(held)
            held = []
        if isinstance(each, Printed):
            held.append(each)
        else:
            yield each
    if held:
        yield _paragraph(held)


def _continues(held: list[Printed], this: Printed, width: float) -> bool:
    last = held[-1]
    if this.is_apart or LEADER.search(last.text[-40:]) or LEADER.search(this.text[-40:]):
        return False
    is_full, has_ended = (
        last.right >= width - _SLACK,
        last.text.endswith(("。", "｡", "。）", "。)")),
    )
    mark = TYPED_MARK.match(this.text) or _HEADING.match(this.text)
    if mark and not _GOES_ON.match(this.text, mark.end()):
        is_hanging = len(held) > 1 and abs(this.left - last.left) < 0.3
        return is_full and not has_ended and is_hanging
    if not has_ended:
        return is_full or last.right >= width * _NEARLY_FULL
    return last.right >= width - 1 and (len(held) == 1 or abs(this.left - last.left) < 0.3)


def _paragraph(held: list[Printed]) -> Line:
    indent = round(held[0].left)
    return line(joined(each.text for each in held), indent=indent if 0 < indent < _CENTRED else 0)


def joined(texts: Iterable[str]) -> str:
    """Only Latin words have a space between them."""
    return re.sub(r"(?<=[A-Za-z,.])\n(?=[A-Za-z])", " ", "\n".join(texts)).replace("\n", "")
