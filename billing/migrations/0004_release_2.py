import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import billing.models.reconciliations
import foundation.fields
import tariffs.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0003_move_bills"),
        ("customers", "0003_release_2"),
        ("tariffs", "0003_release_2"),
    ]

    operations = [
        migrations.CreateModel(
            name="BillingMonth",
            fields=[],
            options={
                "verbose_name": "the month",
                "verbose_name_plural": "the month",
                "proxy": True,
                "default_permissions": (),
                "indexes": [],
                "constraints": [],
            },
            bases=("billing.run",),
        ),
        migrations.AddField(
            model_name="run",
            name="earlier_sheets",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="run",
            name="issued_from",
            field=foundation.fields.DayField(null=True, verbose_name="issued from"),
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
                    ("move_preview", "preview of a move"),
                    ("move", "move of contracts"),
                    ("undoing", "undoing of a move"),
                    ("letters", "letters"),
                    ("statements", "statements"),
                ],
                max_length=13,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="CountedBucket",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", foundation.fields.MonthField()),
                ("bucket", models.IntegerField(db_index=True)),
                ("size", models.PositiveIntegerField()),
                ("is_outdated", models.BooleanField(default=False)),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(fields=("month", "bucket"), name="one_count")
                ],
            },
        ),
        migrations.CreateModel(
            name="DayCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reading_day", models.PositiveSmallIntegerField()),
                ("due", models.PositiveIntegerField()),
                ("read", models.PositiveIntegerField()),
                ("unpriced", models.PositiveIntegerField()),
                ("priced", models.PositiveIntegerField()),
                ("held", models.PositiveIntegerField()),
                ("meter", models.PositiveIntegerField()),
                ("flagged", models.PositiveIntegerField()),
                ("ready", models.PositiveIntegerField()),
                ("corrected", models.PositiveIntegerField()),
                ("issued", models.PositiveIntegerField()),
                (
                    "counted",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="days",
                        to="billing.countedbucket",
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
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="IssuedSum",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract_type", models.TextField()),
                ("tax_rate", foundation.fields.RateField()),
                ("month", foundation.fields.MonthField(db_index=True)),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("bill", "bills"),
                            ("correction", "corrections"),
                            ("cancellation", "cancellations"),
                            ("move", "moved between months"),
                        ],
                        max_length=12,
                    ),
                ),
                ("issued_on", foundation.fields.DayField(db_index=True)),
                ("figures", models.JSONField(default=dict)),
                ("total", models.BigIntegerField(default=0)),
                ("first_sequence", models.BigIntegerField(db_index=True)),
                (
                    "provider",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.provider",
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
                    ),
                ),
            ],
            options={
                "verbose_name": "monthly totals",
                "verbose_name_plural": "monthly totals",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Move",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "contract_type",
                    models.CharField(
                        max_length=64,
                        validators=[tariffs.models.fields.validate_code],
                        verbose_name="contract type",
                    ),
                ),
                (
                    "to_type",
                    models.CharField(
                        max_length=64,
                        validators=[tariffs.models.fields.validate_code],
                        verbose_name="new contract type",
                    ),
                ),
                ("day", foundation.fields.DayField(verbose_name="from")),
                (
                    "at_next_reading",
                    models.BooleanField(
                        default=False,
                        help_text="The first period that starts on that day or later, so that no bill is split.",
                        verbose_name="from each one's next reading",
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "run",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="move",
                        to="billing.run",
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="terms document",
                    ),
                ),
                (
                    "to_terms",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="new terms document",
                    ),
                ),
                (
                    "undoing",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="undone_move",
                        to="billing.run",
                    ),
                ),
            ],
            options={
                "verbose_name": "move to another plan",
                "verbose_name_plural": "moves to another plan",
                "ordering": ("-id",),
                "default_permissions": ("add", "view"),
            },
        ),
        migrations.CreateModel(
            name="Reconciliation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", foundation.fields.MonthField(verbose_name="billing month")),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("file", models.FileField(upload_to=billing.models.reconciliations.stored_name)),
                (
                    "state",
                    models.CharField(
                        choices=[("running", "running"), ("done", "done"), ("failed", "failed")],
                        default="running",
                        max_length=7,
                        verbose_name="status",
                    ),
                ),
                ("started_by", models.CharField(max_length=200, verbose_name="started by")),
                (
                    "started_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="started at"
                    ),
                ),
                ("taken_at", models.DateTimeField(null=True)),
                ("summary", models.JSONField(default=dict)),
                ("notes", models.JSONField(default=list)),
                (
                    "provider",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.provider",
                        verbose_name="provider",
                    ),
                ),
            ],
            options={
                "verbose_name": "parallel run",
                "verbose_name_plural": "parallel runs",
                "ordering": ("-id",),
                "default_permissions": ("add", "view"),
            },
        ),
        migrations.CreateModel(
            name="Impact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract_type", models.TextField(verbose_name="contract type")),
                ("quantity", foundation.fields.ExactField(null=True, verbose_name="quantity")),
                ("before", models.BigIntegerField(null=True, verbose_name="before")),
                ("after", models.BigIntegerField(null=True, verbose_name="after")),
                ("difference", models.BigIntegerField(null=True, verbose_name="difference")),
                ("notes", models.TextField()),
                ("bills", models.PositiveSmallIntegerField(verbose_name="bills")),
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
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.customer",
                        verbose_name="customer",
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
                "verbose_name": "impact on a contract",
                "verbose_name_plural": "impact on each contract",
                "default_permissions": ("view",),
                "indexes": [
                    models.Index(fields=["run", "difference", "id"], name="impacts_by_size")
                ],
            },
        ),
        migrations.CreateModel(
            name="MovedContract",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract_type", models.TextField(verbose_name="contract type")),
                ("quantity", foundation.fields.ExactField(null=True, verbose_name="quantity")),
                ("before", models.BigIntegerField(null=True, verbose_name="before")),
                ("after", models.BigIntegerField(null=True, verbose_name="after")),
                ("difference", models.BigIntegerField(null=True, verbose_name="difference")),
                ("notes", models.TextField()),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("ready", "can move"),
                            ("stuck", "cannot move"),
                            ("moved", "moved"),
                            ("undone", "undone"),
                            ("kept", "cannot be undone"),
                        ],
                        max_length=6,
                        verbose_name="status",
                    ),
                ),
                ("day", foundation.fields.DayField(null=True, verbose_name="from")),
                ("periods_before", models.TextField()),
                ("periods_after", models.TextField()),
                ("newest_bill", models.BigIntegerField()),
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
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.customer",
                        verbose_name="customer",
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
                "verbose_name": "contract in a move",
                "verbose_name_plural": "contracts in a move",
                "default_permissions": ("view",),
                "indexes": [models.Index(fields=["run", "difference", "id"], name="moved_by_size")],
                "constraints": [
                    models.UniqueConstraint(fields=("run", "contract"), name="moved_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Difference",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("group", models.PositiveIntegerField()),
                ("finding", models.TextField()),
                (
                    "reconciliation",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="differences",
                        to="billing.reconciliation",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "indexes": [
                    models.Index(
                        fields=["reconciliation", "group", "id"], name="differences_by_cause"
                    )
                ],
            },
        ),
    ]
