"""The 新旧対照表 as a file."""

from importlib import import_module

from ..comparison import Comparison

CONTENT_TYPES = {
    "html": "text/html; charset=utf-8",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "pdf": "application/pdf",
}


def as_file(comparison: Comparison, extension: str) -> bytes:
    """Each format is a module named after it, loaded on use: billing workers never pay for it."""
    if extension not in CONTENT_TYPES:
        raise ValueError(extension)
    data: bytes = import_module(f"{__name__}.{extension}").draw(comparison)
    return data
