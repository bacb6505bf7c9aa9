from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from foundation.language import as_validation_error
from tabular.messages import Refused

from ..rating.values import CODE_LENGTH, NAME_LENGTH, Commodity, check_code

COMMODITIES = {Commodity.ELECTRICITY.value: _("electricity"), Commodity.GAS.value: _("gas")}


def validate_code(value: str) -> None:
    try:
        check_code(value)
    except Refused as refusal:
        raise as_validation_error(refusal) from None


def code_field(label: Any, **options: Any) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=CODE_LENGTH, validators=[validate_code], **options)


def name_field(label: Any, **options: Any) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=NAME_LENGTH, **options)
