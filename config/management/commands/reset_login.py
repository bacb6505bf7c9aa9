from typing import Any

from axes.utils import reset
from django.contrib.auth.models import User
from django.core.management.base import CommandError, CommandParser

from config.accounts import second_factor
from foundation.commands import Command as BaseCommand


class Command(BaseCommand):
    help = "Let a user back in: forget their failed logins, and turn off their second factor."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        if not (user := User.objects.filter(username=name).first()):
            raise CommandError(f"There is no user named {name}.")
        reset(username=name)
        second_factor.remove(user)
        self.stdout.write(f"{name} can log in with a password alone.")
