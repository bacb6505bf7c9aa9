from datetime import date
from decimal import Decimal

import pytest

from audit.models import Event
from foundation.admin import admin_url
from tariffs.models import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from tests.desk.visitor import Visitor

# Made-up figures.
FUEL = "commodity,from,to,lng\nelectricity,2023-01,2023-03,100000\n"
NEXT = {"commodity": "electricity", "first_month": "令和5年2月", "last_month": "2023年4月分"}


@pytest.fixture
def editor(db, staff):
    return Visitor(staff("editor"))


@pytest.mark.parametrize(("typed", "warnings"), [("１０５，０００円", 0), ("10,500", 1)])
def test_a_fuel_price_far_from_the_last_is_saved_with_a_warning(editor, take, typed, warnings):
    take("fuel-prices", FUEL)
    page = editor.open(FuelPrice, "add").save(NEXT, lng=typed)
    assert sum("far from the last price, 100,000 yen" in each for each in page.messages) == warnings
    assert FuelPrice.objects.get(first_month=date(2023, 2, 1)).crude is None


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({"lng": "0"}, "above 0"),
        ({"last_month": "2023-01"}, "The end is before the start."),
        ({"last_month": "2024-04"}, "longer than 12 months"),
        ({"first_month": "2023-01", "last_month": "2023-03"}, "already exists"),
    ],
)
def test_a_wrong_fuel_price_is_refused(editor, take, entries, cause):
    take("fuel-prices", FUEL)
    assert cause in editor.open(FuelPrice, "add").send(NEXT | {"lng": "1"} | entries).text
    assert FuelPrice.objects.count() == 1


def test_entering_moving_and_deleting_a_price_each_announce_its_months(editor, announced):
    may, june = date(2023, 5, 1), date(2023, 6, 1)
    editor.open(MonthlyPrice, "add").save(series="levy", month="R5.5", price="▲1円40銭")
    price = MonthlyPrice.objects.get(series="levy")
    assert price.price == Decimal("-1.40")
    assert "change_reason" in editor.open(price).send(month="2023-06").errors
    editor.open(price).save(month="2023-06", change_reason="月の誤り")
    editor.client.post(admin_url(price, "delete"), {"post": "yes"})

    assert announced == [(may, may), (may, june), (june, june)]
    events = Event.objects.filter(kind="tariffs.monthlyprice")
    assert [each.action for each in events] == ["deleted", "changed", "created"]


def test_trade_statistics_that_contradict_an_average_are_reported_until_mended(editor, take):
    take("fuel-prices", FUEL)
    take("trade-statistics", "month,fuel,quantity,value\n2023-01,lng,10,900\n2023-02,lng,10,900\n")
    said = "100,000 yen was entered, but the trade statistics give 90,000 yen"
    page = editor.open(TradeStatistic, "add")
    page = page.save(month="2023-03", fuel="lng", quantity="10t", value="900千円")
    assert any(said in each for each in page.messages)

    page = editor.open(FuelPrice, "changelist").follow(said)
    assert said not in page.save(lng="90000", change_reason="転記の誤り").text


def test_spot_prices_are_shown_in_yen_and_come_only_by_import(editor, take):
    take("spot-prices", "受渡日,時刻コード,エリアプライス東京(円/kWh)\n2024/04/01,1,12.34\n")
    page = editor.open(SpotPrice, "changelist")
    assert "12.34" in page.texts("//div[@class='number']")
    assert editor.client.get(admin_url(SpotPrice, "add")).status_code == 403
    assert page.follow("Import a file").values["kind"] == ["spot-prices"]
