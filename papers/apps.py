from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class PapersConfig(AppConfig):
    name = "papers"
    verbose_name = _("Letters and statements")

    def ready(self) -> None:
        from billing.jobs import JOBS
        from billing.models import Kind

        from .letters.job import WritingLetters
        from .statements.job import PrintingStatements

        JOBS.update({Kind.LETTERS: WritingLetters, Kind.STATEMENTS: PrintingStatements})
