"""Who is acting now: a member of staff, an API token, a command or the schedule."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.contrib.auth import get_user_model
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _


class Channel(models.TextChoices):
    ADMIN = "admin", _("admin")
    API = "api", _("API")
    COMMAND = "command", _("command")
    SYSTEM = "system", _("system")


@dataclass(frozen=True)
class Actor:
    name: str
    channel: str
    user_id: int | None = None
    request_id: str = field(default_factory=lambda: uuid.uuid4().hex)

    @cached_property
    def providers(self) -> frozenset[int] | None:
        """The keys of those that they are limited to, if they are."""
        if self.user_id is None:
            return None
        users: Any = get_user_model().objects.filter(pk=self.user_id, is_superuser=False)
        limits = users.filter(limits__isnull=False).values_list("limits__provider", flat=True)
        return frozenset(limits) or None


_SYSTEM = Actor("system", Channel.SYSTEM, request_id="")
_current: ContextVar[Actor] = ContextVar("actor", default=_SYSTEM)


def current_actor() -> Actor:
    return _current.get()


def acting_user() -> models.Model | None:
    """For a history row written outside a request. It holds the user's key and nothing else."""
    user_id = current_actor().user_id
    return get_user_model()(pk=user_id) if user_id else None


@contextmanager
def acting_as(actor: Actor) -> Iterator[None]:
    token = _current.set(actor)
    try:
        yield
    finally:
        _current.reset(token)


def actor_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        with acting_as(Actor(request.user.get_username(), Channel.ADMIN, request.user.pk)):
            return get_response(request)

    return middleware
