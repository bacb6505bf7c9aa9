"""The new tables of bills. The old ones are set aside, for the next migration to read."""

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import foundation.fields


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0001_initial"),
        ("customers", "0002_accounts"),
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.DeleteModel(name)
                for name in ("Correction", "FeedEntry", "Outcome", "Bill")
            ],
            database_operations=[
                migrations.RunSQL(f"ALTER TABLE billing_{name} RENAME TO old_{name}")
                for name in ("bill", "feedentry", "outcome")
            ],
        ),
        migrations.CreateModel(
            name="Calculation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.BigIntegerField(db_index=True)),
                ("method", models.PositiveSmallIntegerField()),
                ("contract_type", models.TextField(verbose_name="contract type")),
                ("commodity", models.TextField(verbose_name="commodity")),
                ("quantity", foundation.fields.ExactField(verbose_name="quantity")),
                ("lines", models.TextField()),
                ("inputs", models.TextField()),
                ("total", models.BigIntegerField(verbose_name="total")),
                ("taxable", models.BigIntegerField()),
                ("apart", models.BigIntegerField()),
                ("tax_rounding", models.CharField(max_length=5)),
                ("tax", models.BigIntegerField(verbose_name="consumption tax")),
                ("tax_rate", foundation.fields.RateField(verbose_name="tax rate")),
                (
                    "late_total",
                    models.BigIntegerField(null=True, verbose_name="late-payment total"),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="PricedMonth",
            fields=[
                ("month", foundation.fields.MonthField(primary_key=True, serialize=False)),
                ("stamps", models.JSONField(default=dict)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AlterField(
            model_name="chunk",
            name="month",
            field=foundation.fields.MonthField(null=True),
        ),
        migrations.AlterField(
            model_name="run",
            name="kind",
            field=models.CharField(
                choices=[
                    ("billing", "billing"),
                    ("recalculation", "recalculation"),
                    ("issuing", "issuing"),
                    ("simulation", "simulation"),
                    ("survey", "search for exceptions"),
                ],
                max_length=13,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="Acceptance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("gap", "gap"),
                            ("overdue", "overdue"),
                            ("overlap", "overlap"),
                            ("meter", "meter"),
                            ("unbilled", "unbilled"),
                            ("held", "held"),
                            ("flagged", "flagged"),
                        ],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                ("start_date", foundation.fields.DayField(verbose_name="from")),
                ("end_date", foundation.fields.DayField(verbose_name="to")),
                ("accepted", models.TextField(editable=False)),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "accepted_by",
                    models.CharField(editable=False, max_length=200, verbose_name="accepted by"),
                ),
                (
                    "accepted_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now,
                        editable=False,
                        verbose_name="accepted at",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="customers.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "other_contract",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "accepted exception",
                "verbose_name_plural": "accepted exceptions",
                "ordering": ("-id",),
                "default_permissions": ("add", "delete", "view"),
            },
        ),
        migrations.CreateModel(
            name="Bill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("serial", models.BigIntegerField()),
                ("version", models.PositiveSmallIntegerField(verbose_name="version")),
                ("number", models.CharField(max_length=26, verbose_name="number")),
                ("month", foundation.fields.MonthField(verbose_name="billing month")),
                ("start_date", foundation.fields.DayField(verbose_name="from")),
                ("end_date", foundation.fields.DayField(verbose_name="to")),
                ("is_shared", models.BooleanField()),
                ("is_cancellation", models.BooleanField(verbose_name="cancellation")),
                ("total", models.BigIntegerField(verbose_name="total")),
                ("previous_total", models.BigIntegerField(null=True, verbose_name="total before")),
                ("causes", models.TextField()),
                ("last_event_id", models.BigIntegerField()),
                (
                    "contract",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.provider",
                        verbose_name="provider",
                    ),
                ),
                (
                    "reading",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.reading",
                        verbose_name="reading",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.run",
                        verbose_name="run",
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="terms document",
                    ),
                ),
                (
                    "calculation",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.calculation",
                    ),
                ),
            ],
            options={
                "verbose_name": "bill",
                "verbose_name_plural": "bills",
                "permissions": [("issue_bill", "Can issue and release bills")],
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[],
            options={
                "verbose_name": "correction",
                "verbose_name_plural": "corrections",
                "proxy": True,
                "default_permissions": ("view",),
                "indexes": [],
                "constraints": [],
            },
            bases=("billing.bill",),
        ),
        migrations.CreateModel(
            name="FeedEntry",
            fields=[
                ("amount", models.BigIntegerField(verbose_name="amount to invoice")),
                ("total_waived", models.BigIntegerField(default=0)),
                ("flags", models.TextField(default="")),
                ("released_by", models.TextField(default="", verbose_name="released by")),
                (
                    "sequence",
                    models.BigIntegerField(
                        primary_key=True, serialize=False, verbose_name="sequence"
                    ),
                ),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("bill", "bill"),
                            ("correction", "correction"),
                            ("cancellation", "cancellation"),
                        ],
                        max_length=12,
                        verbose_name="type",
                    ),
                ),
                ("issued_at", models.DateTimeField(verbose_name="issued at")),
                ("waived", models.BigIntegerField(verbose_name="waived")),
                ("waiver_reason", models.TextField()),
                (
                    "settlement",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("replacement", "as a replacement of the invoice"),
                            ("difference", "as a difference on the next invoice"),
                        ],
                        max_length=11,
                        verbose_name="settlement",
                    ),
                ),
                ("customer_name", models.TextField(verbose_name="customer")),
                ("supply_point", models.TextField(verbose_name="supply point number")),
                ("provider_name", models.TextField(verbose_name="provider")),
                ("registration_number", models.TextField(verbose_name="registration number")),
                (
                    "bill",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="entry",
                        to="billing.bill",
                        verbose_name="bill",
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.provider",
                        verbose_name="provider",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.run",
                        verbose_name="run",
                    ),
                ),
            ],
            options={
                "verbose_name": "feed entry",
                "verbose_name_plural": "feed",
                "default_permissions": ("view",),
            },
        ),
        migrations.CreateModel(
            name="Waiver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start_date", foundation.fields.DayField()),
                ("end_date", foundation.fields.DayField()),
                ("floor", models.BigIntegerField()),
                ("ceiling", models.BigIntegerField()),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="customers.contract",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.run",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                ("amount", models.BigIntegerField(verbose_name="amount to invoice")),
                ("total_waived", models.BigIntegerField(default=0)),
                ("flags", models.TextField(default="")),
                ("released_by", models.TextField(default="", verbose_name="released by")),
                (
                    "bill",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        primary_key=True,
                        related_name="draft",
                        serialize=False,
                        to="billing.bill",
                    ),
                ),
                ("month", foundation.fields.MonthField()),
                ("is_correction", models.BooleanField()),
                ("is_reissue", models.BooleanField()),
                (
                    "contract",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.contract",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="BillingException",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("gap", "gap"),
                            ("overdue", "overdue"),
                            ("overlap", "overlap"),
                            ("meter", "meter"),
                            ("unbilled", "unbilled"),
                            ("held", "held"),
                            ("flagged", "flagged"),
                        ],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                ("start_date", foundation.fields.DayField(verbose_name="from")),
                ("end_date", foundation.fields.DayField(verbose_name="to")),
                ("due", foundation.fields.DayField()),
                ("month", foundation.fields.MonthField(null=True, verbose_name="billing month")),
                ("cause", models.CharField(max_length=20)),
                ("need", models.TextField()),
                ("reason", models.TextField()),
                (
                    "bill",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.bill",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "other_contract",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.contract",
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.provider",
                        verbose_name="provider",
                    ),
                ),
                (
                    "reading",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.reading",
                    ),
                ),
            ],
            options={
                "verbose_name": "exception",
                "verbose_name_plural": "exceptions",
                "default_permissions": ("view",),
                "indexes": [
                    models.Index(fields=["due", "kind", "id"], name="exceptions_in_order"),
                    models.Index(fields=["contract"], name="exceptions_of_a_contract"),
                    models.Index(
                        condition=models.Q(("other_contract__isnull", False)),
                        fields=["other_contract"],
                        name="exceptions_with_another",
                    ),
                ],
            },
        ),
        migrations.AddIndex(
            model_name="bill",
            index=models.Index(fields=["month", "serial"], name="bills_of_a_month"),
        ),
        migrations.AddIndex(
            model_name="bill",
            index=models.Index(fields=["contract", "month"], name="bills_of_a_contract"),
        ),
        migrations.AddIndex(
            model_name="bill",
            index=models.Index(
                condition=models.Q(("version__gt", 1)), fields=["serial"], name="corrected_bills"
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.UniqueConstraint(
                fields=("serial", "version"), name="one_row_a_version"
            ),
        ),
        migrations.AddIndex(
            model_name="feedentry",
            index=models.Index(fields=["provider", "sequence"], name="feed_of_a_provider"),
        ),
        migrations.AddIndex(
            model_name="feedentry",
            index=models.Index(
                condition=models.Q(("type", "bill"), _negated=True),
                fields=["sequence"],
                name="corrections_in_feed",
            ),
        ),
        migrations.AddConstraint(
            model_name="feedentry",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("flags", ""), _negated=True), ("released_by", ""), _negated=True
                ),
                name="issued_once_released",
            ),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(fields=["contract"], name="drafts_of_a_contract"),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(fields=["month"], name="drafts_of_a_month"),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(
                condition=models.Q(("is_correction", True)),
                fields=["month"],
                name="open_corrections",
            ),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(
                condition=models.Q(models.Q(("flags", ""), _negated=True), ("released_by", "")),
                fields=["month"],
                name="flagged_drafts",
            ),
        ),
    ]
