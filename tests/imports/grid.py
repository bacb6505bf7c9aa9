"""Made-up 確定使用量 files."""

import io
import zipfile
from datetime import date, timedelta

from tests.office import contract

POINT = contract("A")["supply_point"]
STRANGER = "9900000000000000000001"


def tags(**values):
    return "".join(f"<{tag}>{v}</{tag}>" for tag, v in values.items() if v is not None)


def record(point=POINT, kwh="0.175", total=260, first="2023-05-10", last="2023-06-09", **more):
    """`kwh` is that of every half hour, or None for days without any."""
    start, end = map(date.fromisoformat, (first, last))
    slots = [tags(JPMR00014=tags(JP06219=f"{n:02}", JP06424=kwh)) for n in range(1, 49) if kwh]
    days = "\n".join(
        tags(JPMR00013=tags(JP06423=f"{start + timedelta(n):%Y%m%d}", JPM00014="".join(slots)))
        for n in range((end - start).days + 1)
    )
    head = tags(JP06400=point, JP06120="見本 髙", JP06405=0)
    return tags(JPMR00010=head + tags(JPM00013=days, JP06426=total, **more))


def no_data(point=POINT):
    return tags(JPMR00010=tags(JP06400=point, JP06405=1))


def document(*records, month="202306", encoding="UTF-8"):
    body = tags(JPMGRP=tags(JPMGH=tags(JPC14="1220"), JPTRM=tags(JP06401=month, JPM00010="@")))
    listed = body.replace("@", "\n".join(records))
    return f'<?xml version="1.0" encoding="{encoding}"?>\n<SBD-MSG>{listed}</SBD-MSG>'


def zipped(**parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def name(day=12, rest=""):
    return f"W51220202306{day}{rest}.xml"
