from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from foundation.language import say
from imports.kinds import KINDS
from imports.operations import attempt_import
from tabular.messages import Refused, message


class Command(commands.Command):
    help = "Import a CSV, TSV or .xlsx table, all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=KINDS, metavar="KIND", help=", ".join(KINDS))
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="check it and store nothing")
        parser.add_argument(
            "--again", action="store_true", help="apply it even if that undoes later changes"
        )

    def handle(self, *args: Any, kind: str, file: Path, dry_run: bool, **options: Any) -> None:
        shows_progress = self.stderr.isatty()
        progress = self._show_progress if shows_progress else None
        report = attempt_import(
            kind, file, dry_run=dry_run, again=options["again"], progress=progress
        )
        if shows_progress:
            self.stderr.write("\r\033[K", ending="")
        for note in report.notes:
            self.warn(note)
        if report.refusal:
            causes = report.refusal.causes
            raise Refused(*(message("{place}: {cause}", place=file, cause=each) for each in causes))
        for warning in report.warnings:
            self.warn(message("Warning: {warning}", warning=warning))
        counts = message(
            "{new} new, {changed} changed, {unchanged} unchanged", **asdict(report.tally)
        )
        if dry_run:
            counts = message("{counts} (a dry run: nothing was stored)", counts=counts)
        self.stdout.write(say(counts))

    def _show_progress(self, fraction: float) -> None:
        self.stderr.write(f"\r[{'#' * int(fraction * 30):<30}] {fraction:.0%}", ending="")
