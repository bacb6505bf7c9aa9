"""Everything that a revision adds to a rate table.

A new kind is one subclass of `Adjustment`, named in `AnyAdjustment` below. Its tariff-file keys,
admin form, clause references and audit entries follow from its fields.
"""

from typing import Annotated, get_args

from pydantic import Field

from .base import Adjustment, Conditions, Stage, UnitPrice, Use
from .discounts import Discount, TierDiscount
from .fixed import Capacity, PerBill, PerUnit
from .fuel import Fuel, RawMaterial
from .market import Market
from .monthly import Levy, Published, Subsidy

__all__ = ["KINDS", "Adjustment", "AnyAdjustment", "Conditions", "Stage", "UnitPrice", "Use"]

# In the order in which they stand on a bill.
_Union = (
    Fuel
    | RawMaterial
    | Published
    | Market
    | PerUnit
    | Capacity
    | Subsidy
    | TierDiscount
    | Discount
    | PerBill
    | Levy
)
AnyAdjustment = Annotated[_Union, Field(discriminator="kind")]
KINDS: dict[str, type[Adjustment]] = {
    get_args(kind.model_fields["kind"].annotation)[0]: kind for kind in get_args(_Union)
}
