"""The figures as Markdown tables, a column for each size."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from statistics import median
from typing import Any

Figures = Mapping[str, Any]
# What was timed, what it stands beside, and the most that their ratio may be.
_WORK = (
    ("The yardstick: COPY of as many rows", "copy", None, ""),
    ("A run: read, price, store", "run", "copy", "2.5"),
    ("The next month's run, checked against the first", "next run", "run", "1.3"),
    ("The same month again, nothing changed", "again", "run", "0.25"),
    ("Issuing", "issue", "copy", "1.5"),
    ("Exporting CSV", "export csv", "run", "1.5"),
    ("Exporting JSON Lines", "export jsonl", "run", "1.5"),
    ("Simulating the largest terms", "simulate", "run", "1.5"),
    ("Importing the readings", "import", "run", "2"),
    ("Importing as many corrected readings", "corrected", "import", "3"),
    ("Importing the contracts", "contracts", "run", ""),
    ("A corrected fuel price, to its corrections", "fuel price", "copy", "4"),
    ("One corrected reading, to its correction", "one reading", None, ""),
)
_HALF_HOURS = (
    ("The yardstick: COPY of as many day rows", "copy", None, ""),
    ("Importing a month of half hours", "import", "copy", "3"),
    ("Billing them on a market plan", "run", "copy", "1.5"),
)
_YEAR = (
    ("The first month's run", "run 0", None, ""),
    ("A run with one month stored", "run 1", "run 0", "1.3"),
    ("A run with twelve months stored", "run 12", "run 0", "1.3"),
)
_BESIDE = {
    None: "",
    "run 0": "the first",
    "copy": "COPY",
    "run": "the run",
    "import": "new readings",
}
BySize = Mapping[int, Figures]


def _table(by_size: BySize, *headings: str) -> Iterator[str]:
    yield ""
    yield _row(*headings, *(f"{size:,}" for size in by_size))
    yield _row(*["---"] * len(headings), *["--:"] * len(by_size))


def _times(by_size: BySize, work: Iterable[tuple[str, str, str | None, str]]) -> Iterator[str]:
    yield from _table(by_size, "Work", "Beside", "Limit")
    for title, name, beside, limit in work:
        cells = (_timed(each["seconds"], name, beside) for each in by_size.values())
        yield _row(title, _BESIDE[beside], limit and f"{limit}×", *cells)


def _memory(by_size: BySize) -> Iterator[str]:
    yield from _table(by_size, "Peak memory")
    for name in ("command", "worker"):
        yield _row(f"A {name}", *_growth([e["megabytes"][name] for e in by_size.values()], "MB"))


def of_a_year(by_size: BySize) -> Iterator[str]:
    yield from _times(by_size, _YEAR)
    yield from _memory(by_size)


def of_half_hours(by_size: BySize) -> Iterator[str]:
    yield from _times(by_size, _HALF_HOURS)
    yield from _memory(by_size)


def of_letters(by_size: BySize) -> Iterator[str]:
    yield from _table(by_size, "Letters")
    columns = by_size.values()
    yield _row("Pages", *(f"{each['pages']:,}" for each in columns))
    yield _row("Time", *(_timed(each["seconds"], "letters", None) for each in columns))
    yield _row("PDF volumes", *(f"{each['pdf'] / 2**20:,.0f} MB" for each in columns))
    yield from _memory(by_size)


def of_a_month(by_size: BySize) -> Iterator[str]:
    columns, table = list(by_size.values()), partial(_table, by_size)
    yield from _times(by_size, _WORK)
    yield from table("Flagged drafts")
    for name in columns[0]["flagged"]:
        counts = ((each["flagged"][name], size) for size, each in by_size.items())
        yield _row(f"The {name}", *(f"{count:,} ({count / size:.3%})" for count, size in counts))
    yield from table("Storage")
    yield _row("Table bytes for an issued bill", *(f"{each['bytes']:,.0f}" for each in columns))
    yield from _memory(by_size)
    yield from table("Page")
    for name in columns[0]["pages"]:
        yield _row(name, *_growth([each["pages"][name] * 1000 for each in columns], "ms"))
    yield ""
    if rates := [each["time_of_use"] for each in columns if each["time_of_use"]]:
        ours, theirs = map(median, zip(*rates, strict=True))
        yield (
            f"Time-of-use bills in memory: {ours:,.0f} a second, {ours / theirs:.1f}× "
            f"PySAM's {theirs:,.0f}."
        )
    else:
        yield "Install nrel-pysam to compare time-of-use bills with it."


def _timed(seconds: Mapping[str, float], name: str, beside: str | None) -> str:
    shown = f"{seconds[name]:.2f} s" if seconds[name] < 10 else f"{seconds[name]:.1f} s"
    return f"{shown} ({seconds[name] / seconds[beside]:.2f}×)" if beside else shown


def _growth(values: list[float], unit: str) -> list[str]:
    """Each beside the smallest size's."""
    first, *rest = values
    return [f"{first:.0f} {unit}", *(f"{each:.0f} {unit} ({each / first:.2f}×)" for each in rest)]


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"
