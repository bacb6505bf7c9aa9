from datetime import date
from decimal import Decimal
from typing import Any

from django import template

from foundation.admin import admin_url
from foundation.language import say
from tabular.messages import Message

register = template.Library()
register.filter("admin_url", admin_url)
NOTHING = "–"


@register.filter("say")
def say_message(message: Message | dict[str, Any]) -> str:
    return say(message if isinstance(message, Message) else Message.from_json(message))


@register.filter
def figure(value: Decimal | int | str | None) -> str:
    """An exact number with thousands separators, in either language."""
    return NOTHING if value is None or value == "" else f"{Decimal(value):,f}"


@register.filter
def price(value: Decimal) -> str:
    """With at least its sen."""
    return figure(value if value != round(value, 2) else round(value, 2))


@register.filter
def signed(value: Decimal | int | str | None) -> str:
    return f"+{figure(value)}" if value and Decimal(value) > 0 else figure(value)


@register.filter
def percent(rate: Decimal | str) -> str:
    return f"{(Decimal(rate) * 100).normalize():f}%"


@register.filter
def month(value: date | None) -> str:
    return f"{value:%Y-%m}" if value else NOTHING
