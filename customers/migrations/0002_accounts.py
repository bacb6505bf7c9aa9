"""A contract's customer becomes that of each period of supply, and a reading keeps its meters."""

from datetime import timedelta
from itertools import groupby, pairwise
from typing import Any

import django.db.models.deletion
from django.db import migrations, models

import customers.models
import foundation.fields

ONE_EDIT = timedelta(minutes=10)


def give_periods_their_customers(apps: Any, schema_editor: Any) -> None:
    schema_editor.execute(
        "UPDATE customers_supply SET customer_id = "
        "(SELECT customer_id FROM customers_contract WHERE id = customers_supply.contract_id)"
    )
    _date_hand_overs(apps)
    schema_editor.execute(
        "UPDATE customers_historicalsupply SET customer_id = coalesce("
        "(SELECT customer_id FROM customers_supply WHERE id = customers_historicalsupply.id), "
        "(SELECT max(customer_id) FROM customers_historicalcontract "
        "WHERE id = customers_historicalsupply.contract_id))"
    )
    schema_editor.connection.check_constraints()  # PostgreSQL alters no table with checks pending


def _date_hand_overs(apps: Any) -> None:
    """Where one edit gave a contract another customer and a new period, the earlier ones were not theirs."""
    names = ("Customer", "Supply", "HistoricalContract", "HistoricalSupply")
    customer, supply, contracts, supplies = (apps.get_model("customers", n).objects for n in names)
    changed = (
        contracts.values("id").annotate(n=models.Count("customer", distinct=True)).filter(n__gt=1)
    )
    versions = contracts.filter(id__in=changed.values("id")).order_by("id", "-history_id")
    for contract_id, newest_first in groupby(versions.iterator(), lambda each: each.id):
        for new, old in pairwise(newest_first):
            if (
                new.customer_id == old.customer_id
                or not customer.filter(pk=old.customer_id).exists()
            ):
                continue
            added = supplies.filter(
                contract_id=contract_id,
                history_type="+",
                history_date__range=(new.history_date, new.history_date + ONE_EDIT),
                history_change_reason=new.history_change_reason,
            )
            if first := added.order_by("start_date").first():
                earlier = supply.filter(contract_id=contract_id, start_date__lt=first.start_date)
                earlier.update(customer_id=old.customer_id)


def _customer(**options: Any) -> Any:
    return models.ForeignKey(to="customers.customer", verbose_name="customer", **options)


_OWN = {"on_delete": django.db.models.deletion.PROTECT, "related_name": "supplies"}


class Migration(migrations.Migration):
    dependencies = [("customers", "0001_initial")]

    operations = [
        migrations.AddField("supply", "customer", _customer(null=True, **_OWN)),
        migrations.AddField(
            "historicalsupply",
            "customer",
            _customer(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
            ),
        ),
        migrations.RunPython(give_periods_their_customers),
        migrations.AlterField("supply", "customer", _customer(**_OWN)),
        *(
            operation
            for kept in ("", "historical")
            for operation in (
                migrations.RemoveField(f"{kept}contract", "customer"),
                migrations.RemoveField(f"{kept}reading", "version"),
                migrations.AddField(
                    f"{kept}reading",
                    "meters",
                    customers.models.MetersField(
                        blank=True, default="", verbose_name="meter values"
                    ),
                ),
                migrations.AlterField(
                    f"{kept}reading",
                    "quantity",
                    foundation.fields.ExactField(
                        blank=True,
                        help_text="Empty where meter values or half-hourly values give it.",
                        null=True,
                        verbose_name="quantity",
                    ),
                ),
            )
        ),
    ]
