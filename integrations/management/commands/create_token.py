from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from billing.management.arguments import provider_id
from foundation import commands
from foundation.language import say
from integrations.models import Scope
from integrations.operations.tokens import create_token
from tabular.messages import message


class Command(commands.Command):
    help = "Print a new API token. It is shown this once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--provider", metavar="CODE", help="reach only this provider's data")
        parser.add_argument(
            "--scope",
            action="append",
            choices=Scope.values,
            help="repeat it for several; without it, read",
        )
        parser.add_argument(
            "--expires", type=commands.date_argument, metavar="DATE", help="its last day"
        )

    def handle(self, *args: Any, name: str, expires: date | None, **options: Any) -> None:
        scopes, provider = options["scope"] or [Scope.READ], provider_id(options["provider"])
        token, secret = create_token(name, scopes, provider, expires)
        about = message(
            "Token “{name}” ({scopes}), shown this once:", name=token, scopes=token.scopes
        )
        self.stdout.write(f"{say(about)} {secret}")
