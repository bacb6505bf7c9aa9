"""One file with its stylesheet inside, so that it can be sent or published as it is."""

from pathlib import Path

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from ..booklet import Booklet
from ..comparison import Comparison
from . import File


def draw_comparison(comparison: Comparison) -> File:
    return _draw("comparison_table", comparison.title, comparison=comparison)


def draw_booklet(booklet: Booklet) -> File:
    return _draw("booklet", booklet.title, booklet=booklet)


def _draw(template: str, title: str, **document: object) -> File:
    style = Path(str(finders.find("tariffs/documents.css"))).read_text(encoding="utf-8")
    context = {"body": f"tariffs/documents/{template}.html", "title": title, "style": style}
    return File(render_to_string("tariffs/documents/file.html", context | document).encode())
