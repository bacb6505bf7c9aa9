"""The figures as Markdown tables, a column for each size."""

from collections.abc import Iterator, Mapping
from statistics import median
from typing import Any

Figures = Mapping[str, Any]
# What was timed, what it stands beside, and the most that their ratio may be.
_WORK = (
    ("The yardstick: COPY of as many rows", "copy", None, ""),
    ("A run: read, price, store", "run", "copy", "4"),
    ("The next month's run, checked against the first", "next run", "copy", "4"),
    ("The same month again, nothing changed", "again", "run", "0.25"),
    ("Issuing", "issue", "run", "1.5"),
    ("Exporting CSV", "export csv", "run", "1.5"),
    ("Exporting JSON Lines", "export jsonl", "run", "1.5"),
    ("Simulating the largest terms", "simulate", "run", "1.5"),
    ("Importing the readings", "import", "run", "2"),
    ("Importing the contracts", "contracts", "run", ""),
    ("A corrected fuel price, to its corrections", "fuel price", "run", ""),
    ("One corrected reading, to its correction", "one reading", None, ""),
)


def report(by_size: Mapping[int, Figures]) -> Iterator[str]:
    def table(*headings: str) -> Iterator[str]:
        yield ""
        yield _row(*headings, *(f"{size:,}" for size in by_size))
        yield _row(*["---"] * len(headings), *["--:"] * len(by_size))

    columns = list(by_size.values())
    yield from table("Work", "Beside", "Limit")
    for title, name, beside, limit in _WORK:
        cells = (_timed(each["seconds"], name, beside) for each in columns)
        yield _row(
            title,
            {"copy": "COPY", "run": "the run"}.get(beside or "", ""),
            limit and f"{limit}×",
            *cells,
        )
    yield from table("Flagged drafts")
    for name in columns[0]["flagged"]:
        counts = ((each["flagged"][name], size) for size, each in by_size.items())
        yield _row(f"The {name}", *(f"{count:,} ({count / size:.3%})" for count, size in counts))
    yield from table("Storage")
    yield _row("Table bytes for an issued bill", *(f"{each['bytes']:,.0f}" for each in columns))
    yield from table("Peak memory")
    for name in columns[0]["megabytes"]:
        yield _row(f"A {name}", *_growth([each["megabytes"][name] for each in columns], "MB"))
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
