from decimal import Decimal

import pytest

from audit.models import Event
from billing.models import Bill
from customers.models import Reading
from integrations.api.batches import LARGEST_BATCH
from tests.office import JUNE, JUNE_TOTAL, contract, reading

ENQUIRY = {
    "terms": "jcom-tokyo-home",
    "contract_type": "b",
    "size": "30A",
    "from": "2023-05-10",
    "to": "2023-06-09",
    "quantity": 260,
}


def causes(response, status=400):
    assert response.status_code == status, response.content
    return {each["field"]: each["message"] for each in response.json()["error"]["details"]}


def test_readings_are_sent_billed_and_watched(office, api):
    office.take("contracts", contract())
    sent = api.send("readings/", {"readings": [reading()]})
    assert sent.json() == {"new": 1, "changed": 0, "unchanged": 0}

    started = api.send("runs/", {"month": JUNE})
    assert (started.status_code, started.json()["state"]) == (202, "running")
    office.settle()

    run = api.get(started["Location"]).json()
    assert (run["state"], run["done"], run["total"], run["result"]["billed"]) == ("done", 1, 1, 1)
    assert office.standing() == {"A": (1, "draft", JUNE_TOTAL)}
    assert [each["id"] for each in api.read("runs/", month=JUNE)["results"]] == [run["id"]]
    signed = Event.objects.filter(channel="api").values_list("actor", "action")
    assert list(signed) == [("invoicing", "started"), ("invoicing", "imported")]


def test_a_repeated_batch_gets_its_first_answer_and_undoes_no_correction(office, api):
    office.take("contracts", contract())
    first = api.send("readings/", {"readings": [reading()]}, "one").json()
    assert (
        api.send("readings/", {"readings": [reading(quantity=300)]}, "two").json()["changed"] == 1
    )

    assert api.send("readings/", {"readings": [reading(quantity="260")]}, "one").json() == first
    reused = api.send("readings/", {"readings": [reading(quantity=1)]}, "one")
    assert (reused.status_code, reused.json()["error"]["code"]) == (409, "conflict")
    assert Reading.objects.get().quantity == 300


def test_a_json_number_never_becomes_a_float(office, api):
    office.take("contracts", contract())
    row = (
        '{"contract": "A", "from": "2023-05-10", "to": "2023-06-09", "quantity": 123456789.000001}'
    )
    api.send("readings/", f'{{"readings": [{row}]}}')
    assert Reading.objects.get().quantity == Decimal("123456789.000001")


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        (reading("NOBODY"), "contract"),
        (reading("B", -1), "quantity"),
        (reading("B", True), "quantity"),
        (reading("B", end="2023-05-01"), "to"),
        (reading("A", start="2023-06-01", end="2023-06-30"), "from"),
        (reading("B", quantty=1), "quantty"),
    ],
)
def test_one_wrong_reading_refuses_the_batch_and_frees_its_key(office, api, wrong, field):
    office.take("contracts", contract("A"), contract("B"))
    assert list(causes(api.send("readings/", {"readings": [reading(), wrong]}))) == [
        f"readings.1.{field}"
    ]
    assert not Reading.objects.exists()
    assert api.send("readings/", {"readings": [reading()]}).status_code == 200


def test_a_batch_needs_a_key_and_has_limits(api):
    assert list(causes(api.send("readings/", {"readings": [reading()]}, ""))) == ["Idempotency-Key"]
    too_many = {"readings": [{}] * (LARGEST_BATCH + 1)}
    assert str(LARGEST_BATCH) in causes(api.send("readings/", too_many))["readings"]
    assert api.send("readings/", " " * 11_000_000).json()["error"]["code"] == "too_large"
    assert api.send("readings/", "[" * 100_000).json()["error"]["code"] == "invalid"


def test_a_quote_is_the_bill_that_would_be_made(office, api):
    quoted = api.send("quotes/", ENQUIRY).json()
    assert not Bill.objects.exists()
    office.customers("A")
    office.bill()
    [bill] = office.bills()
    assert quoted.pop("assumes_even_use") is False
    assert quoted.items() <= bill.items()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"size": "35A"}, "35A"),
        ({"size": "big"}, "not a size"),
        ({"terms": "other"}, "no such terms"),
        ({"contract_type": "z"}, "“z”"),
        ({"from": "2023-04-10", "to": "2023-05-09"}, "2022-12"),
        ({"half_hours": ["1"]}, "1488 half hours"),
    ],
)
def test_what_cannot_be_quoted_is_refused_with_the_cause(office, api, change, cause):
    [message] = causes(api.send("quotes/", ENQUIRY | change)).values()
    assert cause in message


def test_one_off_charges_are_sent_once_and_only_for_ones_own_contracts(office, api, caller):
    office.take("contracts", contract(), contract("B", provider="jcom-chiba"))
    row = {"reference": "R1", "contract": "A", "month": JUNE, "label": "手数料", "amount": 550}
    row |= {"tax": "taxable", "reason": "見本"}
    assert api.send("charges/", {"charges": [row]}).json()["new"] == 1
    assert api.send("charges/", {"charges": [row]}, "again").json()["unchanged"] == 1
    chiba = caller("--scope=readings", "--provider=jcom-chiba")
    assert "charges.0.contract" in causes(chiba.send("charges/", {"charges": [row]}))
    taken_over = {"charges": [row | {"contract": "B"}]}
    assert "charges.0.reference" in causes(chiba.send("charges/", taken_over))


def test_exceptions_are_listed_for_ones_own_provider(office, api, caller):
    office.customers("A")
    [found] = api.read("exceptions/", until="2023-06-30")["results"]
    assert (found["kind"], found["contract"], found["to"]) == ("unbilled", "A", "2023-06-09")
    assert caller("--provider=jcom-chiba").read("exceptions/")["results"] == []
