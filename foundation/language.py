"""Messages from the plain-Python packages, in the reader's language."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from tabular.messages import Message, Refused


def say(message: Message) -> str:
    return message.render(gettext)


def causes_of(refusal: Refused) -> list[str]:
    return [say(cause) for cause in refusal.causes]


def as_validation_error(refusal: Refused) -> ValidationError:
    return ValidationError(causes_of(refusal))
