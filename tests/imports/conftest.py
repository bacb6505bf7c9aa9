from tests.imports.office import announced, contracts, operator, readings, saved, take, tariffs

__all__ = ["announced", "contracts", "operator", "readings", "saved", "take", "tariffs"]
