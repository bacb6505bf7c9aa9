"""The charges that a revision adds to its rate tables.

A new kind is one subclass of `Adjustment`, in any module here. Its tariff-file keys, admin form,
clause references, audit entries and export column follow from the class.
"""

from functools import reduce
from importlib import import_module
from operator import or_
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from .base import KINDS, Adjustment

__all__ = ["KINDS", "Adjustment", "AnyAdjustment"]

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

if TYPE_CHECKING:
    AnyAdjustment = Adjustment
else:
    AnyAdjustment = Annotated[reduce(or_, KINDS.values()), Field(discriminator="kind")]
