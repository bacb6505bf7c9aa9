"""A plan is a contract type under some terms. Staff choose it by name."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.editing import AuditedAdmin, EditForm
from foundation.admin import asked_row
from tariffs.models import Closure, Terms
from tariffs.queries.plans import PlanKey
from tariffs.queries.revisions import binds_others

from ..queries.catalogue import Catalogue
from ..queries.supplies import supplies_from


def plan_choice(plan: PlanKey) -> str:
    return "{}:{}".format(*plan)


def plan_choices(commodity: str = "") -> list[tuple[str, str]]:
    return [(plan_choice(plan), name) for plan, name in Catalogue().plans(commodity).items()]


def _plan_in(choice: str) -> PlanKey:
    terms, key = choice.split(":")
    return int(terms), key


class PlanField(forms.TypedChoiceField):
    def __init__(self, commodity: str = "", **options: Any) -> None:
        options = {"label": _("Plan"), "empty_value": None, **options}
        super().__init__(
            choices=lambda: [("", ""), *plan_choices(commodity)], coerce=_plan_in, **options
        )

    def keep_to(self, terms: Terms | None) -> None:
        """From a document's page, only its plans: many documents have a 従量B."""
        if terms:
            self.choices = [("", ""), *(e for e in plan_choices() if _plan_in(e[0])[0] == terms.pk)]


class OptionsField(forms.MultipleChoiceField):
    """Ticked by name, and cleaned to the codes as a period of supply stores them."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self) -> None:
        super().__init__(label=_("Options"), required=False)

    def offer(self, names: dict[str, str], held: Iterable[str]) -> bool:
        """One that is held stays a choice, though no terms use it. False if there are none."""
        self.choices = choices = {code: code for code in held} | names
        return bool(choices)

    def clean(self, value: Any) -> str:
        return " ".join(sorted(set(super().clean(value))))


class PlanFilter(admin.SimpleListFilter):
    """Contracts that are on it today, or will be."""

    title = _("plan")
    parameter_name = "plan"
    template = "yakkan/select_filter.html"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return plan_choices()

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if not (chosen := self.value()):
            return queryset
        if chosen not in dict(self.lookup_choices):
            return queryset.none()
        terms, key = _plan_in(chosen)
        supplies = supplies_from(timezone.localdate(), terms).filter(contract_type=key)
        return queryset.filter(Exists(supplies.filter(contract=OuterRef("pk"))))


class ClosureForm(EditForm):
    plan = PlanField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if (stored := self.instance).pk and "plan" in self.fields:
            self.initial["plan"] = plan_choice((stored.terms_id, stored.contract_type))

    def clean_plan(self) -> PlanKey:
        terms, key = plan = self.cleaned_data["plan"]
        if Closure.objects.filter(terms=terms, contract_type=key).exclude(pk=self.instance.pk):
            raise forms.ValidationError(_("This plan is closed already."))
        if binds_others(Terms.objects.get(pk=terms)):
            raise forms.ValidationError(_("Another provider offers this plan too."))
        self.instance.terms_id, self.instance.contract_type = plan
        return terms, key


@admin.register(Closure)
class ClosureAdmin(AuditedAdmin):
    """To open the plan again, delete its row."""

    form = ClosureForm
    list_display = ("plan_name", "closed_from")
    list_select_related = ("terms",)

    @admin.display(description=_("plan"))
    def plan_name(self, closure: Closure) -> str:
        return str(closure)

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        if obj is None:
            form.base_fields["plan"] = plan = PlanField()  # the declared one is shared
            plan.keep_to(asked_row(request, "terms", Terms))
        return form

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_readonly_fields(request, obj) or ("plan", "closed_from")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        is_shown_only = obj and not self.has_change_permission(request, obj)
        return self.list_display if is_shown_only else ()

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and binds_others(obj.terms)) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and binds_others(obj.terms)) and super().has_delete_permission(request, obj)
