from collections import defaultdict
from itertools import count
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from audit.describing import describe_label
from foundation.language import say
from legal.checks import mistakes_in
from legal.citing import cited_in, target_of
from legal.markup import figures_in
from legal.outline import Outline
from legal.provisions import START, Provision
from legal.renaming import with_references_renamed
from legal.text import Block
from tabular.messages import Message, message

from ... import rows
from ...differences import label_of
from ...documents.clauses import PrintedClause, printed
from ...documents.history import marked
from ...documents.notation import write
from ...models import Clause
from ...operations import clauses
from ...outlines import outline_of
from ...queries import revisions as queries
from ...rating import clauses as rating
from ...rating.parameters import ENTRY_SECTIONS, parameters
from .base import KeyedForm, short_textarea, wide_input

BRANCHES = {0: _("the next number"), 1: _("a branch number: 第5条の2"), 2: "第5条の2の2"}


class ShownFigure(NamedTuple):
    name: str
    label: str
    printed: str


class Preview(NamedTuple):
    clause: PrintedClause
    mistakes: list[Message]
    renumbered: list[tuple[str, str]]  # of the other clauses: each as it was, and its new number
    stranded: list[str]  # the clauses that cite an item which it no longer has


class ClauseForm(KeyedForm):
    spec = rating.Clause
    columns = rows.CLAUSE_COLUMNS
    more_fields = ("kind", "style", "key")
    item_samples = ("1", "(1)", "イ", "(イ)", "①", "a", "一")
    insertions = (
        (_("Table row"), "\n|  |  |"),
        (_("Merge with the left"), "{<}"),
        (_("Merge with the above"), "{^}"),
        (_("Fraction"), "{(}a{/}b{)}"),
    )

    branch = forms.TypedChoiceField(label=_("Takes"), choices=BRANCHES, coerce=int, required=False)

    class Meta:
        model = Clause
        fields = ("after", "branch", "number", "title", "text", "kind", "style", "key")
        widgets = {"after": forms.Select, "title": wide_input(), "text": short_textarea(10)}
        help_texts = {
            "number": _("If empty, it follows from the place."),
            "style": _(
                "Only if it differs from the others', such as 1. 題 for the articles of a 付則."
            ),
        }

    def __init__(self, *args: Any, state: rows.Document | None, **kwargs: Any) -> None:
        # Its place changes whenever a neighbour comes or goes, which is no edit of this clause.
        super().__init__(*args, state=state and state | {"after": ""}, **kwargs)
        self._document = rows.read_document(self.revision)
        self.outline = outline_of(self._document)
        so_far = queries.content_so_far(self._document | {"clauses": {}}, self.revision.terms)
        self._parameters = parameters(so_far) if so_far else {}
        self.fields["after"].widget.choices = list(self._places())
        if not self.instance.key:
            self.initial["key"] = self._unused_key()
        self.is_outdated = bool(state) and self.is_bound and self["seen"].data != self.stored_state
        name = "after" if self.instance.key else "key"
        self.fields[name].show_hidden_initial = True
        if self.is_bound and self.data.get(name) == self.data.get(f"initial-{name}"):
            self._catch_up(name)

    def _catch_up(self, name: str) -> None:
        """A place or key that is still as the page offered it gives way to others' edits."""
        posted: Any = self.data
        old, new, text = posted.get(name), self.initial[name], posted.get("text", "")
        if name == "key":
            other = self.outline.provisions.get(old)
            if other is None or self._is_sent_again(other):
                return
            text = with_references_renamed(text, {old: new})
        self.data = renewed = posted.copy()
        renewed[name], renewed[f"initial-{name}"], renewed["text"] = new, new, text

    def _is_sent_again(self, saved: Provision) -> bool:
        typed = (self.data.get(name, "").split() for name in ("title", "text"))
        return tuple(typed) == (saved.title.split(), saved.text.split())

    def _places(self) -> list[tuple[str, Any]]:
        others = (each for each in self.outline.entries.values() if each.key != self.instance.key)
        is_placed = self.instance.pk and self.instance.after
        return [
            *([] if is_placed else [("", _("(in the order of its typed number)"))]),
            (START, _("(the start)")),
            *((each.key, "　" * each.depth + (each.citation or each.key)) for each in others),
        ]

    def _unused_key(self) -> str:
        """A key that any clause ever had would be taken for that clause, in any document."""
        ever = Clause.objects.filter(key__startswith="clause")
        taken = {*ever.values_list("key", flat=True).order_by().distinct()}
        taken |= {each.key for each in cited_in(self.outline.provisions)}
        keys = (f"clause-{number}" if number > 1 else "clause" for number in count(1))
        return next(key for key in keys if key not in taken)

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if cleaned.get("after") not in (None, *dict(self._places())):
            self.add_error("after", _("That clause is no longer in the draft."))
        elif self.parsed and "key" in cleaned:
            for cause in self.preview(cleaned["key"], self.parsed.provision).mistakes:
                self.add_error("text", say(cause))
        return cleaned

    def clean_branch(self) -> int:
        return self.cleaned_data["branch"] or 0

    def add_problems(self, problems: Any) -> None:
        super().add_problems((place or ("text",), cause) for place, cause in problems)

    def store(self) -> None:
        key, reason = self.cleaned_data["key"], self.cleaned_data["change_reason"]
        clauses.save(self.revision, key, self.parsed.provision, reason)

    def preview(self, key: str, clause: Provision) -> Preview:
        provisions = clauses.with_clause(self.outline.provisions, key, clause)
        outline = Outline(provisions, self.outline.numbering)
        entry = outline.entries[key]
        unknown = [
            message("The reference {name} finds nothing.", name=f"{{{name}}}")
            for name in dict.fromkeys(figures_in(clause.text))
            if name not in self._parameters
        ]
        renumbered = [
            (each.citation, outline.entries[other].number)
            for other, each in self.outline.entries.items()
            if other != key and each.number != outline.entries[other].number
        ]
        mistakes = [*unknown, *mistakes_in(outline, entry)]
        stranded = [
            each.citation or other
            for other, each in outline.entries.items()
            if other != key
            and any(
                e.key == key and not target_of(outline, e)
                for e in cited_in({other: each.provision})
            )
        ]
        return Preview(printed(outline, entry, self._parameters), mistakes, renumbered, stranded)

    def theirs(self) -> list[Block]:
        """As a colleague has saved it, underlined where it differs from what is typed here."""
        saved = printed(self.outline, self.outline.entries[self.instance.key], self._parameters)
        return marked(saved, self.preview_as_typed().clause)[0]

    def preview_as_typed(self) -> Preview:
        """Whatever is still wrong with it."""
        self.is_valid()
        typed = {name: self.cleaned_data.get(name) for name in Provision._fields}
        typed["text"] = self["text"].data.replace("\r\n", "\n") if self["text"].data else ""
        clause = Provision(**{name: value for name, value in typed.items() if value})
        return self.preview(self.cleaned_data.get("key", self.instance.key), clause)

    def last_item_key(self) -> int:
        used = clauses.used_item_keys(self.revision, self.outline.provisions, self.instance.key)
        return max((int(each) for each in used if each.isdecimal() and len(each) < 10), default=0)

    def figures(self) -> dict[str, list[ShownFigure]]:
        """Under the name of its entry; adjustments come first."""
        best: dict[str, str] = {}
        for name, parameter in sorted(self._parameters.items(), key=lambda item: _rank(item[0])):
            if parameter.notation or parameter.path.endswith(".name"):
                best.setdefault(parameter.path, name)
        groups: dict[str, list[ShownFigure]] = defaultdict(list)
        paths = dict.fromkeys(each.path for each in self._parameters.values() if each.path in best)
        for path in sorted(paths, key=lambda each: not each.startswith(ENTRY_SECTIONS)):
            label, name = label_of(path, self._document), best[path]
            group, steps = (label[1], label[2:]) if path.startswith(ENTRY_SECTIONS) else ("", label)
            groups[group].append(
                ShownFigure(name, describe_label(steps), write(self._parameters[name]))
            )
        return dict(groups)


def _rank(name: str) -> tuple[bool, bool, int]:
    """The short form is best, and a row's name outlasts its number."""
    numbered = sum(step.isdigit() for step in name.split("."))
    return "{" in name or "}" in name, name.startswith(ENTRY_SECTIONS), numbered
