from datetime import date
from typing import Any

from tariffs.documents.booklet import booklet_of
from tariffs.documents.formats import EXTENSIONS, File, as_file
from tariffs.management.files import DocumentCommand
from tariffs.queries.revisions import effective_on, terms_by_code


class Command(DocumentCommand):
    help = "Write the whole terms as the revision of that date has them, draft or published."
    formats = ("text", *EXTENSIONS)

    def handle(self, *args: Any, code: str, day: date, **options: Any) -> None:
        booklet = booklet_of(effective_on(terms_by_code(code), day))
        extension = self.format_in(options)
        file = File(booklet.text.encode()) if extension == "text" else as_file(booklet, extension)
        self.deliver(file, options)
