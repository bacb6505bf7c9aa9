"""Areas, providers and terms documents."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Prefetch, TextField
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from audit import queries as audit
from audit import trail
from audit.editing import AuditedAdmin
from foundation.admin import WithinReach, WithOverview, admin_url, download
from foundation.forms import DateField
from foundation.reach import is_limited

from ..files import write_tariff_file
from ..models import Area, HouseStyle, Offer, Provider, Revision, Terms
from ..operations.providers import save_provider
from ..queries import revisions as queries
from ..queries.files import tariff_file_of
from .documents import TermsDocumentPages
from .forms.base import short_textarea
from .history import HistoryPages
from .reading_notice import ReadNoticePages
from .reading_terms import ReadTermsPages


class CodedAdmin(AuditedAdmin):
    """Files and other systems know a row by its code, so that never changes."""

    list_display: Any = ("name", "code")
    search_fields = ("code", "name")
    fixed: tuple[str, ...] = ("code",)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        return self.fixed if obj else ()


@admin.register(Area)
class AreaAdmin(CodedAdmin):
    list_display = ("name",)
    fields = ("code", "name")

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not is_limited() and super().has_change_permission(request, obj)

    has_delete_permission = has_change_permission


class HouseStyleInline(admin.StackedInline):  # type: ignore[type-arg]
    model = HouseStyle
    verbose_name = verbose_name_plural = _("house style of the 新旧対照表")
    classes = ("collapse", "single")
    formfield_overrides = {TextField: {"widget": short_textarea(4)}}


@admin.register(Provider)
class ProviderAdmin(CodedAdmin):
    inlines = (HouseStyleInline,)
    is_added_unowned = True
    list_display = ("name", "code", "registration_number", "billing_from")
    fieldsets = (
        (None, {"fields": list_display}),
        (
            _("For letters and statements"),
            {
                "fields": (
                    *("retail_number", "postal_code", "address", "phone", "contact"),
                    *("payment_days", "standing_text"),
                )
            },
        ),
    )

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        save_provider(obj, form.cleaned_data["change_reason"])


class OfferFormSet(forms.BaseInlineFormSet):  # type: ignore[type-arg]
    def add_fields(self, form: Any, index: int | None) -> None:
        """In a table, a field has only its column's heading, which a screen reader may not say."""
        super().add_fields(form, index)
        for field in form.fields.values():
            if not field.widget.is_hidden:
                drawn = getattr(field.widget, "widget", field.widget)  # within the admin's links
                drawn.attrs["aria-label"] = field.label

    def clean(self) -> None:
        super().clean()
        kept = [
            form.cleaned_data.get("provider") for form in self if form not in self.deleted_forms
        ]
        if any(self.errors):
            return
        if not any(kept):
            raise forms.ValidationError(_("Name at least one provider."))
        for offer in Offer.objects.filter(terms=self.instance.pk):
            if offer.provider not in kept and offer.is_used():
                cause = _("%(provider)s has contracts under these terms, so it cannot be removed.")
                raise forms.ValidationError(cause % {"provider": offer.provider})


class OfferInline(WithinReach, admin.TabularInline):  # type: ignore[type-arg]
    model = Offer
    formset = OfferFormSet
    fields = ("provider", "note")
    extra = 1


class AsKnownForm(forms.Form):
    day = DateField(label=_("In force on"))
    known = DateField(label=_("As known on"), required=False, help_text=_("If empty, today."))


@admin.register(Terms)
class TermsAdmin(
    WithOverview, TermsDocumentPages, ReadTermsPages, ReadNoticePages, HistoryPages, CodedAdmin
):
    fields = ("name", "code", "commodity", "area")
    list_display = ("name", "code", "area", "standing")
    list_filter = ("commodity", "area")
    list_select_related = ("area",)
    fixed = ("code", "commodity")
    inlines = (OfferInline,)

    def pages(self) -> list[URLPattern]:
        return [*super().pages(), self.page("<int:pk>/file/", self.tariff_file, "file")]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        is_own = obj is None or not queries.binds_others(obj)
        return is_own and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        is_own = obj is None or not queries.binds_others(obj)
        return is_own and super().has_delete_permission(request, obj)

    def get_queryset(self, request: HttpRequest) -> Any:
        live = Revision.objects.live().order_by("effective_date", "pk")
        return super().get_queryset(request).prefetch_related(Prefetch("revisions", live, "live"))

    @admin.display(description=_("revisions"))
    def standing(self, terms: Any) -> str:
        """The revision in force, then those still to be approved or to take effect."""
        today = timezone.localdate()
        begun = [each for each in terms.live if not each.is_open and each.effective_date <= today]
        shown = [(each, "good", _("in force")) for each in begun[-1:]] + [
            (each, each.status, each.get_status_display())
            for each in terms.live
            if each not in begun
        ]
        return format_html_join(
            "",
            '<div class="nowrap"><a href="{}">{}</a> <span class="badge {}">{}</span></div>',
            (
                (admin_url(each, "change"), each.effective_date.isoformat(), *badge)
                for each, *badge in shown
            ),
        )

    def state_of(self, obj: Any) -> object:
        return trail.snapshot(obj), [(each.pk, trail.snapshot(each)) for each in obj.offers.all()]

    def overview(self, request: HttpRequest, terms: Terms) -> HttpResponse:
        today = timezone.localdate()
        asked, answer = AsKnownForm(request.GET if "day" in request.GET else None), None
        if asked.is_valid():
            known = asked.cleaned_data["known"]
            answer = queries.in_force(
                terms, asked.cleaned_data["day"], known and audit.end_of(known)
            )
        return self.render(
            request,
            "tariffs/desk/terms.html",
            terms,
            terms=terms,
            offers=terms.offers.select_related("provider"),
            today=today,
            in_force=queries.in_force(terms, today),
            asked=asked,
            answer=answer,
            events=audit.timeline(audit.Selection(parent=terms.audit_parent))[:5],
        )

    def tariff_file(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        terms = self.find(request, pk)
        if not (file := tariff_file_of(terms)).revisions:
            self.message_user(request, _("No revision is finished, so no file was made."), "error")
            return redirect(admin_url(terms, "change"))
        return download(f"{terms.code}.yaml", write_tariff_file(file).encode())
