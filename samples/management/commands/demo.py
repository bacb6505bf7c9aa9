from typing import Any

from django.core.management import call_command
from django.core.management.base import CommandParser
from django.db.models import Min

from billing import lines
from billing.exports.rows import ASCII_UNITS, rows_of
from billing.management.waiting import RunCommand
from billing.models import Bill
from foundation.language import say
from samples import demo, ownership
from tabular.messages import Refused, message


class Command(RunCommand):
    help = (
        "Fill an empty database with sample tariffs and customers, bill them, and serve the site."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--no-serve", action="store_true", help="stop once it is filled")

    def handle(self, *args: Any, port: int, no_serve: bool, **options: Any) -> None:
        if ownership.holds_other_data():
            raise Refused(
                message(
                    "This database holds other data, and the demo has left it alone. "
                    "Unset DATABASE_URL, and point YAKKAN_DATA_DIR at a new folder."
                )
            )
        self.warn(message("Preparing the demo…"))
        call_command("migrate", verbosity=0)
        if not ownership.is_marked(ownership.BEGUN):
            ownership.leave(ownership.BEGUN)
        passwords = demo.set_passwords()
        if not ownership.is_marked(ownership.FILLED):
            demo.fill(self.see_through)
        self._print_bills()
        self.stdout.write("\n" + say(message("Logins, with new passwords at each start:")))
        for name, password in passwords.items():
            self.stdout.write(f"  {name:<10}{password}")
        if not no_serve:
            self.stdout.write("")
            call_command("serve", port=port, stdout=self.stdout)

    def _print_bills(self) -> None:
        firsts = Bill.objects.values("terms").annotate(first=Min("pk")).values("first")
        bills = rows_of(Bill.objects.filter(pk__in=firsts).order_by("contract__number"))
        count = message("{count} sample bills. One of each tariff:", count=Bill.objects.count())
        self.stdout.write(say(count))
        for bill in bills:
            use = f"{bill.figures.quantity:,f} {ASCII_UNITS[bill.figures.commodity]}"
            about = f"{bill.contract_number}  {bill.month:%Y-%m}  {bill.terms_code:<25}"
            self.stdout.write(f"  {about}{use:>11}{bill.figures.total:>10,}円")
        self.stdout.write("\n" + say(message("The first of them, line by line:")))
        for line in lines.decode(bills[0].figures.lines):
            working = f" {line.quantity} × {line.unit_price}" if line.unit_price else ""
            self.stdout.write(f"  {line.amount:>10}  {line.label}{working}")
        self.stdout.write(f"  {bills[0].figures.total:>7}     合計")
