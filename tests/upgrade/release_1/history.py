"""A retailer's months under the first release. `record` runs it in that release's own shell.

So it imports that release's modules, not today's. Each odd contract is named after its accident.
"""

import csv
import io
import os
from datetime import date, time, timedelta
from pathlib import Path
from tempfile import mkdtemp

from django.contrib.auth.models import Group, Permission, User
from django.core.management import call_command

from audit import trail
from billing.models import Bill, Schedule
from billing.operations import chunks, issuing, runs
from customers.models import Contract, Customer, Reading
from customers.operations.contracts import save_contract, save_customer
from customers.operations.readings import save_reading, void_reading
from customers.operations.recording import delete_row
from foundation.actors import Actor, Channel, acting_as
from integrations.models import Token, Webhook
from integrations.operations import tokens, webhooks
from samples import population
from samples.catalogue import load_catalogue
from samples.demo import set_passwords
from samples.plans import PLANS
from tariffs.operations import drafts, workflow
from tariffs.queries.revisions import terms_by_code
from tariffs.rows import read_document

HERE, SCRATCH = Path(os.environ["RECORDING"]), Path(mkdtemp(dir=os.environ["YAKKAN_DATA_DIR"]))
JUNE, JULY = ("2023-05-10", "2023-06-09"), ("2023-06-10", "2023-07-09")
AUGUST = ("2023-07-10", "2023-08-09")
WAIVE = ("--waive", "当社の誤りのため（見本）")
OPTIONS = {"provider": "sample-options", "terms": "sample-options"}
EXCLUDED = {"provider": "sample-options", "terms": "sample-excluded"}
TIME_OF_USE = {"provider": "kepco", "terms": "kansai-time-of-use"}
TIME_OF_USE |= {"contract_type": "hapi-e", "size": "5kW"}
HIGH_VOLTAGE = {"provider": "sample-power", "terms": "kyushu-high-voltage"}
HIGH_VOLTAGE |= {"contract_type": "business", "size": ""}
USUAL = {
    **{"provider": "jcom-tokyo", "terms": "jcom-tokyo-home", "contract_type": "b"},
    **{"start": "2023-05-10", "end": "", "size": "30A", "reading_day": 10},
    **{"options": "", "levy_exemption": ""},
}
points = {}


def command(*words):
    call_command(*map(str, words), stdout=io.StringIO(), stderr=io.StringIO())


def load(kind, rows):
    path = SCRATCH / f"{kind}-{len(list(SCRATCH.iterdir()))}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    command("import_data", kind, path)


def contract(number, customer=None, beside=None, **columns):
    point = points.setdefault(beside or number, f"991{len(points):019d}")
    customer = customer or number
    named = {"contract": number, "customer": customer, "name": f"見本 {customer}"}
    return named | {"supply_point": point} | USUAL | columns


def read(days, **quantities):
    load(
        "readings",
        [
            {"contract": name.replace("_", "-"), "from": days[0], "to": days[1], "quantity": each}
            for name, each in quantities.items()
        ],
    )


def read_the_plant(days, demand):
    use = {"quantity": 30_000, "demand": demand, "power_factor": 95}
    load("readings", [{"contract": "plant", "from": days[0], "to": days[1]} | use])


def hand_over(number):
    """In the admin, where the release asked for no day."""
    successor = Customer(code=f"after-{number}", name="見本 後の方")
    changed = Contract.objects.get(number=number)
    with by("operator"):
        save_customer(successor)
        changed.customer = successor
        save_contract(changed, list(changed.supplies.all()), "名義変更（見本）")


def bill_the_right_customer(number):
    hand_over(number)
    with by("operator"):
        void_reading(reading(number), "お客さまの誤り（見本）")
    read(JUNE, **{number: 261})
    command("run_billing", "2023-06")


def reading(number, days=JUNE):
    return Reading.objects.get(contract__number=number, start_date=days[0], is_void=False)


def change(row, **fields):
    for name, value in fields.items():
        setattr(row, name, value)
    save_reading(row, "入力の誤り（見本）")


def bill(month, *how):
    command("run_billing", month)
    command("issue_bills", month, *how)


def by(name):
    return acting_as(Actor(name, Channel.ADMIN, User.objects.get(username=name).pk))


def release(number):
    with by("operator"):
        assert issuing.release(Bill.objects.filter(contract_number=number), "確認済み（見本）")


def set_up():
    set_passwords()
    clerks = Group.objects.create(name="見本 clerks")
    clerks.permissions.set(Permission.objects.filter(codename__in=("view_outcome", "view_bill")))
    User.objects.create_user("clerk", is_staff=True).groups.add(clerks)
    load_catalogue()
    command("load_tariffs", *sorted(HERE.glob("*.yaml")), "--publish")
    days = [date(2023, 1, 1) + timedelta(each) for each in range(120)]
    spot = [(day, slot, 8 + (day.day + slot) % 9) for day in days for slot in range(1, 49)]
    load("spot-prices", [{"date": day, "slot": slot, "kyushu": yen} for day, slot, yen in spot])


def bill_every_sample_tariff():
    everyone = list(population.accounts(plan for plan in PLANS for _ in range(2)))
    months = [(each, month) for each in everyone for month in each.plan.months]
    half_hours = (each for each in months if each[0].plan.by_half_hours)
    tables = {
        "contracts": [population.contract_row(each) for each in everyone],
        "intervals": [row for each in half_hours for row in population.interval_rows(*each)],
        "readings": [population.reading_row(*each) for each in months],
    }
    for kind, rows in tables.items():
        command("import_data", kind, population.write_table(SCRATCH, kind, rows))
    for month in sorted({month for _, month in months}):
        bill(f"{month:%Y-%m}")


def bill_june():
    plain = """corrected waived_twice waived_lowered waived_pending waived_raised_again cancelled
        waived_cancelled waived_returned waived_entered_again entered_again cancelling correcting
        gap flagged released issued_flagged renamed new_customer customer_deleted handed_over
        wrong_customer ended_early month_moved days_moved shared_a stale drafted size_mended
        outside voided_draft handed_over_draft rebilled rebilling came_back""".split()  # noqa: SIM905
    rows = [contract(name.replace("_", "-")) for name in (*plain, "late", "unpriced", "unread")]
    rows += [
        contract("shared-b", beside="shared-a"),
        contract("held", **TIME_OF_USE),  # and no half hours
        contract("plant", **HIGH_VOLTAGE),
        contract("month-moved-same-yen", **OPTIONS),
        contract("moved-in", reading_day="", start="2023-05-20"),
        contract("moved-out", end="2023-05-31"),
        contract("resized", end="2023-05-24"),
        contract("resized", start="2023-05-25", size="40A"),
        contract("exempt", levy_exemption=80),
        contract("options", options="paper set long", **OPTIONS),
        contract("option-taken", end="2023-06-08", **OPTIONS),
        contract("option-taken", start="2023-06-09", options="paper", levy_exemption=40, **OPTIONS),
        contract("option-left", end="2023-06-08", options="paper", levy_exemption=40, **OPTIONS),
        contract("option-left", start="2023-06-09", **OPTIONS),
        contract("excluded-exempt", levy_exemption=80, **EXCLUDED),
        *(contract(f"excluded-{kwh}", **EXCLUDED) for kwh in range(250, 258)),
    ]
    load("contracts", rows)
    others = "shared_b held resized exempt options option_taken option_left excluded_exempt".split()  # noqa: SIM905
    read(JUNE, **dict.fromkeys((*plain, *others), 260))
    read(JUNE, **{f"excluded_{kwh}": kwh for kwh in range(250, 258)})
    read(JUNE, month_moved_same_yen=260)
    read_the_plant(JUNE, 120)
    read(("2023-05-20", JUNE[1]), moved_in=0)
    read((JUNE[0], "2023-05-31"), moved_out="180.5")
    command("run_billing", "2023-06")
    # The release gave every day of the contract to its newest customer.
    load("contracts", [contract("wrong-customer", "newcomer-1", start="2023-07-01", size="40A")])
    command("issue_bills", "2023-06")


def correct_june():
    waived = "twice lowered pending raised_again cancelled returned entered_again".split()  # noqa: SIM905
    read(JUNE, **{f"waived_{each}": 400 for each in waived})
    bill("2023-06", *WAIVE)
    read(JUNE, waived_twice=450, waived_lowered=300, waived_raised_again=300)
    bill("2023-06", *WAIVE)
    read(JUNE, corrected=240, waived_raised_again=350)
    load("contracts", [contract("size-mended", size="40A")])
    load("contracts", [contract("waived-returned", start="2023-05-10", end="2023-05-11")])
    with by("operator"):
        for number in ("cancelled", "waived-cancelled", "entered-again", "waived-entered-again"):
            void_reading(reading(number), "別の契約の検針値（見本）")
    bill("2023-06", "--settlement", "difference")
    load("contracts", [contract("waived-returned", end="9999-12-31")])
    read(JUNE, entered_again=261, waived_entered_again=401)
    bill_the_right_customer("rebilled")
    load("contracts", [contract("ended-early", end="2023-06-08")])
    bill("2023-06")


def bill_july():
    load("contracts", [contract("handed-over", "newcomer-2", start=JULY[0], size="40A")])
    for number in ("new-customer", "customer-deleted", "plant", "came-back"):
        hand_over(number)
    with by("admin"):
        delete_row(Customer.objects.get(code="customer-deleted"))
    read(JULY, handed_over=200, new_customer=200, options=300, issued_flagged=3000, came_back=200)
    read_the_plant(JULY, 100)
    read(("2023-06-25", JULY[1]), gap=130)
    command("run_billing", "2023-07")
    release("issued-flagged")
    command("issue_bills", "2023-07")
    read(JULY, drafted=270, flagged=3000, released=1900, voided_draft=1, handed_over_draft=250)
    read(JULY, excluded_250=251, excluded_251=252, excluded_252=253, excluded_253=254)
    command("run_billing", "2023-07")
    release("released")


def leave_loose_ends():
    bill_the_right_customer("rebilling")
    load("contracts", [contract("came-back", start=AUGUST[0], size="40A")])
    read(JUNE, correcting=280, waived_pending=250, late=260)
    load("contracts", [contract("handed-over-draft", "newcomer-3", start=AUGUST[0], size="40A")])
    load("contracts", [contract("outside", end="2023-06-01")])
    with by("operator"):
        void_reading(reading("cancelling"), "別の契約の検針値（見本）")
        void_reading(reading("voided-draft", JULY), "別の契約の検針値（見本）")
        change(reading("month-moved"), stated_month=date(2023, 7, 1))
        change(reading("month-moved-same-yen"), stated_month=date(2023, 7, 1))
        change(reading("days-moved"), end_date=date(2023, 6, 8))
        renamed = Customer.objects.get(code="renamed")
        renamed.name = "見本 改名後"
        save_customer(renamed, "氏名の誤り（見本）")
    read(("2023-08-10", "2023-09-09"), unpriced=260)
    read(AUGUST, drafted=280, options=310)  # there is no fuel price for August
    command("run_billing", "2023-08")


def revise(terms, effective, edit):
    with by("editor"):
        draft = drafts.start_revision(
            terms_by_code(terms), {"effective": effective, "reason": "見本の改定"}
        )
        for step in range(2):
            edit(document := read_document(draft), step)
            drafts.rewrite(draft, document, "推敲（見本）")
    return draft


def work_at_the_desk():
    def raise_the_fee(document, step):
        document["adjustments"]["paper"]["price"] = str(300 + 30 * step)
        document["clauses"]["notice"] = {"number": "第2条", "title": "通知", "text": f"案{step}。"}

    def add_a_cap(document, step):
        document["adjustments"]["fuel"]["cap"] = str(80000 + 700 * step)

    approved = revise("sample-options", "2023-10-01", raise_the_fee)
    submitted = revise("kansai-low-voltage-power", "2023-09-01", add_a_cap)
    with by("editor"):
        workflow.submit([approved])
        workflow.submit([submitted])
    with by("approver"):
        workflow.approve([approved], "承認（見本）")
    command("simulate_revision", "kansai-low-voltage-power", "2023-09-01", "2023-07")
    return revise("jcom-tokyo-home", "2024-04-01", add_a_cap)


def connect_other_systems():
    secret = tokens.create_token("見本 invoicing", ("read", "audit", "runs", "readings"))[1]
    Path(os.environ["TOKEN_FILE"]).write_text(secret)
    tokens.create_token("見本 revoked")
    tokens.revoke(Token.objects.get(name="見本 revoked"))
    with by("admin"):
        # Both are off, so that a test calls nobody and starts nothing.
        trail.save(hook := Webhook(name="見本", url="https://hooks.example/", is_active=False))
        webhooks.start_delivering(hook)
        trail.save(Schedule(day=12, time=time(3), is_active=False))


def stop_in_mid_work(draft):
    """As when the workers are stopped for the upgrade."""
    with chunks.attended():
        runs.start_simulation(draft, date(2023, 6, 1))
        for _ in range(3):
            chunks.work_on_next()
        runs.start_billing(date(2023, 7, 1))
        runs.start_issuing_these(Bill.objects.filter(contract_number="correcting"), "replacement")
        with by("operator"):
            change(reading("stale"), quantity=265)


set_up()
bill_every_sample_tariff()
bill_june()
correct_june()
bill_july()
leave_loose_ends()
last_draft = work_at_the_desk()
connect_other_systems()
stop_in_mid_work(last_draft)
