from typing import Any

from django.http import HttpRequest


def what_needs_doing(request: HttpRequest) -> dict[str, Any]:
    return {}
