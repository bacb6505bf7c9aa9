from datetime import date
from decimal import Decimal

import pytest

from audit.models import Event
from customers.models import Contract, IntervalDay, Reading
from foundation.admin import admin_url
from tests.desk.visitor import Visitor
from tests.imports.office import READINGS


@pytest.fixture
def july(readings):
    return Reading.objects.get(start_date=date(2023, 6, 5))


def add_reading(operator, **changes):
    entries = {"start_date": "R5.8.5", "end_date": "2023年9月4日", "quantity": "１，２３４．５kWh"}
    page = operator.open(Contract.objects.get(number="C1")).follow("Add a reading")
    return page.send(entries | changes)


def test_a_reading_is_entered_in_japanese_spellings(readings, operator):
    assert not add_reading(operator, stated_month="令和5年8月分", power_factor="95%").errors
    reading = Reading.objects.latest("id")
    assert (reading.start_date, reading.end_date) == (date(2023, 8, 5), date(2023, 9, 4))
    assert (reading.quantity, reading.month) == (Decimal("1234.5"), date(2023, 8, 1))


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("quantity", "▲5", "-5 is negative"),
        ("start_date", "2023-08-04", "overlaps this contract's reading from 2023-07-05"),
        ("end_date", "2023-08-01", "The end is before the start."),
        ("end_date", "04/09/2023", "order"),
        ("power_factor", "0.95", "not a power factor"),
        ("stated_month", "2024-09", "more than"),
        ("full_days", "0", "from 1 to 400 days"),
    ],
)
def test_a_wrong_entry_is_refused_at_its_field(readings, operator, field, value, cause):
    errors = add_reading(operator, **{field: value}).errors
    assert list(errors) == [field]
    assert cause in errors[field]
    assert Reading.objects.count() == 2


def test_a_correction_needs_a_reason_and_is_announced(july, operator, announced):
    assert "change_reason" in operator.open(july).send(quantity="234").errors
    operator.open(july).save(quantity="234", change_reason="誤検針")

    july.refresh_from_db()
    assert (july.quantity, announced) == (234, [july.pk])
    assert [each.quantity for each in july.history.all()] == [234, 1234]
    assert "誤検針 Quantity: 1,234 → 234" in operator.open(july).text


def test_the_history_does_not_date_an_import_by_its_first_correction(july, operator):
    operator.open(july).save(quantity="234", change_reason="誤検針")

    corrected, first = (
        operator.open(july).follow("History").texts("//*[@id='change-history']/tbody/tr")
    )
    assert corrected.endswith("誤検針")
    assert first == "As it was imported"


def test_a_voided_reading_stays_void_when_its_file_comes_again(july, operator, take, announced):
    page = operator.open(july).follow("Void the reading")
    assert "reason" in page.send(reason=" ").errors
    assert "This reading is void" in page.save(reason="二重登録").text
    assert (Event.objects.get(action="voided").reason, announced) == ("二重登録", [july.pk])

    assert operator.client.post(admin_url(july, "change"), {"quantity": "1"}).status_code == 403
    assert take("readings", READINGS) == (0, 0, 2)
    assert take("readings", READINGS.replace("1234", "234")) == (1, 0, 1)


def test_a_viewer_cannot_void_and_nobody_can_delete(july, staff, admin_client):
    viewer = Visitor(staff("viewer"))
    assert viewer.client.post(admin_url(july, "void"), {"reason": "x"}).status_code == 403
    assert admin_client.post(admin_url(july, "delete"), {"post": "yes"}).status_code == 403


def test_readings_are_listed_by_month_and_contract(readings, operator):
    page = operator.open(Reading, "changelist", month="2023-07", q="C1")
    assert page.texts("//td[@class='field-use']") == ["1,234"]
    page = operator.open(Contract.objects.get(number="C1")).follow("Show all")
    assert page.texts("//td[@class='field-use']") == ["260", "1,234"]


def test_a_day_of_half_hours_shows_a_gap_as_missing_and_not_as_zero(contracts, operator, take):
    take("intervals", "contract,date,slot,kwh\nC1,2023-07-05,1,0.142\nC1,2023-07-05,48,0\n")
    listed = operator.open(Contract.objects.get(number="C1")).follow("Half-hourly values")
    assert listed.texts("//td[@class='field-total' or @class='field-missing']") == ["0.142", "46"]
    page = operator.open(IntervalDay.objects.get())
    for shown in ("0:00–0:30 0.142", "0:30–1:00 missing", "23:30–24:00 0.000"):
        assert shown in page.text
