"""Word files from their XML, to say exactly what one holds."""

import io
import zipfile

from legal.sources import read_source


def source_of(body, main="document", **parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as file:
        for name, xml in {main: f"<body>{body}</body>", **parts}.items():
            file.writestr(f"word/{name}.xml", f"<part>{xml}</part>")
    return read_source(stream.getvalue())


def lines_of(body, **parts):
    return [str(each).replace("　", " ") for each in source_of(body, **parts).lines]


def run(text, style=""):
    return f"<r><rPr>{style}</rPr><t>{text}</t></r>"


def paragraph(*content, style=""):
    return f"<p><pPr>{style}</pPr>{''.join(content)}</p>"


def field(*instruction, result=None):
    def mark(kind):
        return f'<r><fldChar fldCharType="{kind}"/></r>'

    parts = (e if e.startswith("<") else f"<r><instrText>{e}</instrText></r>" for e in instruction)
    shown = "" if result is None else mark("separate") + run(result)
    return mark("begin") + "".join(parts) + shown + mark("end")


def numbered(level=0, number=1):
    return f'<numPr><ilvl val="{level}"/><numId val="{number}"/></numPr>'


def numbering(*levels, start=1):
    """List 2 has the rules of list 1, and starts each level again."""
    rules = "".join(
        f'<lvl ilvl="{at}"><start val="{start}"/><numFmt val="{form}"/>'
        f'<lvlText val="{text}"/></lvl>'
        for at, (form, text) in enumerate(levels)
    )
    again = "".join(
        f'<lvlOverride ilvl="{at}"><startOverride val="1"/></lvlOverride>' for at in range(3)
    )
    return f'<abstractNum abstractNumId="0">{rules}</abstractNum>' + "".join(
        f'<num numId="{number}"><abstractNumId val="0"/>{own}</num>'
        for number, own in ((1, ""), (2, again))
    )
