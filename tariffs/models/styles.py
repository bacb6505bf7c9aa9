from django.db import models
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded

from .fields import name_field
from .terms import Provider


class HouseStyle(Recorded):
    """How a provider lays out its 新旧対照表. An unsaved one is the usual style."""

    provider = models.OneToOneField(Provider, models.CASCADE, related_name="house_style")
    title = name_field(
        _("title"), blank=True, help_text=_("If empty, 約款の変更について（新旧対照表）.")
    )
    letter = models.TextField(
        _("covering words"),
        blank=True,
        help_text=_("With these it is a letter: お客様各位, the sender, these words, and 記."),
    )
    first = models.CharField(
        _("left column"),
        max_length=6,
        default="after",
        choices={"after": _("after the change"), "before": _("before the change")},
    )
    marks = models.CharField(
        _("marks"),
        max_length=10,
        default="trade",
        choices={"trade": "（なし）・（削除）", "government": "（新設）・（削る）"},
    )
    mark_column = models.CharField(
        _("column of 変更, 追加 and 削除"),
        max_length=6,
        default="right",
        choices={"right": _("on the right"), "middle": _("in the middle"), "none": _("none")},
    )
    context = models.CharField(
        _("unchanged text"),
        max_length=7,
        default="omit",
        choices={
            "omit": _("left out, as ＜略＞"),
            "numbers": _("left out, with its numbers: (2)～(5) （略）"),
            "keep": _("kept"),
        },
    )
    has_eras = models.BooleanField(_("dates in 和暦"), default=False)
    has_date_row = models.BooleanField(_("a 付則 row for the effective date"), default=True)
    has_tax_row = models.BooleanField(
        _("a row for a change of tax that no clause states"), default=True
    )

    class Meta:
        verbose_name = _("house style")
        verbose_name_plural = _("house styles")

    def __str__(self) -> str:
        return f"{self.provider}: {_('house style')}"
