"""The pages of customers, contracts, entries, readings and half-hourly values."""

from . import contracts, entries, half_hours, plans, readings

__all__ = ["contracts", "entries", "half_hours", "plans", "readings"]
