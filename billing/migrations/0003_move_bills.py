"""Moves the first release's bills into the new tables, with their keys, numbers and feed."""

import json
from collections import defaultdict
from datetime import date, timedelta
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.conf import settings
from django.core.management.color import no_style
from django.db import migrations
from django.db.models import Exists, OuterRef

ONE_DAY = timedelta(days=1)
FIGURES = ("inputs", "lines", "contract_type", "commodity", "quantity", "total", "tax", "tax_rate")
# What was waived on a bill up to the version `b`.
WAIVED = """(SELECT coalesce(sum(w.waived), 0) FROM old_feedentry w JOIN old_bill v ON v.id = w.bill_id
    WHERE v.reading_id = b.reading_id AND v.version <= b.version)"""
EXCEPTION = """INSERT INTO billing_billingexception (contract_id, provider_id, start_date, end_date,
    month, reading_id, due, need, kind, cause, reason)
    SELECT c.id, c.provider_id, r.start_date, r.end_date, r.month, r.id, '0001-01-01', '', {}
    FROM customers_reading r JOIN customers_contract c ON c.id = r.contract_id {}"""

STATEMENTS = (
    # A customer could be deleted once their contract had changed hands.
    """INSERT INTO customers_customer (code, name) SELECT customer_code, max(customer_name)
    FROM old_bill b WHERE NOT EXISTS (SELECT 1 FROM customers_customer WHERE code = b.customer_code)
    GROUP BY customer_code""",
    f"""INSERT INTO billing_calculation (digest, method, apart, tax_rounding, taxable, late_total, {", ".join(FIGURES)})
    SELECT DISTINCT 0, 1, 0, 'cut', total, late_total, {", ".join(FIGURES)} FROM old_bill""",
    "ANALYZE billing_calculation",
    f"""INSERT INTO billing_bill (id, serial, version, number, reading_id, contract_id, customer_id,
        provider_id, terms_id, month, start_date, end_date, is_shared, is_cancellation,
        calculation_id, total, previous_total, causes, run_id, last_event_id)
    SELECT b.id, r.id, b.version, b.number, r.id, r.contract_id, c.id,
        b.provider_id, t.id, b.month, b.start_date, b.end_date, false, b.is_cancellation,
        f.id, b.total, b.previous_total, b.causes, b.run_id, b.last_event_id
    FROM old_bill b JOIN customers_reading r ON r.id = b.reading_id
    JOIN customers_customer c ON c.code = b.customer_code
    JOIN tariffs_terms t ON t.code = b.terms_code
    JOIN billing_calculation f ON {" AND ".join(f"f.{name} = b.{name}" for name in FIGURES)}
        AND coalesce(f.late_total, 0) = coalesce(b.late_total, 0)
        AND (f.late_total IS NULL) = (b.late_total IS NULL)
    ORDER BY b.id""",
    f"""INSERT INTO billing_feedentry (sequence, type, bill_id, provider_id, amount, waived,
        settlement, run_id, issued_at, flags, released_by, customer_name, supply_point,
        provider_name, registration_number, total_waived, waiver_reason)
    SELECT e.sequence, e.type, b.id, e.provider_id, e.amount, e.waived,
        e.settlement, e.run_id, b.issued_at, b.flags, b.released_by, b.customer_name, b.supply_point,
        b.provider_name, b.registration_number, CASE WHEN b.version = 1 THEN 0 ELSE {WAIVED} END,
        CASE WHEN e.waived > 0 THEN (SELECT waiver_reason FROM billing_run WHERE id = e.run_id) ELSE '' END
    FROM old_feedentry e JOIN old_bill b ON b.id = e.bill_id ORDER BY e.sequence""",
    """INSERT INTO billing_waiver (contract_id, start_date, end_date, floor, ceiling, run_id)
    SELECT b.contract_id, b.start_date, b.end_date, b.previous_total, b.total, e.run_id
    FROM old_feedentry e JOIN billing_bill b ON b.id = e.bill_id WHERE e.waived > 0 ORDER BY e.sequence""",
    # A draft that lowers a bill first takes back what was waived.
    f"""INSERT INTO billing_draft (bill_id, contract_id, month, flags, released_by, is_correction,
        is_reissue, total_waived, amount)
    SELECT id, contract_id, month, flags, released_by, version > 1, false, waived - back, change + back
    FROM (SELECT d.*, CASE WHEN change >= 0 THEN 0 WHEN -change < waived THEN -change ELSE waived END AS back
        FROM (SELECT b.id, r.contract_id, b.month, b.flags, b.released_by, b.version,
            b.total - coalesce(b.previous_total, 0) AS change,
            CASE WHEN b.version = 1 THEN 0 ELSE {WAIVED} END AS waived
        FROM old_bill b JOIN customers_reading r ON r.id = b.reading_id WHERE b.status = 'draft') d) e""",
    EXCEPTION.format(
        "'held', o.hold_cause, o.hold_reason",
        "JOIN old_outcome o ON o.reading_id = r.id WHERE o.hold_cause <> '' AND NOT r.is_void",
    ),
    EXCEPTION.format(
        "'unbilled', '', ''",
        "WHERE NOT r.is_void AND NOT EXISTS (SELECT 1 FROM old_outcome WHERE reading_id = r.id)",
    ),
    # Bills that no longer say what their readings do. The rest are priced again with their months.
    EXCEPTION.format(
        "'unbilled', 'changed', ''",
        """JOIN old_bill b ON b.reading_id = r.id WHERE NOT b.is_cancellation
        AND (r.is_void OR r.month <> b.month OR r.start_date <> b.start_date OR r.end_date <> b.end_date)
        AND NOT EXISTS (SELECT 1 FROM old_bill WHERE reading_id = r.id AND version > b.version)
        AND (r.is_void OR NOT EXISTS (SELECT 1 FROM old_outcome WHERE reading_id = r.id AND hold_cause <> ''))""",
    ),
    """INSERT INTO billing_pricedmonth (month, stamps) SELECT month, '{}' FROM (
        SELECT month FROM customers_reading WHERE id IN (SELECT reading_id FROM old_outcome)
        UNION SELECT month FROM billing_draft
        UNION SELECT month FROM billing_run WHERE kind = 'billing') m""",
)


def move_bills(apps: Any, schema_editor: Any) -> None:
    bill, connection = apps.get_model("billing", "Bill"), schema_editor.connection
    with connection.cursor() as cursor:
        for statement in (*STATEMENTS, *connection.ops.sequence_reset_sql(no_style(), [bill])):
            cursor.execute(statement)
        cursor.execute("SELECT count(*) FROM old_bill")
        if cursor.fetchone()[0] != bill.objects.count():
            raise RuntimeError("Not every bill could be moved, so nothing has been.")
        for name in ("bill", "feedentry", "outcome"):
            cursor.execute(f"DROP TABLE old_{name}")


def list_flagged_drafts(apps: Any, schema_editor: Any) -> None:
    exception = apps.get_model("billing", "BillingException")
    drafts = apps.get_model("billing", "Draft").objects.exclude(flags="").filter(released_by="")
    same = ("contract_id", "provider_id", "start_date", "end_date", "month", "reading_id")
    exception.objects.bulk_create(
        (
            exception(
                kind="flagged",
                due="0001-01-01",
                bill_id=each.pk,
                reason=json.dumps(json.loads(each.flags)[0]),
                **{name: getattr(each.bill, name) for name in same},
            )
            for each in drafts.select_related("bill").iterator()
        ),
        batch_size=1000,
    )


def keep_billed_customers(apps: Any, schema_editor: Any) -> None:
    """A contract that changed hands forgot its earlier customer. Their bills say which days were theirs."""
    supply = apps.get_model("customers", "Supply")
    issued = apps.get_model("billing", "Bill").objects.filter(
        entry__isnull=False, reading__is_void=False
    )
    others = supply.objects.filter(contract=OuterRef("contract")).exclude(
        customer=OuterRef("customer")
    )
    for contract_id in set(issued.filter(Exists(others)).values_list("contract", flat=True)):
        rows = supply.objects.filter(contract=contract_id).order_by("start_date")
        customers = set(rows.values_list("customer", flat=True))
        latest = {e.serial: e for e in issued.filter(contract=contract_id).order_by("version")}
        bills = sorted(
            (e for e in latest.values() if not e.is_cancellation), key=attrgetter("start_date")
        )
        for index, (customer_id, own) in enumerate(groupby(bills, attrgetter("customer_id"))):
            own = list(own)
            # The latest bills of a known customer may be the very ones that went to a newcomer.
            if customer_id not in customers or own[-1] is not bills[-1]:
                first, last = own[0].start_date if index else date.min, own[-1].end_date
                for day in (first, last + ONE_DAY):
                    _begin_a_row(rows, day)
                rows.filter(start_date__range=(first, last)).update(customer=customer_id)


def _begin_a_row(rows: Any, day: date) -> None:
    row = rows.filter(start_date__lte=day).last()
    if row and row.start_date < day <= (row.end_date or date.max):
        rows.filter(pk=row.pk).update(end_date=None)
        row.pk, row.start_date = None, day
        row.save()


def plan_open_runs_anew(apps: Any, schema_editor: Any) -> None:
    """A bucket was a range of readings, and is now one of contracts."""
    run, chunk, bill = (apps.get_model("billing", name) for name in ("Run", "Chunk", "Bill"))
    for each in run.objects.exclude(state="done"):
        left = list(each.chunks.exclude(state="done"))
        work = defaultdict(list)
        for old in left:
            if old.bill_ids is None:
                work[old.month, None] = None
            for pk, contract in bill.objects.filter(pk__in=old.bill_ids or ()).values_list(
                "pk", "contract"
            ):
                work[old.month, contract // settings.CHUNK_SIZE].append(pk)
        # A simulation adds up its chunks, so it starts again from nothing.
        (
            each.chunks if each.kind == "simulation" else each.chunks.exclude(state="done")
        ).all().delete()
        error = next((old.error for old in left if old.error), "")
        chunk.objects.bulk_create(
            chunk(
                run=each, month=month, bucket=bucket, bill_ids=keys, state=each.state, error=error
            )
            for (month, bucket), keys in work.items()
        )
        if not work:
            run.objects.filter(pk=each.pk).update(state="done")
    if apps.get_model("customers", "Contract").objects.exists():
        chunk.objects.create(run=run.objects.create(kind="survey", started_by="system"))


def keep_permissions(apps: Any, schema_editor: Any) -> None:
    """Whoever could see the held readings sees the exceptions, which hold them now."""
    types = apps.get_model("contenttypes", "ContentType").objects
    permissions = apps.get_model("auth", "Permission").objects
    permissions.filter(content_type__app_label="billing", codename="view_outcome").update(
        codename="view_billingexception", name="Can view exception"
    )
    types.filter(app_label="billing", model="outcome").update(model="billingexception")


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0002_accounts"),
        ("auth", "0012_alter_user_first_name_max_length"),
        ("contenttypes", "0002_remove_content_type_name"),
    ]

    operations = [
        migrations.RunPython(step)
        for step in (
            move_bills,
            list_flagged_drafts,
            keep_billed_customers,
            plan_open_runs_anew,
            keep_permissions,
        )
    ]
