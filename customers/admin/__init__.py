"""The pages of customers, contracts, plans, entries, readings and half-hourly values."""

from . import contracts, customers, entries, half_hours, plans, readings

__all__ = ["contracts", "customers", "entries", "half_hours", "plans", "readings"]
