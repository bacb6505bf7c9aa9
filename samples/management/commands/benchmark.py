from typing import Any

from django.core.management.base import CommandParser
from django.db import connection

from foundation import commands
from foundation.background import has_broker
from samples.benchmark.report import report
from samples.benchmark.scratch import measure_apart
from tabular.messages import Refused, message

SIZES = (10_000, 100_000, 200_000, 1_000_000)
SMALLEST = 100


class Command(commands.Command):
    help = "Measure a realistic month on PostgreSQL, Redis and two workers, in scratch databases."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--sizes", type=int, nargs="+", default=SIZES, metavar="N", help="numbers of contracts"
        )

    def handle(self, *args: Any, sizes: list[int], **options: Any) -> None:
        if connection.vendor != "postgresql" or not has_broker():
            raise Refused(
                message(
                    "Set DATABASE_URL to a PostgreSQL user who may create databases, and "
                    "REDIS_URL. The benchmark makes its own, and touches no stored data."
                )
            )
        if min(sizes) < SMALLEST:
            raise Refused(message("A size is at least {limit}.", limit=SMALLEST))
        for line in report({size: measure_apart(size) for size in sorted(set(sizes))}):
            self.stdout.write(line)
