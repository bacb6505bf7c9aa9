"""Terms and notices past a limit are refused, and long ones read, under caps on memory and CPU."""

import io
import random
import subprocess
import sys
import zipfile
import zlib

import pytest

from tabular import limits
from tests.paths import ROOT

CAPPED_READER = """
import resource, sys
from datetime import date
from pathlib import Path
from legal.reading.understanding import understood
from legal.sources import read_source
from tabular.messages import Refused

def terms(data):
    return f"{len(understood(read_source(data)).outline.entries)} clauses"

def notice(data):
    reading = read(blocks_of(read_source(data, manner=NOTICE)), tariff, date(2030, 4, 1))
    return f"{len(reading.changes)} changes"

if sys.argv[1] == "notice":
    import django
    django.setup()
    from tariffs.notices.layout import NOTICE, blocks_of
    from tariffs.notices.reading import read
    from tests.documents.reading import SAMPLES, revisions_in
    tariff = revisions_in(SAMPLES, "jcom-tokyo-home")[0]

in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + (256 << 20),) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
try:
    print(globals()[sys.argv[1]](sys.stdin.buffer.read()))
except Refused as refusal:
    print(refusal)
"""
HEADER = "改定前\t改定後\n"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps rely on /proc")


def read_capped(reader, file):
    command = [sys.executable, "-c", CAPPED_READER, reader]
    data = file.encode() if isinstance(file, str) else file
    done = subprocess.run(command, cwd=ROOT, input=data, stdout=subprocess.PIPE, check=True)
    return done.stdout.decode()


def articles(count):
    return "".join(f"第{n}条（目的）\n第1条により定めます。\n" for n in range(1, count + 1))


def word(start, repeated, times, end=""):
    """With a picture, so that the archive as a whole is packed no more tightly than is usual."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("word/media/image.png", random.Random(1).randbytes(limits.MEGABYTE))
        with file.open("word/document.xml", "w") as part:
            for each in (start, *[repeated] * times, end):
                part.write(each.encode())
    return stream.getvalue()


def pdf(*content, pages=1):
    packer = zlib.compressobj(1)
    packed = b"".join([*map(packer.compress, content), packer.flush()])
    font = b"/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    kids = b" ".join(b"%d 0 R" % (4 + each) for each in range(pages))
    objects = (
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[%b]/MediaBox[0 0 595 842]%b>>" % (kids, font),
        b"<</Length %d/Filter/FlateDecode>>stream\n%b\nendstream" % (len(packed), packed),
        *[b"<</Type/Page/Contents 3 0 R>>"] * pages,
    )
    body = b"".join(b"%d 0 obj\n%b\nendobj\n" % each for each in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer\n<</Root 1 0 R>>\n%%EOF"


TERMS = {
    "bytes": (lambda: b" " * (limits.DOCUMENT_BYTES + 1), "larger than 30 MB"),
    "characters": (lambda: b"a" * limits.DOCUMENT_BYTES, "2,000,000 characters"),
    "most clauses": (lambda: articles(limits.DOCUMENT_CLAUSES), "5000 clauses\n"),
    "clauses": (lambda: articles(limits.DOCUMENT_CLAUSES + 1), "more than 5000 clauses"),
    "annexes": (lambda: "附則\n別表1\n定めます。\n" * 10_000, "more than 5000 clauses"),
    "lists": (lambda: articles(1) + "(1) 定めます。\n" * 3000, "500 lists"),
    "columns": (lambda: "|" + "あ|" * 100_000, "63 columns"),
    "word text": (lambda: word("<d><t>", "x" * limits.MEGABYTE, 150, "</t></d>"), "too large"),
    "word elements": (lambda: word("<d>", "<p/>" * 1000, 2001, "</d>"), "too large"),
    "word depth": (lambda: word("", "<p>" * 1000, 1000), "damaged"),
    "word entities": (lambda: word('<!DOCTYPE d [<!ENTITY a "b">]><d/>', "", 0), "damaged"),
    "pdf pages": (lambda: pdf(pages=limits.DOCUMENT_PAGES + 1), "more than 300 pages"),
    "pdf stream": (lambda: pdf(*[b" " * limits.MEGABYTE] * 400), "takes too much"),
    "pdf page": (lambda: pdf(b"BT /F 9 Tf (", b"x" * 5_000_000, b") Tj ET"), "takes too much"),
}
NOTICES = {
    "characters": (lambda: "あ" * 200_001, "200,000 characters"),
    "figures": (lambda: HEADER + "\t".join(["単価は1円、" * 401] * 2), "up to 400 figures"),
    "rows": (lambda: HEADER + "手数料は110円です。\t手数料は220円です。\n" * 500, "0 changes"),
}


@pytest.mark.parametrize(("make", "outcome"), TERMS.values(), ids=TERMS)
@pytest.mark.slow
def test_terms_are_read_or_refused_within_the_caps(make, outcome):
    assert outcome in read_capped("terms", make())


@pytest.mark.parametrize(("make", "outcome"), NOTICES.values(), ids=NOTICES)
@pytest.mark.slow
def test_a_notice_is_read_or_refused_within_the_caps(make, outcome):
    assert outcome in read_capped("notice", make())
