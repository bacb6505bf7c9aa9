"""Which of the lines that look like headings are headings, judged by how they count."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..marks import Numbers, following, plainly
from ..provisions import HEADINGS, SUPPLEMENTS, TITLE, Kind
from .headings import Heading

_LONGEST_JUMP = 10


def chosen(candidates: Sequence[Heading]) -> list[Heading]:
    found: list[Heading] = []
    for opening, inside in _regions(candidates):
        found += [opening] if opening else []
        if not (opening and opening.kind == Kind.SCHEDULE):  # what it holds is its text
            articles = _articles([each for each in inside if each.kind == Kind.ARTICLE])
            found += articles + _divisions(inside, articles)
    return sorted(found)


def _regions(candidates: Sequence[Heading]) -> list[tuple[Heading | None, list[Heading]]]:
    """The body, then each 附則 and 別表."""
    regions: list[tuple[Heading | None, list[Heading]]] = [(None, [])]
    to_come = [each for each in reversed(candidates) if each.kind == Kind.ARTICLE]
    last = None  # article of this region
    for index, each in enumerate(candidates):
        if each.kind not in (Kind.ANNEX, Kind.SCHEDULE):
            regions[-1][1].append(each)
            last = to_come.pop() if each.kind == Kind.ARTICLE else last
        elif regions[0][1] and not (last and to_come and _interrupts(each, last, to_come[-1])):
            regions.append((_as_holder(each, candidates[index + 1 : index + 2]), []))
            last = None
        elif not to_come:
            regions.append((each, []))
    return regions


def _interrupts(heading: Heading, before: Heading, after: Heading) -> bool:
    """Whether the articles count on past it, so that it only stands in the text of one."""
    if plainly(heading.title).startswith(SUPPLEMENTS):
        return False
    return _family(before) == _family(after) and _follows(before.numbers, after.numbers)


def _as_holder(heading: Heading, ahead: Sequence[Heading]) -> Heading:
    """A 別紙 may hold a 別表, or articles of its own."""
    holds = any(each.number.startswith("別表") or each.is_labelled for each in ahead)
    if not (heading.number.startswith("別紙") and holds):
        return heading
    title = heading.number + heading.caption.replace(TITLE, heading.title)
    return Heading(heading.at, Kind.ANNEX, title=title, rest=heading.rest)


def _family(heading: Heading) -> str:
    return heading.mark.series.family if heading.mark else ""


def _follows(last: Numbers, numbers: Numbers) -> bool:
    return numbers == following(last, len(numbers) - 1)


def _articles(candidates: list[Heading]) -> list[Heading]:
    families = defaultdict(list)
    for each in candidates:
        if not each.is_labelled:
            families[_family(each)].append(each)
    labelled = list(_labelled([each for each in candidates if each.is_labelled]))
    bare = max((list(_counted(each)) for each in families.values()), key=len, default=[])
    if labelled and (labelled[0].numbers == (1,) or len(labelled) >= len(bare)):
        return labelled
    return bare


def _labelled(candidates: list[Heading]) -> Iterator[Heading]:
    """第N条 with a caption is a heading even out of turn, unless the count goes on past it."""
    last: Numbers = ()
    for index, each in enumerate(candidates):
        ahead = candidates[index + 1 : index + 2]
        is_aside = any(_follows(last, e.numbers) for e in ahead) and each.numbers != last
        is_in_turn = _follows(last, each.numbers)
        if is_in_turn or (not is_aside and (each.title or each.numbers > last)):
            last = each.numbers
            yield each


def _counted(candidates: list[Heading]) -> Iterator[Heading]:
    """A bare number must go on from the last. A new 1 starts a list inside an article."""
    last: Numbers = ()
    inner: Numbers = ()
    latest = {each.numbers: each.at for each in candidates}
    for index, each in enumerate(candidates):
        is_next = _follows(last, each.numbers)
        ahead = [e.numbers for e in candidates[index + 1 : index + 2]]
        if inner and _follows(inner, each.numbers) and (not is_next or _recurs(candidates, index)):
            inner = each.numbers
        elif is_next or (
            last
            and last <= each.numbers <= (last[0] + _LONGEST_JUMP,)
            and each.numbers != (1,)
            and (latest.get(following(last), 0) < each.at or ahead == [following(each.numbers)])
        ):
            last, inner = each.numbers, ()
            yield each
        elif each.numbers == (1,):
            inner = (1,)


def _recurs(candidates: list[Heading], index: int) -> bool:
    """Whether its number comes again where the list that it continues ends."""
    own = last = candidates[index].numbers
    for each in candidates[index + 1 : index + 1 + _LONGEST_JUMP]:
        if not _follows(last, each.numbers):
            return each.numbers == own
        last = each.numbers
    return False


def _divisions(candidates: list[Heading], articles: list[Heading]) -> list[Heading]:
    """Ⅰ also numbers items, so it is a chapter only in turn and directly above an article."""
    divisions = [each for each in candidates if each.kind in HEADINGS]
    labelled = [each for each in divisions if each.is_labelled]
    if any(each.kind == Kind.CHAPTER for each in labelled):
        return labelled
    starts = {each.at for each in (*articles, *labelled)}
    roman = [each for each in divisions if not each.is_labelled]
    if not (roman and articles):
        return labelled
    opens = roman[0].at < articles[0].at
    return labelled + [e for e in roman if e.end in starts or (opens and e is roman[0])]
