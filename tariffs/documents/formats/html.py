from pathlib import Path

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from ..comparison import Comparison


def draw(comparison: Comparison) -> bytes:
    """One file with its stylesheet inside, so that it can be sent or published as it is."""
    style = Path(str(finders.find("tariffs/documents.css"))).read_text(encoding="utf-8")
    context = {"comparison": comparison, "style": style}
    return render_to_string("tariffs/documents/comparison_file.html", context).encode()
