import json
from collections import Counter
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext

from foundation import commands
from foundation.language import say
from legal.outline import Entry
from legal.placing import SCHEDULES, SUPPLEMENT
from legal.provisions import HEADINGS, Kind
from legal.reading.understanding import Doubt, Reading, understood
from legal.sources import read_source
from tabular import limits
from tabular.messages import Message, Refused, message
from tariffs.operations.reading_terms import Proposal, make_draft, propose
from tariffs.queries.revisions import terms_by_code


class Command(commands.Command):
    help = "Show how terms in Word, PDF or text are understood, or make them a draft's clauses."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--json", action="store_true", help="report as one JSON object")
        parser.add_argument("--terms", metavar="CODE", help="make a draft of these terms")
        parser.add_argument("--effective", type=commands.date_argument, metavar="DATE")
        parser.add_argument("--reason", default="", help="default: the file's name")
        parser.add_argument(
            "--bind",
            action="store_true",
            help="bind each figure that can only be one of the tariff's",
        )

    def handle(self, *args: Any, file: Path, effective: date | None, **options: Any) -> None:
        code = options["terms"]
        if bool(code) != bool(effective) or (options["bind"] and not code):
            raise Refused(message("To make a draft, give both --terms and --effective."))
        with file.open("rb") as stream:
            source = read_source(stream.read(limits.DOCUMENT_BYTES + 1), file.name)
        done: list[Message] = []
        if effective:
            terms = terms_by_code(code)
            proposal = propose(source, terms, effective)
            taken = [e for e in proposal.bindings if e.was_bound or (options["bind"] and e.is_sure)]
            reason = options["reason"] or say(message("Read from {file}", file=file.name))
            make_draft(proposal, terms, effective, [(e.typed, e.paths[0]) for e in taken], reason)
            reading, doubts = proposal.reading, proposal.doubts()
            done = _outcome(proposal, {each.typed.name for each in taken}, effective)
        else:
            reading = understood(source)
            doubts = reading.doubts
        problems = [_said(reading, each) for each in doubts]
        if options["json"]:
            report = _report(reading) | {"problems": problems, "draft": [*map(say, done)]}
            self.stdout.write(json.dumps(report, ensure_ascii=False, indent=2))
        else:
            self.stdout.write("\n".join([*_listing(reading), *problems, *map(say, done)]))


def _said(reading: Reading, doubt: Doubt) -> str:
    place = doubt.key and reading.outline.entries[doubt.key].citation
    return f"{place}: {say(doubt.cause)}" if place else say(doubt.cause)


def _outcome(proposal: Proposal, taken: set[str], day: date) -> list[Message]:
    found = []
    for typed, paths, *_ in proposal.bindings:
        clause = proposal.reading.outline.entries[typed.key].citation
        values = {"clause": clause, "words": typed.words, "paths": ", ".join(paths)}
        found.append(
            message("{clause}: {words} is bound to {paths}.", **values)
            if typed.name in taken
            else message("{clause}: {words} could be bound to {paths}.", **values)
        )
    found += [
        message("{clause} is not in the file, so it is removed.", clause=e)
        for e in proposal.removed
    ]
    total, new = len(proposal.reading.outline.entries), len(proposal.added)
    made = message(
        "The draft of {day} has {total} clauses, {new} of them new.", day=day, total=total, new=new
    )
    return [*found, made]


def _section_of(entry: Entry) -> str:
    if entry.kind in HEADINGS:
        return "chapters" if entry.kind == Kind.CHAPTER else ""
    if entry.kind not in (Kind.ARTICLE, Kind.SCHEDULE):
        return ""
    return {SCHEDULES: "schedules", SUPPLEMENT: "supplements"}.get(entry.region, "articles")


def _report(reading: Reading) -> dict[str, Any]:
    entries = reading.outline.entries.values()
    report: dict[str, Any] = {
        name: [{"number": e.number, "title": e.title} for e in entries if _section_of(e) == name]
        for name in ("chapters", "articles", "supplements", "schedules")
    }
    return report | {"left_out": [each._asdict() for each in reading.left_out]}


def _listing(reading: Reading) -> list[str]:
    entries = reading.outline.entries.values()
    lines = ["  " * e.depth + f"{e.number} {e.title}".strip() for e in entries if e.citation]
    for (what, words), times in Counter(reading.left_out).items():
        said = say(message("Left out ({what}): {words}", what=gettext(what), words=words))
        lines.append(f"{said} (×{times})" if times > 1 else said)
    return lines
