"""Django's pages for users and groups, with every change in the audit trail."""

from typing import Any

from axes.utils import reset
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import Group, Permission, User
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.forms import CheckboxSelectMultiple, ModelMultipleChoiceField
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp import admin as totp_admin

from audit.models import Action
from tariffs.models import Limit, Provider

from . import second_factor, trail
from .permissions import PermissionsField

# The devices' own pages would show their keys.
admin.site.unregister([User, Group, totp_admin.TOTPDevice])


class RolesField(ModelMultipleChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Group) -> str:
        return gettext(obj.name)


class LimitsForm(UserChangeForm):  # type: ignore[type-arg]
    providers = ModelMultipleChoiceField(
        Provider.objects.all(),
        label=_("Limited to providers"),
        required=False,
        widget=CheckboxSelectMultiple,
        help_text=_("With none ticked, the user reaches every provider."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["providers"] = list(self.instance.limits.values_list("provider", flat=True))

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("providers") and self.cleaned_data.get("is_superuser"):
            self.add_error("providers", _("A superuser cannot be limited."))
        return super().clean()


class AccountAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.related_model is Permission:
            kwargs["form_class"] = PermissionsField
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        form.before = trail.snapshot(self.model.objects.get(pk=obj.pk)) if change else {}
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        action = Action.CHANGED if change else Action.CREATED
        trail.record(action, form.instance, form.before, trail.snapshot(form.instance))

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        trail.record(Action.DELETED, obj, trail.snapshot(obj), {})
        super().delete_model(request, obj)

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        for row in queryset:
            self.delete_model(request, row)


@admin.register(Group)
class GroupAdmin(AccountAdmin, auth_admin.GroupAdmin):
    list_display = ("role",)

    @admin.display(description=_("name"), ordering="name")
    def role(self, group: Group) -> str:
        return gettext(group.name)


@admin.register(User)
class UserAdmin(AccountAdmin, auth_admin.UserAdmin):  # type: ignore[type-arg]
    form = LimitsForm
    fieldsets = (
        *auth_admin.UserAdmin.fieldsets[:1],  # type: ignore[index]
        (_("Providers"), {"fields": ("providers",)}),
        *auth_admin.UserAdmin.fieldsets[1:],  # type: ignore[index]
    )
    list_display = ("username", "roles", "is_active", "has_second_factor", "last_login")
    list_filter = ("groups", "is_active", "is_superuser")
    add_fieldsets = ((None, {"fields": ("username", "password1", "password2", "groups")}),)
    filter_horizontal = ("user_permissions",)
    readonly_fields = ("last_login", "date_joined")
    actions = ("unlock", "remove_second_factor")

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        devices = totp_admin.TOTPDevice.objects.filter(user=OuterRef("pk"), confirmed=True)
        users: QuerySet[User] = super().get_queryset(request).prefetch_related("groups")
        return users.annotate(enrolled=Exists(devices))

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "groups":
            kwargs |= {"form_class": RolesField, "widget": CheckboxSelectMultiple}
        return super().formfield_for_manytomany(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            obj.is_staff = True  # there is no other kind of user
        super().save_model(request, obj, form, change)
        if "providers" in form.changed_data:
            before = _limits_of(obj)
            obj.limits.all().delete()
            chosen = form.cleaned_data["providers"]
            Limit.objects.bulk_create(Limit(user=obj, provider=each) for each in chosen)
            trail.record_limits(obj, before, _limits_of(obj))

    def user_change_password(
        self, request: HttpRequest, id: str, form_url: str = ""
    ) -> HttpResponse:
        user = self.get_object(request, id)
        response = super().user_change_password(request, id, form_url)
        if user and not User.objects.filter(pk=user.pk, password=user.password).exists():
            trail.record_new_password(user)
        return response

    @admin.display(description=_("roles"))
    def roles(self, user: User) -> str:
        return ", ".join(gettext(group.name) for group in user.groups.all())

    @admin.display(description=_("two-step verification"), boolean=True, ordering="enrolled")
    def has_second_factor(self, user: Any) -> bool:
        return bool(user.enrolled)

    @admin.action(description=_("Unlock after failed logins"), permissions=["change"])
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            reset(username=user.username)
        self.message_user(request, _("They can try to log in again."))

    @admin.action(description=_("Turn off two-step verification"), permissions=["change"])
    def remove_second_factor(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            second_factor.remove(user)
        self.message_user(request, _("They can log in with a password, and set up a new app."))


def _limits_of(user: Any) -> str:
    return ", ".join(sorted(user.limits.values_list("provider__code", flat=True)))
