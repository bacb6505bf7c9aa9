import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import foundation.fields
import tariffs.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0002_accounts"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ContractValue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As the terms declare it.",
                        max_length=64,
                        validators=[tariffs.models.fields.validate_code],
                        verbose_name="code",
                    ),
                ),
                ("start_date", foundation.fields.DayField(verbose_name="from")),
                ("value", foundation.fields.ExactField(verbose_name="value")),
            ],
            options={
                "verbose_name": "contract's own value",
                "verbose_name_plural": "contracts' own values",
                "default_related_name": "own_values",
            },
        ),
        migrations.CreateModel(
            name="GridPeriod",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("supply_point", models.CharField(max_length=22)),
                ("month", foundation.fields.MonthField()),
                ("start_date", foundation.fields.DayField()),
                ("end_date", foundation.fields.DayField()),
                ("revision", models.CharField(max_length=100)),
                ("file_name", models.CharField(max_length=255)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalContractValue",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "code",
                    models.CharField(
                        help_text="As the terms declare it.",
                        max_length=64,
                        validators=[tariffs.models.fields.validate_code],
                        verbose_name="code",
                    ),
                ),
                ("start_date", foundation.fields.DayField(verbose_name="from")),
                ("value", foundation.fields.ExactField(verbose_name="value")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical contract's own value",
                "verbose_name_plural": "historical contracts' own values",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOneOff",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "reference",
                    models.CharField(
                        db_index=True,
                        help_text="Its number in the system that worked it out, so that it is never taken twice.",
                        max_length=64,
                        verbose_name="reference",
                    ),
                ),
                (
                    "month",
                    foundation.fields.MonthField(db_index=True, verbose_name="billing month"),
                ),
                ("label", models.CharField(max_length=200, verbose_name="label on the bill")),
                (
                    "amount",
                    models.BigIntegerField(
                        help_text="Whole yen, with any tax. Negative for a credit.",
                        verbose_name="amount",
                    ),
                ),
                (
                    "tax",
                    models.CharField(
                        choices=[("taxable", "taxable"), ("exempt", "outside the tax")],
                        max_length=7,
                        verbose_name="consumption tax",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical one-off charge",
                "verbose_name_plural": "historical one-off charges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPastDemand",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("month", foundation.fields.MonthField(verbose_name="billing month")),
                (
                    "demand",
                    foundation.fields.ExactField(
                        help_text="For a new site, enter 0 for the month before its first bill.",
                        verbose_name="demand (kW)",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical past demand",
                "verbose_name_plural": "historical demand history",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="OneOff",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        help_text="Its number in the system that worked it out, so that it is never taken twice.",
                        max_length=64,
                        unique=True,
                        verbose_name="reference",
                    ),
                ),
                (
                    "month",
                    foundation.fields.MonthField(db_index=True, verbose_name="billing month"),
                ),
                ("label", models.CharField(max_length=200, verbose_name="label on the bill")),
                (
                    "amount",
                    models.BigIntegerField(
                        help_text="Whole yen, with any tax. Negative for a credit.",
                        verbose_name="amount",
                    ),
                ),
                (
                    "tax",
                    models.CharField(
                        choices=[("taxable", "taxable"), ("exempt", "outside the tax")],
                        max_length=7,
                        verbose_name="consumption tax",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
            ],
            options={
                "verbose_name": "one-off charge",
                "verbose_name_plural": "one-off charges",
                "default_related_name": "one_offs",
            },
        ),
        migrations.CreateModel(
            name="PastDemand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", foundation.fields.MonthField(verbose_name="billing month")),
                (
                    "demand",
                    foundation.fields.ExactField(
                        help_text="For a new site, enter 0 for the month before its first bill.",
                        verbose_name="demand (kW)",
                    ),
                ),
            ],
            options={
                "verbose_name": "past demand",
                "verbose_name_plural": "demand history",
                "default_related_name": "past_demands",
            },
        ),
        migrations.AddField(
            model_name="contract",
            name="signed_on",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="date of the contract"
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="site_address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="site's address"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="address",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Where post is sent.",
                max_length=200,
                verbose_name="address",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="email",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=200, verbose_name="e-mail"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="email_consent",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="agreed to e-mail on"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="email_withdrawn",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="withdrew from e-mail on"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="heard_kana",
            field=foundation.fields.SearchField(
                blank=True, db_default="", default="", editable=False
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="heard_name",
            field=foundation.fields.SearchField(
                blank=True, db_default="", default="", editable=False
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="kana",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="kana"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="kind",
            field=models.CharField(
                choices=[("person", "a person (様)"), ("company", "a company (御中)")],
                db_default="person",
                default="person",
                max_length=7,
                verbose_name="person or company",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="phone",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=20, verbose_name="phone"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="phone_digits",
            field=foundation.fields.SearchField(
                blank=True, db_default="", db_index=True, default="", editable=False
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="postal_code",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=8, verbose_name="postal code"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="short_form_consent",
            field=foundation.fields.DayField(
                blank=True,
                help_text="To be told only what changes.",
                null=True,
                verbose_name="agreed to the short form on",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="short_form_withdrawn",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="withdrew from the short form on"
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="signed_on",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="date of the contract"
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="site_address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="site's address"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="address",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Where post is sent.",
                max_length=200,
                verbose_name="address",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="email",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=200, verbose_name="e-mail"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="email_consent",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="agreed to e-mail on"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="email_withdrawn",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="withdrew from e-mail on"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="heard_kana",
            field=foundation.fields.SearchField(
                blank=True, db_default="", default="", editable=False
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="heard_name",
            field=foundation.fields.SearchField(
                blank=True, db_default="", default="", editable=False
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="kana",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="kana"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="kind",
            field=models.CharField(
                choices=[("person", "a person (様)"), ("company", "a company (御中)")],
                db_default="person",
                default="person",
                max_length=7,
                verbose_name="person or company",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="phone",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=20, verbose_name="phone"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="phone_digits",
            field=foundation.fields.SearchField(
                blank=True, db_default="", db_index=True, default="", editable=False
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="postal_code",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=8, verbose_name="postal code"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="short_form_consent",
            field=foundation.fields.DayField(
                blank=True,
                help_text="To be told only what changes.",
                null=True,
                verbose_name="agreed to the short form on",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="short_form_withdrawn",
            field=foundation.fields.DayField(
                blank=True, null=True, verbose_name="withdrew from the short form on"
            ),
        ),
        migrations.AddField(
            model_name="historicalreading",
            name="exported",
            field=foundation.fields.ExactField(
                blank=True, null=True, verbose_name="exported (kWh)"
            ),
        ),
        migrations.AddField(
            model_name="historicalreading",
            name="is_delayed",
            field=models.BooleanField(
                default=False, verbose_name="the company made this period long"
            ),
        ),
        migrations.AddField(
            model_name="historicalreading",
            name="is_scheduled",
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
        migrations.AddField(
            model_name="reading",
            name="exported",
            field=foundation.fields.ExactField(
                blank=True, null=True, verbose_name="exported (kWh)"
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="is_delayed",
            field=models.BooleanField(
                default=False, verbose_name="the company made this period long"
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="is_scheduled",
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
        migrations.AlterField(
            model_name="contract",
            name="supply_point",
            field=models.CharField(
                blank=True,
                db_index=True,
                help_text="LP gas has none.",
                max_length=22,
                verbose_name="supply point number",
            ),
        ),
        migrations.AlterField(
            model_name="customer",
            name="name",
            field=models.CharField(max_length=200, verbose_name="name"),
        ),
        migrations.AlterField(
            model_name="historicalcontract",
            name="supply_point",
            field=models.CharField(
                blank=True,
                db_index=True,
                help_text="LP gas has none.",
                max_length=22,
                verbose_name="supply point number",
            ),
        ),
        migrations.AlterField(
            model_name="historicalcustomer",
            name="name",
            field=models.CharField(max_length=200, verbose_name="name"),
        ),
        migrations.AddIndex(
            model_name="customer",
            index=models.Index(
                django.db.models.functions.text.Right("phone_digits", 4), name="phone_endings"
            ),
        ),
        migrations.AddField(
            model_name="contractvalue",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="customers.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddIndex(
            model_name="gridperiod",
            index=models.Index(fields=["supply_point", "end_date"], name="grid_periods_by_point"),
        ),
        migrations.AddField(
            model_name="historicalcontractvalue",
            name="contract",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="customers.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontractvalue",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicaloneoff",
            name="contract",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="customers.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="historicaloneoff",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalpastdemand",
            name="contract",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="customers.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="historicalpastdemand",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="oneoff",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="customers.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="pastdemand",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="customers.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddConstraint(
            model_name="contractvalue",
            constraint=models.UniqueConstraint(
                fields=("contract", "code", "start_date"), name="one_value_a_day"
            ),
        ),
        migrations.AddConstraint(
            model_name="pastdemand",
            constraint=models.UniqueConstraint(
                fields=("contract", "month"), name="one_past_demand_a_month"
            ),
        ),
    ]
