"""A tariff that cannot be priced is refused with the place and the cause."""

from contextlib import suppress
from copy import deepcopy
from random import Random

import pytest

from tabular.messages import Refused
from tabular.yaml_documents import write_yaml
from tariffs.files import read_tariff_file
from tests.paths import EXAMPLES

from .generated import generated_file

# An example, a text in it, what replaces that, and how the refusal reads from the place's end on.
MISTAKES = {
    "jcom-tokyo-home": [
        ("format: 1", "format: 2", "format: “2” is not one of 1"),
        ("format: 1", "format: 1\nfromat: 1", "fromat: Unknown key"),
        ("code: jcom-chiba", "code: jcom-tokyo", "providers.5.code: This provider is listed twice"),
        ("note: 仙台局を除く", "registration_number: T1", "registration_number: Write T and 13"),
        ("    tax: {rate: 0.10, prices: included}\n", "", "revisions.1.tax: Required"),
        ("rate: 0.10", "rate: 10", "revisions.1.tax.rate: “10” is not a rate"),
        ("2023-04-01", "2022-10-01", "revisions.2.effective: Revisions go in order"),
        ("2023-04-01", "2023-02-30", "revisions.2.effective: "),
        ("by: billing_month", "by: days", "changeover.first_month: Only with"),
        ("up_to: 300", "up_to: 100", "b.tiers.1.up_to: The limits are out of order"),
        ("{price: 30.57}", "{up_to: 999, price: 30.57}", "b.tiers.3.up_to: The last one must"),
        ("up_to: 300, ", "", "b.tiers.2.up_to: Only the last one"),
        ("price: 19.88", "prise: 19.88", "revisions.1.contract_types.b.tiers.1.prise: Unknown key"),
        ("price: 19.88", "price: -1", "b.tiers.1.price: Must be 0 or more"),
        ("price: 19.88", "price: .nan", "b.tiers.1.price: "),
        ("price: 19.88", "price: 19.8800001", "at most 9 digits and 6 decimals"),
        ("10: 286, 15:", "10: 286, 10A:", "by_ampere: A size is listed twice"),
        ("kind: per_unit", "kind: per_kwh", "procurement.kind: “per_kwh” is not one of"),
        ("kind: levy", "kind: levy, only: [z]", "levy.only: There is no contract type “z”"),
        ("lng: 0.3780", "gas: 0.3780", "fuel.weights.gas: The fuels are"),
        ("lng: 0.3780", "lng: 0", "fuel.weights: At least one fuel"),
        ("      procurement:", "      other: null\n      procurement:", "other: There is nothing"),
        ("    source:", "    clauses: {a: {text: '{fuel.cap}'}}\n    source:", "finds nothing"),
    ],
    "jcom-kansai-home": [
        ("        block_base_unit_price: 3.795\n", "", "block_base_unit_price: Required, because"),
        ("quantity: 15", "quantity: 120", "a.tiers.1.up_to: The limit must be above"),
    ],
    "eco-boiler": [
        ("kind: subsidy", "kind: levy", "subsidy.kind: This does not apply"),
        ("        tables:", "        minimum: 0\n        tables:", "minimum: This does not apply"),
        (
            "  tables:",
            "  band_rounding: remainder\n        tables:",
            "band_rounding: This does not",
        ),
        ("{name: B,", "{name: B, up_to: 9000,", "tables.2.up_to: The last one must have no limit"),
        ("to: 2019-10-31", "to: 2019-09-30", "transitional.1.first_obligation: The end is before"),
    ],
    "kansai-time-of-use": [
        ("ナイトタイム,", "ナイトタイム, hours: ['23:00-06:30'],", "bands: No band takes 06:30"),
        ("summer: 28.96", "winter: 28.96", "bands.1.price.winter: There is no season"),
        (", other: 26.33", "", "bands.1.price: The season “other” has no price"),
        ("10:00-17:00", "10:15-17:00", "bands.1.hours.1: “10:15-17:00” is not a span"),
        ('hours: ["07:00-23:00"], ', "", "bands.3: The bands before this one leave it no"),
        ("09-30}", "09-30}, hot: {from: 09-30, to: 10-31}", "seasons: The seasons overlap"),
        ("04-30", "04-31", "days_off.6: “04-31” is not a day of the year"),
    ],
}


@pytest.mark.parametrize(
    ("name", "old", "new", "refusal"),
    [pytest.param(name, *each, id=each[2]) for name, listed in MISTAKES.items() for each in listed],
)
def test_a_mistake_is_refused_with_its_place(name, old, new, refusal):
    text = (EXAMPLES / f"{name}.yaml").read_text("utf-8")
    with pytest.raises(Refused) as refused:
        read_tariff_file(text.replace(old, new, 1).encode())
    assert refusal in str(refused.value)


def places_in(value):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(inner, dict | list):
            yield from places_in(inner)


def test_any_value_in_any_place_is_taken_or_refused_and_never_crashes():
    junk = [None, "", "x", "-1", "0", "9" * 40, "1e999", [], [None], [["x"]], {}, {"kind": ["x"]}]
    rng, tries, taken = Random(1), 150, 0
    for seed in range(tries):
        document = generated_file(seed)
        del document["revisions"][1:]
        holder, key = rng.choice(list(places_in(document)))
        holder[key] = deepcopy(rng.choice(junk))
        with suppress(Refused):
            taken += bool(read_tariff_file(write_yaml(document).encode()))
    assert 0 < taken < tries / 2
