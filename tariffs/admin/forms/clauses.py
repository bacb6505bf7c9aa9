from collections import defaultdict
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from audit.describing import describe_label
from foundation.language import say
from tabular.messages import message

from ... import rows
from ...differences import label_of
from ...documents.notation import write
from ...models import Clause
from ...queries import revisions as queries
from ...rating import revisions
from ...rating.parameters import ENTRY_SECTIONS, parameters, references_in
from .base import KeyedForm, short_textarea, wide_input


class Reference(NamedTuple):
    name: str
    label: str
    printed: str


class ClauseForm(KeyedForm):
    spec = revisions.Clause
    columns = rows.CLAUSE_COLUMNS

    class Meta:
        model = Clause
        fields = ("key", *rows.CLAUSE_COLUMNS)
        widgets = {"title": wide_input(), "text": short_textarea(14)}
        help_texts = {
            "text": _(
                "Pick each figure from the list instead of typing it, so that the clause and the "
                "bills cannot disagree. Two spaces indent a line, and | a | b | is a table's row."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.suggest_key("clause")
        self._document = rows.read_document(self.revision)
        so_far = queries.content_so_far(self._document, self.revision.terms)
        self._parameters = parameters(so_far) if so_far else {}

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name in dict.fromkeys(references_in(self.cleaned_data.get("text", ""))):
            if name not in self._parameters:
                cause = message("The reference {name} finds nothing.", name=f"{{{name}}}")
                self.add_error("text", say(cause))
        return self.cleaned_data

    def printed(self) -> dict[str, str]:
        return {name: write(parameter) for name, parameter in self._parameters.items()}

    def references(self) -> dict[str, list[Reference]]:
        """One for each figure, under the name of its entry; adjustments come first."""
        best: dict[str, str] = {}
        for name, parameter in sorted(self._parameters.items(), key=lambda item: _rank(item[0])):
            if parameter.notation or parameter.path.endswith(".name"):
                best.setdefault(parameter.path, name)
        groups: dict[str, list[Reference]] = defaultdict(list)
        paths = dict.fromkeys(each.path for each in self._parameters.values() if each.path in best)
        for path in sorted(paths, key=lambda each: not each.startswith(ENTRY_SECTIONS)):
            label, name = label_of(path, self._document), best[path]
            group, steps = (label[1], label[2:]) if path.startswith(ENTRY_SECTIONS) else ("", label)
            printed = write(self._parameters[name])
            groups[group].append(Reference(name, describe_label(steps), printed))
        return dict(groups)


def _rank(name: str) -> tuple[bool, bool, int]:
    """The short form is best, and a row's name outlasts its number."""
    numbered = sum(step.isdigit() for step in name.split("."))
    return "{" in name or "}" in name, name.startswith(ENTRY_SECTIONS), numbered
