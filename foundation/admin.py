"""What every admin class shares."""

from collections.abc import Callable, Iterable
from contextvars import copy_context
from functools import cached_property, partial
from pathlib import PurePath
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.options import IS_POPUP_VAR, BaseModelAdmin, IncorrectLookupParameters
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import models
from django.http import (
    Http404,
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    QueryDict,
    StreamingHttpResponse,
)
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.http import content_disposition_header
from django.utils.text import capfirst

from tabular.messages import Refused

from . import reach
from .language import causes_of

View = Callable[..., HttpResponseBase]
MOST_COUNTED = 10_000
_CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".json": "application/json",
    ".jsonl": "application/x-ndjson",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html; charset=utf-8",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".yaml": "application/yaml; charset=utf-8",
    ".zip": "application/zip",
}


def admin_url(model: models.Model | type[models.Model], page: str, *args: Any) -> str:
    """The address of a page of a model's admin; an instance supplies its own key."""
    keys = (model.pk, *args) if isinstance(model, models.Model) else args
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{page}", args=keys)


def asked_row(request: HttpRequest, name: str, model: Any) -> Any:
    """The row whose key the address gives under that name, or None if it gives none."""
    if not (key := request.GET.get(name)):
        return None
    if not (key.isascii() and key.isdigit()):
        raise Http404
    return get_object_or_404(reach.within_reach(model.objects.all()), pk=key[:18])


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data. `request.POST or None` would take an empty POST for a first visit."""
    return request.POST if request.method == "POST" else None


def link_to(row: models.Model) -> str:
    return format_html('<a href="{}">{}</a>', admin_url(row, "change"), row)


def badge(style: str, text: object) -> str:
    return format_html('<span class="badge {}">{}</span>', style, text)


def download(name: str, content: bytes | Iterable[str] | Iterable[bytes]) -> HttpResponseBase:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    kind = _CONTENT_TYPES[PurePath(name).suffix]
    if isinstance(content, bytes):
        return HttpResponse(content, kind, headers=headers)
    # Pieces are read after the view has returned, and must keep its user's reach and language.
    read_one = partial(copy_context().run, next, iter(content), None)
    return StreamingHttpResponse(iter(read_one, None), kind, headers=headers)


def report_refusal(request: HttpRequest, refusal: Refused) -> None:
    for cause in causes_of(refusal):
        messages.error(request, cause)


class CappedPaginator(Paginator):  # type: ignore[type-arg]
    """Stops counting at 10,000 rows, so that a list of millions opens as fast as a short one."""

    @cached_property
    def count(self) -> int:
        rows: Any = self.object_list
        return int(rows.values("pk")[:MOST_COUNTED].count())


class WithinReach(BaseModelAdmin):  # type: ignore[type-arg]
    """Its rows, and the choices of its forms. See `foundation.reach`."""

    def get_queryset(self, request: HttpRequest) -> models.QuerySet[Any]:
        return reach.within_reach(super().get_queryset(request))

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field: Any = super().formfield_for_foreignkey(db_field, request, **kwargs)
        field.queryset = reach.within_reach(field.queryset)
        return field


class BaseAdmin(WithinReach, admin.ModelAdmin):  # type: ignore[type-arg]
    paginator = CappedPaginator
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    list_per_page = 50
    is_added_unowned = False  # a new row is no provider's, and so beyond a limited user's reach

    def has_add_permission(self, request: HttpRequest) -> bool:
        is_allowed = not (self.is_added_unowned and reach.is_limited())
        return is_allowed and super().has_add_permission(request)

    def pages(self) -> list[URLPattern]:
        """This model's own pages, each made by `page`."""
        return []

    def get_urls(self) -> list[URLPattern]:
        return [*self.pages(), *super().get_urls()]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        own = {"title": capfirst(self.opts.verbose_name_plural), "most_counted": MOST_COUNTED}
        return super().changelist_view(request, own | (extra_context or {}))

    def page(self, route: str, view: View, name: str, permission: str = "") -> URLPattern:
        """A page for staff who may view the model and, if it is given, hold `permission`."""

        def checked(request: HttpRequest, **kwargs: Any) -> Any:
            allowed = not permission or request.user.has_perm(permission)
            if not (allowed and self.has_view_permission(request)):
                raise PermissionDenied
            return view(request, **kwargs)

        full_name = f"{self.opts.app_label}_{self.opts.model_name}_{name}"
        return path(route, self.admin_site.admin_view(checked), name=full_name)

    def find(self, request: HttpRequest, pk: int | str) -> Any:
        if (found := self.get_object(request, str(pk))) is None:
            raise Http404
        return found

    def render(
        self, request: HttpRequest, template: str, title: object, **context: Any
    ) -> TemplateResponse:
        shared = self.admin_site.each_context(request) | {"opts": self.opts, "title": title}
        return TemplateResponse(request, template, shared | context)


class Unlisted(BaseAdmin):
    """Other pages lead to it, and the menu does not."""

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        return {}


class OverviewAdmin(BaseAdmin):
    """A row opens as an overview, in place of Django's form."""

    def overview(self, request: HttpRequest, obj: Any) -> HttpResponse:
        raise NotImplementedError

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if request.method == "POST" or not self.has_view_permission(request):
            raise PermissionDenied
        return self.overview(request, self.find(request, object_id))


class WithOverview(OverviewAdmin):
    """The form is still there, on the page `edit`."""

    def pages(self) -> list[URLPattern]:
        permission = f"{self.opts.app_label}.change_{self.opts.model_name}"
        return [*super().pages(), self.page("<int:pk>/edit/", self.edit_page, "edit", permission)]

    def edit_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self.changeform_view(request, str(pk))

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if request.method == "POST" or IS_POPUP_VAR in request.GET:
            return self.changeform_view(request, object_id, form_url, extra_context)
        return super().change_view(request, object_id)

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect(admin_url(obj, "change"))

    response_post_save_change = response_post_save_add


class Exported(BaseAdmin):
    """A list that can be downloaded whole, as it is filtered."""

    change_list_template = "yakkan/exported_list.html"

    def as_csv(self, rows: Any) -> Iterable[str]:
        raise NotImplementedError

    def pages(self) -> list[URLPattern]:
        return [*super().pages(), self.page("export/", self.export, "export")]

    def export(self, request: HttpRequest) -> HttpResponseBase:
        try:
            rows = self.get_changelist_instance(request).queryset
        except IncorrectLookupParameters:
            raise Http404 from None
        return download(f"{self.opts.model_name}s.csv", self.as_csv(rows))


class ReadOnlyAdmin(BaseAdmin):
    """Rows that only operations write."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
