from django.core.management.commands import makemessages


class Command(makemessages.Command):
    """Also finds `message("…")`, and leaves a changed text untranslated rather than guess."""

    xgettext_options = [*makemessages.Command.xgettext_options, "--keyword=message"]
    msgmerge_options = [*makemessages.Command.msgmerge_options, "--no-fuzzy-matching"]
