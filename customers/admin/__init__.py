"""The pages of customers, contracts, readings and half-hourly values."""

from . import contracts, half_hours, readings

__all__ = ["contracts", "half_hours", "readings"]
