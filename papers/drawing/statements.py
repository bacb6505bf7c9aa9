"""A bill's statement, and the cover sheet of a customer who has several."""

from collections.abc import Sequence

from reportlab.lib.units import mm

from billing.queries.bill_texts import BillText, PastMonth, Row
from billing.queries.parties import contacts_of
from foundation.templatetags.yakkan import figure
from tariffs.documents import notation

from .sheet import BOTTOM, LEADING, LEFT, RIGHT, SMALLEST, TOP, WIDTH, Sheets, wrapped

_ROOM, _COLUMN, _FACT_LABEL = RIGHT - LEFT, 29 * mm, 34 * mm
_BARS, _SIZE = 15 * mm, 9


class _Paper:
    """Goes down one customer's page, and on to another when that is full."""

    def __init__(
        self, sheets: Sheets, text: BillText, title: str, issuer: Sequence[str], name: str
    ) -> None:
        self.sheets, self.name, self.first = sheets, name, sheets.pages
        sheets.address(text.addressee)
        self.y = sheets.issuer(issuer)
        sheets.text(WIDTH / 2, self.y, title, 15, align=0.5)
        self.y += 28

    def room_for(self, height: float) -> None:
        if self.y + height > BOTTOM:
            self.end()
            self.y = TOP

    def end(self) -> None:
        self.sheets.end_page(f"{self.name}　{self.sheets.pages - self.first + 1}")

    def amount(self, label: str, yen: int, below: str) -> None:
        self.sheets.box(LEFT, self.y, _ROOM, 44)
        self.sheets.text(LEFT + 12, self.y + (7 if below else 15), label, 12)
        self.sheets.text(LEFT + 12, self.y + 26, below, 10)
        self.sheets.text(RIGHT - 12, self.y + 11, f"{yen:,}円", 20, align=1)
        self.y += 54

    def facts(self, facts: Sequence[tuple[str, str]]) -> None:
        for label, value in facts:
            self.room_for(30)
            left = self.sheets.lines(LEFT, self.y, [label], _SIZE, _FACT_LABEL - 4)
            right = self.sheets.lines(
                LEFT + _FACT_LABEL, self.y, [value], _SIZE, _ROOM - _FACT_LABEL
            )
            self.y = max(left, right)

    def words(self, text: str) -> None:
        self.room_for(40)
        self.y = self.sheets.lines(LEFT, self.y + 8, [text], _SIZE, _ROOM)

    def table(self, header: Row, rows: Sequence[Row]) -> None:
        self.y += 8
        for row in (header, *rows):
            used = next(3 - at for at, cell in enumerate((*row[1:4], "-")) if cell)
            label = list(wrapped(row.label, _SIZE, _ROOM - used * _COLUMN))
            self.room_for(len(label) * _SIZE * LEADING + 3)
            if row.is_total:
                self.sheets.rule(self.y, 1)
            for at, cell in enumerate(row[1:4]):
                if cell:
                    self.sheets.text(RIGHT - (2 - at) * _COLUMN, self.y + 2, cell, _SIZE, align=1)
            self.y = self.sheets.lines(LEFT, self.y + 2, label, _SIZE, _ROOM)
            self.sheets.rule(self.y, 1 if row is header else 0.2)

    def past(self, months: Sequence[PastMonth], unit: str) -> None:
        self.room_for(_BARS + 70)
        self.words(f"過去12か月のご使用量（{unit}）とご請求額（円）")
        step, base = _ROOM / len(months), self.y + _BARS + 4
        most = max(each.quantity or 0 for each in months) or 1
        self.sheets.canvas.setFillGray(0.55)
        for at, each in enumerate(months):
            if height := float((each.quantity or 0) / most) * _BARS:
                self.sheets.box(
                    LEFT + (at + 0.25) * step, base - height, step / 2, height, filled=True
                )
        self.sheets.canvas.setFillGray(0)
        self.sheets.rule(base)
        for at, each in enumerate(months):
            cells = [
                f"{each.month:%y}年{each.month.month}月",
                figure(each.quantity),
                figure(each.total),
            ]
            size = min(SMALLEST, 2 * step / (1 + max(map(len, cells[1:]))) / 1.2)
            self.y = self.sheets.lines(LEFT + (at + 0.5) * step, base + 3, cells, size, _ROOM, 0.5)


def draw_statement(sheets: Sheets, text: BillText) -> None:
    bill = text.bill
    paper = _Paper(
        sheets, text, text.title, text.issuer, bill.public_number or bill.contract.number
    )
    due = f"お支払期限 {notation.day(text.due)}" if text.due else ""
    paper.amount(text.headline, text.payable, due)
    paper.facts(text.facts)
    if text.rows:
        paper.table(Row("内訳", "数量", "単価（円）", "金額（円）"), text.rows)
    if text.correction:
        paper.words(text.correction)
        paper.table(
            Row("区分", "税率", "税込金額（円）", "うち消費税等（円）"), text.correction_rows
        )
    if bill.reading_id:
        paper.past(text.past, bill.calculation.unit)
    if contacts := contacts_of(bill.provider)[bool(bill.provider.address) :]:
        paper.words(f"お問い合わせ先　{bill.provider.name}　{'　'.join(contacts)}")
    paper.end()


def draw_cover(sheets: Sheets, texts: Sequence[BillText]) -> None:
    bill, total = texts[0].bill, sum(each.payable for each in texts)
    issuer = [bill.provider.name, *contacts_of(bill.provider)]
    paper = _Paper(sheets, texts[0], "ご請求一覧", issuer, bill.customer.code)
    paper.amount(f"{notation.month(bill.month)}分 ご請求金額の合計（{len(texts)}件）", total, "")
    paper.facts([("お客さま番号", bill.customer.code)])
    rows = [
        Row(
            f"{own.contract.number}　{own.number}　{own.contract.site_address}".strip(),
            f"{figure(own.calculation.quantity)} {own.calculation.unit}",
            notation.day(each.due) if each.due else "取消" * own.is_cancellation,
            figure(each.payable),
        )
        for each in texts
        for own in [each.bill]
    ]
    header = Row("契約番号・請求書番号・ご使用場所", "ご使用量", "お支払期限", "金額（円）")
    paper.table(header, [*rows, Row("合計", amount=figure(total), is_total=True)])
    paper.words(
        "内訳と消費税等相当額は、同封の各請求書をご覧ください。この一覧は適格請求書ではありません。"
    )
    paper.end()
