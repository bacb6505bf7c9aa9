from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from foundation.language import say
from imports.kinds import KINDS
from imports.operations import attempt_imports
from tabular.messages import Message, Refused, message


class Command(commands.Command):
    help = "Import CSV, TSV or .xlsx tables, or grid operators' files, all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=KINDS, metavar="KIND", help=", ".join(KINDS))
        parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="check it and store nothing")
        parser.add_argument(
            "--again", action="store_true", help="apply it even if that undoes later changes"
        )

    def handle(
        self, *args: Any, kind: str, files: list[Path], dry_run: bool, **options: Any
    ) -> None:
        shows_progress = self.stderr.isatty()
        reports = attempt_imports(
            kind,
            [(file, file.name) for file in files],
            dry_run=dry_run,
            again=options["again"],
            progress=self._show_progress if shows_progress else None,
        )
        if shows_progress:
            self.stderr.write("\r\033[K", ending="")
        # One file's lines need no name before them.
        done = [(f if len(files) > 1 else None, r) for f, r in zip(files, reports, strict=True)]
        for file, report in done:
            for note in report.notes:
                self.warn(_about(file, note))
        if causes := [
            _about(file, cause)
            for file, report in zip(files, reports, strict=True)
            for cause in (report.refusal.causes if report.refusal else ())
        ]:
            raise Refused(*causes)
        for file, report in done:
            for warning in report.warnings:
                self.warn(_about(file, message("Warning: {warning}", warning=warning)))
            counts = message(
                "{new} new, {changed} changed, {unchanged} unchanged", **asdict(report.tally)
            )
            if dry_run:
                counts = message("{counts} (a dry run: nothing was stored)", counts=counts)
            self.stdout.write(say(_about(file, counts)))

    def _show_progress(self, fraction: float) -> None:
        self.stderr.write(f"\r[{'#' * int(fraction * 30):<30}] {fraction:.0%}", ending="")


def _about(file: Path | None, said: Message) -> Message:
    return message("{place}: {cause}", place=file, cause=said) if file else said
