from typing import Any

from django.utils.translation import gettext_lazy as _

from ... import rows
from ...keys import Key
from ...models import Adjustment, ContractType
from ...models.series import series_names
from ...queries import revisions as queries
from ...queries.series import STATED_MEANS
from ...rating.adjustments import KINDS
from .base import KeyedForm

_SCOPE = ("only", "option", "option_name", "value")


class AdjustmentForm(KeyedForm):
    class Meta:
        model = Adjustment
        fields = ("key",)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.spec = KINDS[self.instance.kind]
        self.generate(self.instance.settings, lambda path: path != "kind")
        self.fields["name"].widget.attrs["placeholder"] = self.spec.standard_name
        if "series" in self.fields:
            self.fields["series"].widget.attrs["list"] = "series"
        self.suggest_key(self.instance.kind.replace("_", "-"))
        scope = tuple(
            name for name in _SCOPE if name in self.fields and not self.fields[name].required
        )
        figures = (*(path for path in self.paths if path not in ("name", *scope)), *self.tables)
        self.sections = (
            (_("Weights"), ("weights.",)),
            (_("Figures"), figures),
            (_("Scope"), scope),
        )

    def choices_for(self, key: Key, stored: Any) -> list[tuple[str, str]] | None:
        if key.path == "only":
            types = ContractType.objects.filter(revision=self.revision)
            names = {each.key: each.name for each in types if each.measure in (None, self.measure)}
            return list((names | {gone: gone for gone in stored if gone not in names}).items())
        return super().choices_for(key, stored)

    def known_series(self) -> dict[str, str]:
        return {code: name for code, name in series_names().items() if code not in STATED_MEANS}

    def document(self) -> rows.Document:
        return super().document() | {"kind": self.instance.kind}

    def clean(self) -> dict[str, Any]:
        super().clean()
        if self.parsed:
            so_far = queries.content_so_far(rows.read_document(self.revision), self.revision.terms)
            # A measure may restate the contract types next; the revision's page judges the whole.
            types = so_far.contract_types if so_far and not self.measure else {}
            covered = [each for key, each in types.items() if self.parsed.covers(key)]
            self.add_problems(self.parsed.problems(covered))
        return self.cleaned_data

    def write(self) -> None:
        self.instance.settings = self.parsed.to_document()
        del self.instance.settings["kind"]
        super().write()
