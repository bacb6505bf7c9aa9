"""Sets a clause's text in lines, with its marks, references and figures filled in."""

import re
from collections.abc import Callable, Iterator

from .citing import citations, cite
from .markup import SIGNS, Figure, ItemMark, Piece, Reference, Sign, indent_of, pieces_of
from .outline import Entry, Outline
from .text import RESERVED, Line, line

LOST = "〓"  # stands for what a draft's reference does not find
_BAR = "\ufdef"  # a typed | until the cells are cut, so that `{|}` is not taken for one

FigureWriter = Callable[[str], str]  # from a figure's name to its words


def set_lines(outline: Outline, entry: Entry, figure: FigureWriter) -> Iterator[Line]:
    cited = citations(outline, entry)

    def printed(piece: Piece, index: int) -> str:
        match piece:
            case Reference():
                _, target, context = next(cited)
                return cite(outline, target, piece.forms, context) if target else LOST
            case ItemMark():
                item = entry.items.starting.get(index)
                return LOST if item is None else "" if item.is_silent else str(item.mark)
            case Sign():
                return SIGNS[piece.name]
            case Figure():
                return figure(piece.name)
        return RESERVED.sub("", piece).replace("|", _BAR)

    for index, typed in enumerate(entry.lines):
        if body := "".join([printed(piece, index) for piece in pieces_of(typed)]).strip():
            is_row = re.fullmatch(f"{_BAR}.*{_BAR}.*{_BAR}", body, re.DOTALL)
            cells = [each.strip() for each in body[1:-1].split(_BAR)] if is_row else [body]
            yield line(*(each.replace(_BAR, "|") for each in cells), indent=indent_of(typed))
