from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from billing.management.arguments import provider_id
from billing.management.waiting import RunCommand
from foundation.commands import date_argument, month_argument
from foundation.language import say
from papers import volumes
from papers.letters.mailing import last_words, start_mailing, tables_of
from papers.models import Mailing, Stage
from tabular.messages import Message, message
from tariffs.queries.revisions import effective_on, terms_by_code


class Command(RunCommand):
    help = "Write each affected customer's letter about a revision. Nothing is sent."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="TERMS")
        parser.add_argument("day", type=date_argument, metavar="DATE")
        parser.add_argument("month", type=month_argument, metavar="MONTH", help="for the examples")
        parser.add_argument("--stage", choices=Stage.values, required=True)
        parser.add_argument("--output", type=Path, required=True, metavar="FOLDER")
        parser.add_argument("--provider", metavar="CODE")
        parser.add_argument("--words", metavar="TEXT", help="the covering words")
        parser.add_argument("--untold", action="store_true", help="skip those who have had theirs")

    def handle(self, *args: Any, code: str, day: date, month: date, **options: Any) -> None:
        revision, stage = effective_on(terms_by_code(code), day), options["stage"]
        provider, words = (
            provider_id(options["provider"]),
            options["words"] or last_words(revision, stage),
        )
        mailing = Mailing(stage=stage, covering_words=words, skips_told=options["untold"])
        volumes.require_empty(options["output"])
        run = self.see_through(lambda: start_mailing(mailing, revision, month, provider))
        volumes.write_folder(run, tables_of(mailing), options["output"])
        summary = message(
            "{post} by post, {email} by e-mail, {no_address} with no address; no letter for "
            "{unaffected} unaffected and {signed_later} signed later",
            **run.result,
        )
        self.stdout.write(say(summary))
        if mailing.is_proof:
            self.warn(
                message("These are proofs of a draft. Write them again once it is published.")
            )
        for note, count in run.result["notes"]:
            self.warn(message("{place}: {cause}", place=count, cause=Message.from_json(note)))
