from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from foundation.admin import (
    OverviewAdmin,
    ReadOnlyAdmin,
    admin_url,
    badge,
    download,
    report_refusal,
)
from foundation.forms import validate_table_size
from tabular.messages import Refused
from tabular.workbooks import xlsx_template
from tabular.writing import csv_chunks

from .kinds import KINDS
from .kinds.base import Kind
from .models import State, Upload
from .operations import uploads
from .queries import kinds_to_import, kinds_to_view, percent_read

_BADGES: dict[str, str] = {
    **dict.fromkeys((State.CHECKING, State.READY, State.IMPORTING), "warn"),
    **dict.fromkeys((State.REFUSED, State.FAILED), "bad"),
    State.DONE: "good",
}


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput
    default_validators = [validate_table_size]

    def clean(self, data: Any, initial: Any = None) -> list["UploadedFile[bytes]"]:
        return [forms.FileField.clean(self, each) for each in data or [None]]


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label=_("The file holds"))
    file = FilesField(
        label=_("File"),
        help_text=_(
            "CSV, TSV or .xlsx, as Excel saves it, or a grid operator's XML or zip. "
            "Choose up to 100 files to import them together."
        ),
    )
    again = forms.BooleanField(
        label=_("Apply it again"),
        required=False,
        help_text=_("Only for a file that is to undo later changes or revisions."),
    )

    def __init__(self, kinds: list[Kind], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["kind"]
        field.choices = [(kind.name, capfirst(kind.title)) for kind in kinds]


@admin.register(Upload)
class UploadAdmin(OverviewAdmin, ReadOnlyAdmin):
    list_display = ("name", "kind", "status_badge", "counts", "uploaded_by", "uploaded_at")
    list_filter = ("kind", "state")

    def pages(self) -> list[URLPattern]:
        return [
            self.page("template/<slug:name>.<slug:suffix>", self.template, "template"),
            self.page("<int:pk>/progress/", self.progress, "progress"),
            self.page("<int:pk>/confirm/", require_POST(self.confirm), "confirm"),
            self.page("<int:pk>/discard/", require_POST(self.discard), "discard"),
        ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Upload]:
        kinds = [each.name for each in kinds_to_view(request.user)]
        uploads: QuerySet[Upload] = super().get_queryset(request)
        return uploads.filter(kind__in=kinds)

    def find(self, request: HttpRequest, pk: int | str) -> Any:
        upload = super().find(request, pk)
        return upload.leader or upload

    def has_add_permission(self, request: HttpRequest) -> bool:
        return bool(kinds_to_import(request.user))

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_view_permission(request, obj) or self.has_add_permission(request)

    @admin.display(description=_("status"))
    def status_badge(self, upload: Upload) -> str:
        style = _BADGES.get(upload.state, "")
        return badge(style, upload.get_state_display())

    @admin.display(description=_("new / changed / unchanged"))
    def counts(self, upload: Upload) -> str:
        if upload.state not in (State.READY, State.DONE, State.UNCHANGED):
            return self.get_empty_value_display()
        return "{new:,} / {changed:,} / {unchanged:,}".format_map(upload.report["tally"])

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if not (kinds := kinds_to_import(request.user)):
            raise PermissionDenied
        sent = (request.POST, request.FILES) if request.method == "POST" else ()
        form = UploadForm(kinds, *sent, initial={"kind": request.GET.get("kind")})
        if form.is_valid():
            kind, files, again = (form.cleaned_data[name] for name in ("kind", "file", "again"))
            return redirect(admin_url(uploads.receive(kind, files, again), "change"))
        context = {"form": form, "kinds": kinds, "submit": _("Upload and preview")}
        return self.render(request, "imports/add.html", _("Import a file"), **context)

    def overview(self, request: HttpRequest, upload: Upload) -> HttpResponse:
        kind, files = KINDS[upload.kind], list(upload.together)
        return self.render(
            request,
            "imports/upload.html",
            upload if len(files) == 1 else _("%(count)s files") % {"count": len(files)},
            upload=upload,
            files=files,
            badge=self.status_badge(upload),
            may_import=kind in kinds_to_import(request.user),
            rows_url=admin_url(kind.models[0], "changelist"),
        )

    def template(self, request: HttpRequest, name: str, suffix: str) -> HttpResponseBase:
        if name not in KINDS or not KINDS[name].has_template or suffix not in ("xlsx", "csv"):
            raise Http404
        kind, in_japanese = KINDS[name], translation.get_language() == "ja"
        headings = {
            column.name: column.japanese_name if in_japanese else column.name
            for column in kind.template_columns
        }
        header = list(headings.values())
        if suffix == "csv":
            return download(f"{name}.csv", "".join(csv_chunks(header, ())).encode())
        texts = [headings[each] for each in kind.text_columns]
        return download(f"{name}.xlsx", xlsx_template(header, texts))

    def progress(self, request: HttpRequest, pk: int) -> JsonResponse:
        upload = self.find(request, pk)
        finished, percent = not upload.is_busy, percent_read(upload.pk)
        total = 0 if percent is None else 100
        return JsonResponse({"done": percent or 0, "total": total, "finished": finished})

    def confirm(self, request: HttpRequest, pk: int) -> HttpResponse:
        upload = self._importable(request, pk)
        try:
            uploads.confirm(upload)
        except Refused as refusal:
            report_refusal(request, refusal)
        return redirect(admin_url(upload, "change"))

    def discard(self, request: HttpRequest, pk: int) -> HttpResponse:
        upload = self._importable(request, pk)
        uploads.discard(upload)
        return redirect(admin_url(upload, "change"))

    def _importable(self, request: HttpRequest, pk: int) -> Upload:
        upload: Upload = self.find(request, pk)
        if KINDS[upload.kind] not in kinds_to_import(request.user):
            raise PermissionDenied
        return upload
