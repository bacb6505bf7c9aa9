"""A rate table on its way to Excel and back."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from tabular.columns import Column
from tabular.messages import Message, message
from tabular.numbers import MONEY, read_decimal
from tabular.reading import open_table
from tabular.texts import read_code, read_name
from tabular.workbooks import Worksheet, workbook

from ..rating.rounding import plain
from .prices import Price
from .proposals import Draft, NewPrice, Proposal

_COLUMNS = (
    Column("terms", "約款", read_code),
    Column("owner", "契約種別", read_name, required=False),
    Column("label", "区分", read_name),
    Column("was", "出力時の単価", read_decimal, units=MONEY),
    Column("price", "新しい単価", read_decimal, units=MONEY),
    Column("path", "キー", read_name),
)


def write_rate_table(drafts: Sequence[Draft]) -> bytes:
    rows = [
        (draft.revision.terms.code, each.owner, each.label, each.figure, each.figure, each.path)
        for draft in drafts
        for each in draft.prices.values()
        if isinstance(each.figure, Decimal)
    ]
    return workbook({"料金表": Worksheet([each.japanese_name for each in _COLUMNS], rows)})


def read_rate_table(path: Path, drafts: Sequence[Draft]) -> Proposal:
    """Only what was changed in the file counts, so an old file undoes nobody's edit."""
    by_terms, changes = {each.revision.terms.code: each for each in drafts}, []
    given: dict[tuple[str, str], Decimal] = {}
    with open_table(path, _COLUMNS) as table:
        for row, (terms, _, label, was, figure, key) in table:
            price = by_terms[terms].prices.get(key) if terms in by_terms else None
            if given.get((terms, key), figure) != figure:
                table.reject_repeat(row, "price", figure, label)
            elif (terms, key) in given or figure == was or (price and price.figure == figure):
                pass
            elif cause := _misfit(price, label, was):
                table.reject(row, "price", figure, cause)
            elif price:
                changes.append(NewPrice(by_terms[terms], price, plain(figure)))
            given[terms, key] = figure
        return Proposal(changes, table.notes)


def _misfit(price: Price | None, label: str, was: Decimal) -> Message | None:
    if price is None or price.label != label:
        return message("No draft of this change has “{label}” under this key.", label=label)
    if price.figure != was:
        return message(
            "The draft's price is now {price}, and not {was}. Download the table again.",
            price=price.figure,
            was=was,
        )
    return None
