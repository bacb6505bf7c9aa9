from datetime import date

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from customers.admin.base import LongListAdmin
from foundation.admin import ReadOnlyAdmin, admin_url, badge

from ..models import Acceptance, BillingException
from ..operations.accepting import take_back


@admin.register(Acceptance)
class AcceptanceAdmin(LongListAdmin, ReadOnlyAdmin):
    fields = ("contract", "kind_badge", "period", "reason", "accepted_by", "accepted_at")
    list_display = (*fields, "undoing")
    list_filter = ("kind",)
    actions = None

    @admin.display(description=_("period"))
    def period(self, row: Acceptance) -> str:
        return f"{row.start_date} – {'' if row.end_date == date.max else row.end_date}"

    @admin.display(description=_("kind"))
    def kind_badge(self, row: Acceptance) -> str:
        return badge("", row.get_kind_display())

    def pages(self) -> list[URLPattern]:
        return [self.page("<int:pk>/take-back/", self.undo, "undo", "billing.delete_acceptance")]

    @admin.display(description=_("what to do"))
    def undoing(self, row: Acceptance) -> str:
        link = admin_url(row, "undo"), _("Take back…")
        return format_html('<a class="nowrap" href="{}">{}</a>', *link)

    def undo(self, request: HttpRequest, pk: int) -> HttpResponse:
        row = self.find(request, pk)
        if request.method == "POST":
            take_back(row)
            return redirect(admin_url(BillingException, "changelist"))
        intro = _("The exception is listed again, if it has not been mended.")
        title = _("Take back the acceptance")
        return self.render(request, "yakkan/form.html", title, original=row, intro=intro)
