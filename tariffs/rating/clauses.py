"""The clauses of a revision, and how it numbers them. `legal` gives them their meaning."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from legal.provisions import HEADINGS, START, Kind, Numbering, Provision, style_of
from tabular.messages import Refused, gettext_noop, message

from .values import Labels, Name, Spec, Text, check_code

CLAUSE_LENGTH = 100_000
CLAUSE_KINDS = Labels(
    article=gettext_noop("article"),
    part=gettext_noop("part (編)"),
    chapter=gettext_noop("chapter (章)"),
    section=gettext_noop("section (節)"),
    subsection=gettext_noop("subsection (款)"),
    annex=gettext_noop("heading that starts the count again (附則, 別表)"),
    schedule=gettext_noop("schedule that stands alone (別表1)"),
    note=gettext_noop("text with no number"),
)


def _check_style(sample: str) -> str:
    if sample and style_of(sample) is None:
        raise Refused(
            message(
                "Write the first heading, with 題 for its title: 第1条（題）, （題）第1条 or 1. 題"
            )
        )
    return sample


def _check_place(key: str) -> str:
    return key if key in ("", START) else check_code(key)


Sample = Annotated[Name, AfterValidator(_check_style)]
ClauseKind = Annotated[
    Literal["article", "part", "chapter", "section", "subsection", "annex", "schedule", "note"],
    CLAUSE_KINDS,
]


class Clause(Spec):
    after: Annotated[str, AfterValidator(_check_place)] = Field(
        "", title=gettext_noop("comes after")
    )
    kind: ClauseKind | None = Field(None, title=gettext_noop("kind"))
    style: Sample = Field("", title=gettext_noop("style"))
    branch: int = Field(0, ge=0, le=2, title=gettext_noop("branch number (枝番)"))
    number: Name = Field("", title=gettext_noop("number"))
    title: Name = Field("", title=gettext_noop("title"))
    text: Text = Field("", max_length=CLAUSE_LENGTH, title=gettext_noop("text"))

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        is_heading = self.kind in (*HEADINGS, Kind.ANNEX) or self.after
        if not (self.text or (is_heading and (self.title or self.number))):
            raise Refused(message("A clause needs a text, unless it is a heading."))
        return self

    @property
    def provision(self) -> Provision:
        stated = self.text, self.title, self.number, self.after, self.kind or "", self.style
        return Provision(*stated, self.branch)


class Layout(Spec):
    article: Sample = Field(
        "",
        title=gettext_noop("style of articles"),
        description=gettext_noop(
            "The first heading, with 題 for its title: 第1条（題）, （題）第1条, 1 題 or 1. 題"
        ),
    )
    chapter: Sample = Field(
        "",
        title=gettext_noop("style of chapters"),
        description=gettext_noop("Such as 第1章 題 or Ⅰ 題"),
    )
    schedule: Sample = Field(
        "",
        title=gettext_noop("style of schedules"),
        description=gettext_noop("Such as 別表1（題） or 別表第1 題"),
    )
    narrow_tens: bool = Field(False, title=gettext_noop("９ is followed by a half-width 10"))
    cite: (
        Annotated[
            Literal["number", "caption"],
            Labels(number=gettext_noop("the number"), caption=gettext_noop("number and title")),
        ]
        | None
    ) = Field(
        None,
        title=gettext_noop("a reference gives"),
        description=gettext_noop("If empty, a bare number takes its title: 23（料金の算定）."),
    )
    is_whole: bool = Field(
        False,
        title=gettext_noop("the clauses are the whole document"),
        description=gettext_noop("The full text then has no standard wording."),
    )

    @property
    def numbering(self) -> Numbering:
        styles = self.article, self.chapter, self.schedule
        return Numbering(*styles, self.narrow_tens, self.cite or "")
