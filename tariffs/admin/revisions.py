from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from audit.editing import HistoryAdmin
from foundation.admin import badge
from foundation.language import as_validation_error
from tabular.messages import Refused

from ..models import Revision
from ..operations import change_sets
from ..queries import revisions as queries
from .applying import ApplyingPages
from .clauses import ClausePages
from .documents import RevisionDocumentPages
from .forms.revisions import NewRevisionForm
from .overview import Overview
from .pages import overview_of, posted
from .repricing import RepricingPages
from .workflow import WorkflowPages


@admin.register(Revision)
class RevisionAdmin(
    RevisionDocumentPages, ClausePages, WorkflowPages, ApplyingPages, RepricingPages, HistoryAdmin
):
    """Django's own add, change and delete pages give way to ones that call the operations."""

    list_display = ("day", "summary", "state", "author")
    list_display_links = ("day", "summary")
    list_filter = ("status", "terms")
    list_select_related = ("terms",)
    search_fields = ("terms__code", "terms__name", "reason")

    @admin.display(description=_("status"), ordering="status")
    def state(self, revision: Revision) -> str:
        return badge(revision.status, revision.get_status_display())

    @admin.display(description=_("effective date"), ordering="effective_date")
    def day(self, revision: Revision) -> str:
        return format_html('<span class="nowrap">{}</span>', revision.effective_date.isoformat())

    @admin.display(description=_("terms document"), ordering="terms__code")
    def summary(self, revision: Revision) -> str:
        reason = Truncator(revision.reason).chars(50)
        if revision.supersedes_id:
            reason = _("Correction: %(reason)s") % {"reason": reason}
        return format_html('{}<br><span class="quiet">{}</span>', revision.terms, reason)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> Any:
        if not self.has_add_permission(request):
            raise PermissionDenied
        came_from = request.GET.getlist("terms")
        form = NewRevisionForm(posted(request), initial={"documents": came_from})
        if form.is_valid():
            try:
                started = change_sets.start(form.cleaned_data["documents"], form.heading())
            except Refused as refusal:
                form.add_error("effective_date", as_validation_error(refusal))
            else:
                messages.success(request, _("The draft is ready to edit."))
                own = (each for each in started if str(each.terms_id) in came_from)
                return overview_of(next(own, started[0]))
        return self.render(request, "tariffs/desk/new_revision.html", _("New revision"), form=form)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> Any:
        if request.method == "POST" or not self.has_view_permission(request):
            raise PermissionDenied
        return self.with_revision(request, object_id, self.overview)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        if not self.has_delete_permission(request):
            raise PermissionDenied
        return self.with_revision(request, object_id, partial(self.step_page, "discard"))

    def overview(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        return self.render(
            request,
            "tariffs/desk/revision.html",
            revision,
            revision=revision,
            shown=Overview(revision, request),
            events=queries.events_of(revision)[:5],
        )
