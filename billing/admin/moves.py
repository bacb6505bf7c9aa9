from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from customers.admin.plans import PlanField, plan_choice
from customers.queries.catalogue import Catalogue
from foundation.admin import (
    OverviewAdmin,
    ReadOnlyAdmin,
    admin_url,
    asked_row,
    badge,
    posted,
    report_refusal,
)
from foundation.language import as_validation_error
from tabular.messages import Refused
from tariffs.models import Provider, Terms

from ..models import Move
from ..operations.moves import start_move, undo_move
from ..queries.runs import errors_of
from .forms import keep_to_reach


class MoveForm(forms.ModelForm):  # type: ignore[type-arg]
    plan = PlanField(label=_("Every contract on"))
    to_plan = PlanField(label=_("Goes to"))
    provider = forms.ModelChoiceField(
        Provider.objects.all(), label=_("Provider"), required=False, empty_label=_("all")
    )
    field_order = ["plan", "to_plan", "provider"]

    class Meta:
        model = Move
        fields = ("day", "at_next_reading", "reason")
        widgets = {"reason": forms.Textarea(attrs={"rows": 2})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        keep_to_reach(self.fields["provider"])
        self.fields["reason"].required = True

    def preview(self) -> Move:
        move: Move = self.instance
        said, provider = self.cleaned_data, self.cleaned_data["provider"]
        (move.terms_id, move.contract_type) = said["plan"]
        (move.to_terms_id, move.to_type) = said["to_plan"]
        start_move(move, provider and provider.pk, is_preview=True)
        return move


@admin.register(Move)
class MoveAdmin(OverviewAdmin, ReadOnlyAdmin):
    list_display = ("__str__", "status_badge", "reason")
    list_select_related = ("run", "undoing", "terms", "to_terms")

    def pages(self) -> list[URLPattern]:
        return [
            self.page("<int:pk>/make/", require_POST(self.make), "make", "billing.add_move"),
            self.page("<int:pk>/undo/", require_POST(self.undo), "undo", "billing.add_move"),
        ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("billing.add_move")

    @admin.display(description=_("status"))
    def status_badge(self, move: Move) -> str:
        run = move.undoing or move.run
        return badge(run.state, f"{run.get_kind_display()}: {run.get_state_display()}")

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> Any:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form: Any = MoveForm(posted(request), initial={"plan": request.GET.get("plan")})
        form.fields["plan"].keep_to(asked_row(request, "terms", Terms))
        if form.is_valid():
            try:
                return redirect(admin_url(form.preview(), "change"))
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
        intro = _("You see each one's cost, and those that cannot move, before anything changes.")
        context = {"form": form, "intro": intro, "submit": _("Preview")}
        return self.render(
            request, "yakkan/form.html", _("Move contracts to another plan"), **context
        )

    def overview(self, request: HttpRequest, move: Move) -> HttpResponse:
        run, catalogue = move.undoing or move.run, Catalogue()
        old, names = (move.terms_id, move.contract_type), catalogue.plans()
        return self.render(
            request,
            "billing/move.html",
            _("Preview of a move") if move.is_preview else _("Move to another plan"),
            move=move,
            run=run,
            errors=errors_of(run),
            may_retry=self.has_add_permission(request),
            old=names.get(old, move.contract_type),
            new=names.get((move.to_terms_id, move.to_type), move.to_type),
            open_plan=not catalogue.is_closed(*old, move.day) and plan_choice(old),
        )

    def make(self, request: HttpRequest, pk: int) -> HttpResponse:
        shown: Move = self.find(request, pk)
        asked = (each.attname for each in Move._meta.fields if each.editable and each.name != "id")
        move = Move(**{name: getattr(shown, name) for name in asked})
        try:
            start_move(move, shown.run.provider_id, is_preview=False)
        except Refused as refusal:
            report_refusal(request, refusal)
        return redirect(admin_url(move if move.pk else shown, "change"))

    def undo(self, request: HttpRequest, pk: int) -> HttpResponse:
        try:
            undo_move(move := self.find(request, pk))
        except Refused as refusal:
            report_refusal(request, refusal)
        return redirect(admin_url(move, "change"))
