"""Reading and writing many rows at once gives what doing so one by one would."""

from datetime import date
from decimal import Decimal

import pytest

from customers.half_hours import pack
from customers.models import Customer, IntervalDay, Reading
from foundation.bulk import insert_rows, update_rows

ODD_TEXT = ['a"b', "a\\b", "{a,b}", "NULL", " 髙見本\u3000𠮷 ", "a\nb", ""]


@pytest.mark.parametrize(
    "chosen",
    [range(300), range(20, 280), [*range(50), *range(60, 300), 7], range(0, 300, 2), [5], []],
    ids=["all", "run", "gap and repeat", "sparse", "one", "none"],
)
def test_among_finds_what_in_finds(db, chosen):
    rows = Customer.objects.bulk_create(Customer(code=f"C{n}", name="見本") for n in range(300))
    keys = {rows[each].pk for each in chosen}
    listed = [rows[each].pk for each in chosen]
    assert {each.pk for each in Customer.objects.filter(pk__among=listed)} == keys
    assert Customer.objects.exclude(pk__among=listed).count() == 300 - len(keys)


def test_among_takes_values_as_far_apart_as_digests_are(db):
    row = Customer.objects.create(code="C", name="見本")
    far = [sign * (2**63 - 1 - each) for each in range(100) for sign in (1, -1)]
    assert list(Customer.objects.filter(pk__among=[*far, None, row.pk])) == [row]


def test_text_is_written_and_found_as_it_is(db):
    rows = Customer.objects.bulk_create(Customer(code=f"C{n}") for n in range(len(ODD_TEXT)))
    update_rows(Customer, ["name"], zip(ODD_TEXT, [each.pk for each in rows], strict=True))
    assert list(Customer.objects.order_by("pk").values_list("name", flat=True)) == ODD_TEXT
    for text in ODD_TEXT:
        assert Customer.objects.get(name__among=[text, "other"]).name == text


def test_figures_days_and_bytes_are_updated_exactly_and_the_last_row_counts(office):
    office.customers("A", "B")
    one, other = Reading.objects.order_by("pk")
    day, figure = date(2023, 6, 8), Decimal("123456789.123")
    rows = [(Decimal(1), day, one.pk), (figure, day, one.pk), (None, day, other.pk)]
    update_rows(Reading, ("quantity", "end_date"), rows)
    stored = Reading.objects.order_by("pk").values_list("quantity", "end_date")
    assert list(stored) == [(figure, day), (None, day)]

    insert_rows(IntervalDay, ("contract", "date", "watt_hours"), [(one.contract_id, day, b"")])
    values = pack(range(-1, 47))
    update_rows(IntervalDay, ["watt_hours"], [(values, IntervalDay.objects.get().pk)])
    assert bytes(IntervalDay.objects.get().watt_hours) == values
