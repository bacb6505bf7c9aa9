"""What the pages of this app share."""

from typing import Any

from django.contrib.admin.options import BaseModelAdmin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from audit import queries as audit
from audit.editing import HistoryAdmin
from foundation.admin import BaseAdmin

from ..queries.search import contracts_matching
from .forms import READERS, CellField

RECENT_EVENTS = 10


class ReadAsCells(BaseModelAdmin):  # type: ignore[type-arg]
    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in READERS:
            return CellField(db_field)
        field: Any = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.is_relation:  # a slip here must not edit or delete a provider or terms
            field.widget.can_change_related = field.widget.can_delete_related = False
        return field


class LongListAdmin(BaseAdmin):
    """For a table of millions: in an order that an index gives, and searched by index."""

    sortable_by = ()
    search_fields = ("pk",)  # shows the box; `matching` does the searching
    search_help_text = _("A contract, customer or supply point number, or part of a name.")

    def matching(self, rows: QuerySet[Any], typed: str) -> QuerySet[Any]:
        return rows.filter(contract__among=contracts_matching(typed))

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        return self.matching(queryset, search_term) if search_term.strip() else queryset, False


class RecordAdmin(ReadAsCells, LongListAdmin, HistoryAdmin):
    """A row's form, with what the audit trail last said of it underneath."""

    fixed: tuple[str, ...] = ()  # the fields that never change once the row is stored

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        return self.fixed if obj else ()

    def trail_filter(self, obj: Any) -> dict[str, Any]:
        return {"subject": obj.audit_subject}

    def related(self, obj: Any) -> dict[str, Any]:
        """What else the row's page shows."""
        return {}

    def render_change_form(self, request: HttpRequest, context: Any, **kwargs: Any) -> Any:  # type: ignore[override]
        if obj := kwargs.get("obj"):
            selected = self.trail_filter(obj)
            events = audit.timeline(audit.Selection(**selected))[:RECENT_EVENTS]
            context |= {"events": events, "trail_query": urlencode(selected), **self.related(obj)}
        return super().render_change_form(request, context, **kwargs)
