"""The tariff desk, and the pages of prices."""

from . import prices, revisions, terms

__all__ = ["prices", "revisions", "terms"]
