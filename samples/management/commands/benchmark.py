from typing import Any

from django.core.management.base import CommandParser

from foundation import commands
from samples.benchmark import report
from samples.benchmark.scratch import measure_apart, servers
from tabular.messages import Refused, message

# Each kind of work, with its usual sizes and its report.
WORK = {
    "month": ((10_000, 200_000, 1_000_000), report.of_a_month),
    "year": ((200_000,), report.of_a_year),
    "half-hours": ((100_000,), report.of_half_hours),
    "letters": ((10_000, 100_000), report.of_letters),
}
SMALLEST = 100


class Command(commands.Command):
    help = "Measure a realistic month on PostgreSQL, Redis and two workers, in scratch databases."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--sizes", type=int, nargs="+", metavar="N", help="numbers of contracts"
        )
        parser.add_argument("--work", choices=WORK, nargs="+", default=["month"])

    def handle(self, *args: Any, sizes: list[int] | None, work: list[str], **options: Any) -> None:
        if sizes and min(sizes) < SMALLEST:
            raise Refused(message("A size is at least {limit}.", limit=SMALLEST))
        with servers() as running:
            for name in work:
                usual, lines_of = WORK[name]
                chosen = sorted(set(sizes or usual))
                by_size = {size: measure_apart(name, size, running) for size in chosen}
                self.stdout.write("\n".join(lines_of(by_size)))
