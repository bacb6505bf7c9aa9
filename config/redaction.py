"""What a log may say of a record.

A customer's name cannot be recognised, so text is left out unless it is known to be safe: a line
keeps its fixed wording and its numbers, and an exception keeps its type and where it was raised.
"""

import logging
import re
import traceback
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

HIDDEN = "[hidden]"

# Loggers that pass only names from the code as text. Ours never pass what a user wrote.
_TRUSTED = (
    *("config.", "samples.", "integrations.", "papers.", "billing.", "imports.", "foundation."),
    *("celery.apps.", "celery.beat", "celery.worker.consumer.connection"),
)
_TASK_FIELDS = ("name", "id", "description")

# A second line of defence, for a message that was put together before it was logged.
_SUSPECT = re.compile(
    r"""
      (?<=://)[^/\s]*(?=@)          # a password in an address
    | (?<=\?)\S+                    # a query string
    | (?<!\w)b?['"].*['"]           # anything quoted
    | \d(?:[- ]?\d){16,}            # a supply point number
    | (?<=Bearer\ )\S+
    | (?!\w{8}(?:-\w{4}){3}-\w{12}\b)(?<![\w-])[\w+=-]{32,}  # a key, but not a task's id
    | [^\x00-\x7f]+                 # Japanese
    """,
    re.VERBOSE | re.DOTALL | re.ASCII,
)


def message_of(record: logging.LogRecord) -> str:
    text = record.msg if isinstance(record.msg, str) else type(record.msg).__name__
    trusted = record.name.startswith(_TRUSTED)
    with suppress(TypeError, ValueError, KeyError):  # then the wording alone must do
        if isinstance(record.args, Mapping):
            shown = _TASK_FIELDS if record.name.startswith("celery.") else ()
            text %= {key: _safe(each, key in shown) for key, each in record.args.items()}
        elif record.args:
            text %= tuple(_safe(each, trusted) for each in record.args)
    return _SUSPECT.sub(HIDDEN, text).strip()


def errors_of(record: logging.LogRecord) -> list[dict[str, Any]]:
    """The exception and then its causes. Their messages quote rows and input, so are left out."""
    chain: list[BaseException] = []
    error = record.exc_info[1] if record.exc_info else None
    while error is not None and error not in chain:
        chain.append(error)
        error = error.__cause__ or error.__context__
    return [_describe(each) for each in chain]


def _safe(value: object, text_is_safe: bool) -> object:
    if isinstance(value, BaseException):
        return type(value).__name__
    if isinstance(value, float):
        return round(value, 3)  # its full digits would pass for a supply point number
    if isinstance(value, int) or (text_is_safe and isinstance(value, str)):
        return value
    return HIDDEN


def _describe(error: BaseException) -> dict[str, Any]:
    described = {
        "type": f"{type(error).__module__}.{type(error).__qualname__}",
        "errno": getattr(error, "errno", None),
        "sqlstate": getattr(error, "sqlstate", None) or getattr(error, "sqlite_errorname", None),
        "constraint": getattr(getattr(error, "diag", None), "constraint_name", None),
        "stack": [
            f"{frame.f_globals.get('__name__')}:{line} {frame.f_code.co_name}"
            for frame, line in traceback.walk_tb(error.__traceback__)
        ],
    }
    return {name: value for name, value in described.items() if value}
