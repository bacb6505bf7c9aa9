"""Who may import what, and how far a file has come."""

from typing import Any

from django.core.cache import cache

from .kinds import KINDS
from .kinds.base import Kind


def kinds_to_import(user: Any) -> list[Kind]:
    """A file may do only what the user could do by hand."""
    return [
        kind for kind in KINDS.values() if user.has_perms(["imports.add_upload", *kind.permissions])
    ]


def kinds_to_view(user: Any) -> list[Kind]:
    own = kinds_to_import(user)
    return [kind for kind in KINDS.values() if kind in own or user.has_perm(kind.view_permission)]


def progress_key(upload_id: int) -> str:
    """Progress is in the cache, because nobody else can see into the import's transaction."""
    return f"upload-progress:{upload_id}"


def percent_read(upload_id: int) -> int | None:
    """None unless a worker has lately been reading the file."""
    percent: int | None = cache.get(progress_key(upload_id))
    return percent
