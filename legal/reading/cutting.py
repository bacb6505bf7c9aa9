"""Cuts lines at their headings into clauses, whose numbers are still as they were typed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..markup import typed_as
from ..provisions import START, Kind, Numbering, Provision, style_of
from ..text import Line, line
from .headings import Heading


def cut(
    lines: Sequence[Line], headings: Sequence[Heading]
) -> tuple[dict[str, Provision], Numbering]:
    """Each is keyed by the line on which it starts."""
    numbering = _numbering(headings)
    provisions, last, shared = {}, START, ""
    if cover := lines[: headings[0].at if headings else None]:
        provisions[last := "0"] = Provision(_typed(cover), after=START, kind=Kind.NOTE.value)
    ends = [*(each.at for each in headings[1:]), len(lines)]
    for index, (each, end) in enumerate(zip(headings, ends, strict=False)):
        style = _style(each, numbering.narrow_tens)
        if each.kind == Kind.ANNEX:
            style = shared = _commonest(list(_held(headings, index)), Kind.ARTICLE)
        else:
            usual = (each.kind == Kind.ARTICLE and shared) or getattr(numbering, each.kind, "")
            style = "" if _agrees(each, style, usual) else style
        text = _typed(lines[each.end : end], each.rest)
        provisions[str(each.at)] = Provision(
            text, each.title, each.number, last, each.kind.value, style
        )
        last = str(each.at)
    return provisions, numbering


def _typed(lines: Sequence[Line], opening: str = "") -> str:
    """Indents count from the least, and the first line can have none."""
    least = min((each.indent for each in lines if not each.is_row), default=0)
    margin = least if opening or not lines else max(least, lines[0].indent)
    return "\n".join(
        typed_as(each._replace(indent=max(each.indent - margin, 0)), indent="  ")
        for each in ([line(opening), *lines] if opening else lines)
    )


def _held(headings: Sequence[Heading], index: int) -> Iterator[Heading]:
    for at in range(index + 1, len(headings)):
        if headings[at].kind == Kind.ANNEX:
            return
        yield headings[at]


def _style(heading: Heading, narrow_tens: bool = False) -> str:
    if heading.mark is None:
        return ""
    series = heading.mark.series
    if narrow_tens and series.first == "1" and heading.numbers[0] > 9:
        series = series._replace(first="１")
    caption = heading.caption if heading.title else ""
    style = caption + series.sample if heading.is_above else series.sample + caption
    return style if style_of(style) else ""


def _agrees(heading: Heading, style: str, usual: str) -> bool:
    own, house = style_of(style), style_of(usual)
    if own and house and not heading.title:
        return own.series == house.series
    return "".join(style.split()) == "".join(usual.split())


def _commonest(headings: Sequence[Heading], kind: Kind, narrow_tens: bool = False) -> str:
    own = [each for each in headings if each.kind == kind]
    styles = Counter(_style(each, narrow_tens) for each in [e for e in own if e.title] or own)
    return styles.most_common(1)[0][0] if styles else ""


def _numbering(headings: Sequence[Heading]) -> Numbering:
    body = list(_held(headings, -1))
    marks = [each.mark for each in body if each.kind == Kind.ARTICLE and each.mark]
    widths = Counter((each.numbers[0] > 9, each.series.first) for each in marks)
    narrow_tens = (
        widths[False, "１"] > widths[False, "1"] and widths[True, "1"] > widths[True, "１"]
    )
    return Numbering(
        _commonest(body, Kind.ARTICLE, narrow_tens),
        _commonest(body, Kind.CHAPTER, narrow_tens),
        _commonest(headings, Kind.SCHEDULE, narrow_tens),
        narrow_tens,
    )
