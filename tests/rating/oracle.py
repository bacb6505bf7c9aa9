"""The billing rules a second time, in fractions, sharing no code with the calculation."""

import calendar
from fractions import Fraction as F
from math import floor, trunc

SEN = F(1, 100)


def cut(value, unit=1):
    return trunc(F(value) / unit) * unit


def nearest(value, unit=1):
    return floor(abs(F(value)) / unit + F(1, 2)) * unit * (1 if value >= 0 else -1)


def shares(use, days):
    taken = []
    for each in days[:-1]:
        taken.append(min(nearest(use * F(each, sum(days))), use - sum(taken)))
    return [*taken, use - sum(taken)]


def average_of(formula, fuels, each_unit, unit):
    weights = formula["weights"].items()
    average = nearest(sum(nearest(F(fuels[f]), each_unit) * F(w) for f, w in weights), unit)
    return min(average, F(formula["cap"] or average))


def subsidy_under(tax, subsidy):
    return subsidy if tax["prices"] == "included" else nearest(subsidy / (1 + F(tax["rate"])), SEN)


def totals(document, amount, levy):
    charge, rate = (
        cut(amount + F(document["adjustments"]["fee"]["price"])),
        F(document["tax"]["rate"]),
    )
    if document["tax"]["prices"] == "included":
        return charge + levy, cut((charge + levy) * rate / (1 + rate))
    added = cut(charge * rate)
    return charge + added + levy, cut((charge + added + levy) * rate / (1 + rate))


def electricity_ratio(start, days, at_an_end, full_days, denominator):
    month = calendar.monthrange(start.year, start.month)[1]
    if days - month > 5 or (month - days > 5 and not at_an_end):
        return F(days, denominator or month)
    return min(1, F(days, denominator or full_days or month)) if at_an_end else F(1)


def electricity(parts, ratio, use, fuels, subsidy, levy):
    """`parts` holds each part's revision document, kVA and days. Gives the total and the tax."""
    use, days = nearest(use), [each[2] for each in parts]
    amount = whole_block = 0
    for (document, kva, own_days), kwh in zip(parts, shares(use, days), strict=True):
        own = ratio * F(own_days, sum(days))
        amount += electricity_part(document, kva, own, kwh, use == 0, fuels, subsidy)
        whole_block += own * F(
            document["contract_types"]["plan"].get("block", {}).get("quantity", 0)
        )
    return totals(parts[-1][0], amount, cut(levy * max(use, nearest(whole_block))))


def electricity_part(document, kva, ratio, kwh, unused, fuels, subsidy):
    def monthly(amount):
        return amount if ratio == 1 else cut(amount * ratio, SEN)

    def fuel_price(key):
        movement = average_of(fuel, fuels, 1, 100) - F(fuel["base_price"])
        return nearest(movement * F(fuel[key]) / 1000, SEN)

    table, fuel = document["contract_types"]["plan"], document["adjustments"]["fuel"]
    if "block" in table:
        limit = F(table["block"]["quantity"])
        amount = monthly(F(table["block"]["price"])) + monthly(fuel_price("block_base_unit_price"))
    else:
        limit, amount = 0, monthly(F(table["basic"]["per_kva"]) * kva / (2 if unused else 1))
    block = nearest(limit * ratio)
    left = max(kwh - block, 0)
    amount += left * fuel_price("base_unit_price")
    for tier in table["tiers"]:
        taken = left
        if "up_to" in tier:
            taken, limit = min(left, nearest((F(tier["up_to"]) - limit) * ratio)), F(tier["up_to"])
        amount, left = amount + taken * F(tier["price"]), left - taken
    amount += kwh * F(document["adjustments"]["extra"]["price"])
    amount -= max(kwh, block) * subsidy_under(document["tax"], subsidy)
    return max(amount, monthly(F(table["minimum"]))) if table["minimum"] else amount


def gas(parts, at_an_end, volume, fuels, subsidy):
    days = [each[2] for each in parts]
    is_prorated = sum(days) <= (29 if at_an_end else 24) or sum(days) >= 36
    ratio, amount = F(sum(days), 30) if is_prorated else 1, 0
    for (document, _, own_days), own in zip(parts, shares(volume, days), strict=True):
        tax, formula = document["tax"], document["adjustments"]["fuel"]
        tables = document["contract_types"]["plan"]["tables"]
        table = next(t for t in tables if "up_to" not in t or volume / ratio <= F(t["up_to"]))
        movement = cut(average_of(formula, fuels, 10, 10) - F(formula["base_price"]), 100)
        adjustment = F(formula["coefficient"]) * movement / 100
        adjustment *= 1 + F(tax["rate"]) if tax["prices"] == "included" else 1
        unit_price = cut(F(table["price"]) + adjustment, SEN) - subsidy_under(tax, subsidy)
        amount += cut(F(table["basic"]) * ratio * F(own_days, sum(days)), SEN) + unit_price * own
    return totals(parts[-1][0], amount, 0)
