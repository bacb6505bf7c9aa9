"""Adjustments that follow the price of imported fuel."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import ROUND_FLOOR, Decimal
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from tabular.messages import Message, gettext_noop, message

from ..charges import Conditions, Context, UnitPrice, Use
from ..contract_types import ContractType
from ..holds import Cause, Held
from ..lines import Line, metered_line
from ..months import add_months
from ..needs import FUELS, FuelWindow
from ..rounding import HUNDRED_YEN, SEN, TEN_YEN, YEN, ZERO, cut, plain, round_half_up
from ..values import Code, Commodity, Count, GasPrice, Labels, Price, Problem, Weight, Yen, is_below
from .base import ByQuantity, ByUseOrValue


class FuelLinked(ByQuantity):
    commodities: ClassVar[tuple[Commodity]]
    fuel_unit: ClassVar[Decimal]
    average_unit: ClassVar[Decimal]

    weights: Annotated[dict[Code, Weight], Labels(**FUELS)] = Field(title=gettext_noop("weights"))
    base_price: Yen = Field(title=gettext_noop("base price"))
    cap: Yen | None = Field(
        None,
        title=gettext_noop("cap"),
        description=gettext_noop("In yen. If empty, there is no cap."),
    )
    window_months: Count = Field(3, ge=1, le=12, title=gettext_noop("months in the window"))
    window_lag: Count = Field(
        3,
        le=12,
        title=gettext_noop("months from the window to the bill"),
        description=gettext_noop("With 3, the window that ends in March prices the bill of June."),
    )

    def need(self, month: date) -> FuelWindow:
        last = add_months(month, -self.window_lag)
        return FuelWindow(self.commodities[0], add_months(last, 1 - self.window_months), last)

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        for fuel in self.weights.keys() - FUELS.keys():
            yield ("weights", fuel), message("The fuels are {fuels}.", fuels=", ".join(FUELS))
        if not any(self.weights.values()):
            yield ("weights",), message("At least one fuel needs a weight above 0.")
        if is_below(self.cap, self.base_price):
            yield ("cap",), message("The cap is below the base price.")

    def average(self, conditions: Conditions) -> tuple[Decimal, Decimal, list[Message]]:
        """The average fuel price, the same held to the cap, and the working."""
        window = self.need(conditions.month)
        figures = conditions.figures(window)
        weighted, working = ZERO, []
        for fuel, title in FUELS.items():
            if not (weight := self.weights.get(fuel)):
                continue
            which = message("{fuel}, {months}", fuel=Message(title), months=window.months)
            if fuel not in figures:
                reason = message("No fuel price for {months}.", months=which)
                raise Held(Cause.PRICE, reason, window.key)
            price = round_half_up(figures[fuel], self.fuel_unit)
            weighted += price * weight
            working.append(
                message(
                    "{which}: {price} yen (rounded to {unit} yen) × {weight} = {product}",
                    which=which,
                    price=price,
                    unit=self.fuel_unit,
                    weight=weight,
                    product=plain(price * weight),
                )
            )
        average = round_half_up(weighted, self.average_unit)
        working.append(
            message(
                "Average fuel price: {sum}, rounded to {unit} yen = {average} yen",
                sum=plain(weighted),
                unit=self.average_unit,
                average=average,
            )
        )
        if self.cap is None or average <= self.cap:
            return average, average, working
        return average, self.cap, [*working, message("Held to the cap: {cap} yen", cap=self.cap)]


class Fuel(FuelLinked, ByUseOrValue):
    title = gettext_noop("Fuel adjustment")
    standard_name = "燃料費調整"
    place = 10
    commodities = (Commodity.ELECTRICITY,)
    fuel_unit = YEN
    average_unit = HUNDRED_YEN

    kind: Literal["fuel"]
    base_unit_price: Price = Field(title=gettext_noop("base unit price"))
    block_base_unit_price: Price | None = Field(
        None,
        title=gettext_noop("base unit price of the first block"),
        description=gettext_noop("For contract types with a first block: yen for the whole block."),
    )

    def problems(self, contract_types: Collection[ContractType]) -> Iterator[Problem]:
        yield from super().problems(contract_types)
        with_block = [each.name for each in contract_types if each.block]
        if with_block and not self.value and self.block_base_unit_price is None:
            yield (
                ("block_base_unit_price",),
                message("Required, because {name} has a first block.", name=with_block[0]),
            )

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        average, capped, working = self.average(conditions)
        per_unit, step = self._from_base(capped, self.base_unit_price)
        price = UnitPrice(per_unit, average=average, working=(*working, step))
        if self.block_base_unit_price is None:
            return price
        block, step = self._from_base(capped, self.block_base_unit_price)
        return price._replace(block=block, block_working=(*working, step))

    def per_unit_at(self, average: Decimal, conditions: Conditions) -> Decimal:
        """The unit price that an average fuel price would give."""
        return self._from_base(min(average, self.cap or average), self.base_unit_price)[0]

    def _from_base(self, average: Decimal, base_unit_price: Decimal) -> tuple[Decimal, Message]:
        exact = (average - self.base_price) * base_unit_price / 1000
        price = round_half_up(exact, SEN)
        return price, message(
            "({average} − {base}) × {unit} ÷ 1,000 = {exact}, rounded to the sen = {price} yen",
            average=average,
            base=self.base_price,
            unit=base_unit_price,
            exact=plain(exact),
            price=price,
        )


class RawMaterial(FuelLinked):
    title = gettext_noop("Raw-material adjustment")
    standard_name = "原料費調整"
    place = 20
    commodities = (Commodity.GAS,)
    fuel_unit = TEN_YEN
    average_unit = TEN_YEN

    kind: Literal["raw_material"]
    coefficient: GasPrice = Field(title=gettext_noop("coefficient"))
    decimals: Count = Field(2, le=6, title=gettext_noop("decimals kept"))
    cut: Annotated[
        Literal["result", "adjustment"],
        Labels(
            result=gettext_noop("the adjusted unit price"),
            adjustment=gettext_noop("the adjustment"),
        ),
    ] = Field("result", title=gettext_noop("what is cut"))

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        average, capped, working = self.average(conditions)
        exact, steps = self._before_cut(capped, conditions)
        return UnitPrice(self._as_it_acts(exact), None, average, (*working, *steps), uncut=exact)

    def per_unit_at(self, average: Decimal, conditions: Conditions) -> Decimal:
        """The unit price that an average fuel price would give."""
        return self._as_it_acts(self._before_cut(min(average, self.cap or average), conditions)[0])

    def _before_cut(
        self, average: Decimal, conditions: Conditions
    ) -> tuple[Decimal, list[Message]]:
        movement = cut(average - self.base_price, HUNDRED_YEN)
        exact = plain(self.coefficient * movement / 100)
        steps = [
            message(
                "{average} − {base}, cut to 100 yen = {movement} yen",
                average=average,
                base=self.base_price,
                movement=movement,
            ),
            message(
                "{coefficient} × {movement} ÷ 100 = {exact} yen",
                coefficient=self.coefficient,
                movement=movement,
                exact=exact,
            ),
        ]
        if conditions.tax.included:
            factor = 1 + conditions.tax.rate
            exact = plain(exact * factor)
            steps.append(message("With tax: × {factor} = {exact} yen", factor=factor, exact=exact))
        return exact, steps

    @property
    def _unit(self) -> Decimal:
        return YEN.scaleb(-self.decimals)

    def _as_it_acts(self, exact: Decimal) -> Decimal:
        if self.cut == "adjustment":
            return cut(exact, self._unit)
        # Cutting the positive sum of a table's price and this moves it down, whatever its sign.
        return exact.quantize(self._unit, ROUND_FLOOR) + ZERO

    def lines(self, use: Use, context: Context) -> list[Line]:
        price, clause = context.price, context.clause
        assert price.uncut is not None
        if self.cut == "adjustment" or use.table_price is None:
            acting = price.per_unit
            step = message("Cut to {unit} yen = {price} yen", unit=self._unit, price=acting)
        else:
            adjusted = cut(use.table_price + price.uncut, self._unit)
            acting = adjusted - use.table_price
            step = message(
                "Adjusted unit price: {table} + ({exact}), cut to {unit} yen = {adjusted} yen",
                table=use.table_price,
                exact=price.uncut,
                unit=self._unit,
                adjusted=adjusted,
            )
        working = (*price.working, step)
        return [metered_line(self.kind, self.label, use.quantity, acting, clause, working)]
