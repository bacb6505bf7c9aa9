import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import foundation.fields
import tariffs.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0002_settings"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveField(
            model_name="contracttype",
            name="at_zero_use",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="band_rounding",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="block_price",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="block_quantity",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="by_demand",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="days_off",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="first_price",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="first_size",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="minimum",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="minimum_covers",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="per_kva",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="per_kw",
        ),
        migrations.RemoveField(
            model_name="contracttype",
            name="power_factor",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="at_zero_use",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="band_rounding",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="block_price",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="block_quantity",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="by_demand",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="days_off",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="first_price",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="first_size",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="minimum",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="minimum_covers",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="per_kva",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="per_kw",
        ),
        migrations.RemoveField(
            model_name="historicalcontracttype",
            name="power_factor",
        ),
        migrations.RemoveField(
            model_name="historicalrevision",
            name="late_surcharge",
        ),
        migrations.RemoveField(
            model_name="historicalrevision",
            name="proration_denominator",
        ),
        migrations.RemoveField(
            model_name="historicalrevision",
            name="proration_tolerance",
        ),
        migrations.RemoveField(
            model_name="revision",
            name="late_surcharge",
        ),
        migrations.RemoveField(
            model_name="revision",
            name="proration_denominator",
        ),
        migrations.RemoveField(
            model_name="revision",
            name="proration_tolerance",
        ),
        migrations.AddField(
            model_name="clause",
            name="after",
            field=models.CharField(blank=True, max_length=64, verbose_name="comes after"),
        ),
        migrations.AddField(
            model_name="clause",
            name="branch",
            field=models.PositiveSmallIntegerField(default=0, verbose_name="branch number (枝番)"),
        ),
        migrations.AddField(
            model_name="clause",
            name="kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("article", "article"),
                    ("part", "part (編)"),
                    ("chapter", "chapter (章)"),
                    ("section", "section (節)"),
                    ("subsection", "subsection (款)"),
                    ("annex", "heading that starts the count again (附則, 別表)"),
                    ("schedule", "schedule that stands alone (別表1)"),
                    ("note", "text with no number"),
                ],
                max_length=10,
                verbose_name="kind",
            ),
        ),
        migrations.AddField(
            model_name="clause",
            name="style",
            field=models.CharField(blank=True, max_length=200, verbose_name="style"),
        ),
        migrations.AddField(
            model_name="historicalclause",
            name="after",
            field=models.CharField(blank=True, max_length=64, verbose_name="comes after"),
        ),
        migrations.AddField(
            model_name="historicalclause",
            name="branch",
            field=models.PositiveSmallIntegerField(default=0, verbose_name="branch number (枝番)"),
        ),
        migrations.AddField(
            model_name="historicalclause",
            name="kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("article", "article"),
                    ("part", "part (編)"),
                    ("chapter", "chapter (章)"),
                    ("section", "section (節)"),
                    ("subsection", "subsection (款)"),
                    ("annex", "heading that starts the count again (附則, 別表)"),
                    ("schedule", "schedule that stands alone (別表1)"),
                    ("note", "text with no number"),
                ],
                max_length=10,
                verbose_name="kind",
            ),
        ),
        migrations.AddField(
            model_name="historicalclause",
            name="style",
            field=models.CharField(blank=True, max_length=200, verbose_name="style"),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="address"
            ),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="billing_from",
            field=foundation.fields.DayField(
                blank=True,
                help_text="The first day of supply that Yakkan bills. From it, a contract that has never been read is listed as an exception too.",
                null=True,
                verbose_name="billing from",
            ),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="contact",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Office hours, an e-mail address or a web site.",
                max_length=200,
                verbose_name="other contacts",
            ),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="payment_days",
            field=models.PositiveSmallIntegerField(
                db_default=30,
                default=30,
                help_text="From the reading day to the due date on a statement.",
                validators=[django.core.validators.MaxValueValidator(365)],
                verbose_name="days to pay",
            ),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="phone",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=20, verbose_name="phone"
            ),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="postal_code",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=8, verbose_name="postal code"
            ),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="retail_number",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="As a 小売電気事業者 or ガス小売事業者, such as A0000.",
                max_length=20,
                verbose_name="retail registration number",
            ),
        ),
        migrations.AddField(
            model_name="historicalprovider",
            name="standing_text",
            field=models.TextField(
                blank=True,
                db_default="",
                default="",
                help_text="The rest of what the law has a retailer explain: applying, metering, payment, the term, cancellation and so on. Letters in the full form print it.",
                verbose_name="standing text",
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="address",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=200, verbose_name="address"
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="billing_from",
            field=foundation.fields.DayField(
                blank=True,
                help_text="The first day of supply that Yakkan bills. From it, a contract that has never been read is listed as an exception too.",
                null=True,
                verbose_name="billing from",
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="contact",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="Office hours, an e-mail address or a web site.",
                max_length=200,
                verbose_name="other contacts",
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="payment_days",
            field=models.PositiveSmallIntegerField(
                db_default=30,
                default=30,
                help_text="From the reading day to the due date on a statement.",
                validators=[django.core.validators.MaxValueValidator(365)],
                verbose_name="days to pay",
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="phone",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=20, verbose_name="phone"
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="postal_code",
            field=foundation.fields.ContactField(
                blank=True, db_default="", default="", max_length=8, verbose_name="postal code"
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="retail_number",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                help_text="As a 小売電気事業者 or ガス小売事業者, such as A0000.",
                max_length=20,
                verbose_name="retail registration number",
            ),
        ),
        migrations.AddField(
            model_name="provider",
            name="standing_text",
            field=models.TextField(
                blank=True,
                db_default="",
                default="",
                help_text="The rest of what the law has a retailer explain: applying, metering, payment, the term, cancellation and so on. Letters in the full form print it.",
                verbose_name="standing text",
            ),
        ),
        migrations.AlterField(
            model_name="clause",
            name="number",
            field=models.CharField(blank=True, max_length=200, verbose_name="number"),
        ),
        migrations.AlterField(
            model_name="clause",
            name="text",
            field=models.TextField(blank=True, verbose_name="text"),
        ),
        migrations.AlterField(
            model_name="contracttype",
            name="name",
            field=models.CharField(editable=False, max_length=200, verbose_name="name"),
        ),
        migrations.AlterField(
            model_name="historicalclause",
            name="number",
            field=models.CharField(blank=True, max_length=200, verbose_name="number"),
        ),
        migrations.AlterField(
            model_name="historicalclause",
            name="text",
            field=models.TextField(blank=True, verbose_name="text"),
        ),
        migrations.AlterField(
            model_name="historicalcontracttype",
            name="name",
            field=models.CharField(editable=False, max_length=200, verbose_name="name"),
        ),
        migrations.CreateModel(
            name="HistoricalClosure",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "contract_type",
                    models.CharField(
                        max_length=64,
                        validators=[tariffs.models.fields.validate_code],
                        verbose_name="contract type",
                    ),
                ),
                (
                    "closed_from",
                    foundation.fields.DayField(verbose_name="closed to new customers from"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="terms document",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical closed plan",
                "verbose_name_plural": "historical closed plans",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHouseStyle",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "title",
                    models.CharField(
                        blank=True,
                        help_text="If empty, 約款の変更について（新旧対照表）.",
                        max_length=200,
                        verbose_name="title",
                    ),
                ),
                (
                    "letter",
                    models.TextField(
                        blank=True,
                        help_text="With these it is a letter: お客様各位, the sender, these words, and 記.",
                        verbose_name="covering words",
                    ),
                ),
                (
                    "first",
                    models.CharField(
                        choices=[("after", "after the change"), ("before", "before the change")],
                        default="after",
                        max_length=6,
                        verbose_name="left column",
                    ),
                ),
                (
                    "marks",
                    models.CharField(
                        choices=[
                            ("trade", "（なし）・（削除）"),
                            ("government", "（新設）・（削る）"),
                        ],
                        default="trade",
                        max_length=10,
                        verbose_name="marks",
                    ),
                ),
                (
                    "mark_column",
                    models.CharField(
                        choices=[
                            ("right", "on the right"),
                            ("middle", "in the middle"),
                            ("none", "none"),
                        ],
                        default="right",
                        max_length=6,
                        verbose_name="column of 変更, 追加 and 削除",
                    ),
                ),
                (
                    "context",
                    models.CharField(
                        choices=[
                            ("omit", "left out, as ＜略＞"),
                            ("numbers", "left out, with its numbers: (2)～(5) （略）"),
                            ("keep", "kept"),
                        ],
                        default="omit",
                        max_length=7,
                        verbose_name="unchanged text",
                    ),
                ),
                ("has_eras", models.BooleanField(default=False, verbose_name="dates in 和暦")),
                (
                    "has_date_row",
                    models.BooleanField(
                        default=True, verbose_name="a 付則 row for the effective date"
                    ),
                ),
                (
                    "has_tax_row",
                    models.BooleanField(
                        default=True, verbose_name="a row for a change of tax that no clause states"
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
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.provider",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical house style",
                "verbose_name_plural": "historical house styles",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HouseStyle",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "title",
                    models.CharField(
                        blank=True,
                        help_text="If empty, 約款の変更について（新旧対照表）.",
                        max_length=200,
                        verbose_name="title",
                    ),
                ),
                (
                    "letter",
                    models.TextField(
                        blank=True,
                        help_text="With these it is a letter: お客様各位, the sender, these words, and 記.",
                        verbose_name="covering words",
                    ),
                ),
                (
                    "first",
                    models.CharField(
                        choices=[("after", "after the change"), ("before", "before the change")],
                        default="after",
                        max_length=6,
                        verbose_name="left column",
                    ),
                ),
                (
                    "marks",
                    models.CharField(
                        choices=[
                            ("trade", "（なし）・（削除）"),
                            ("government", "（新設）・（削る）"),
                        ],
                        default="trade",
                        max_length=10,
                        verbose_name="marks",
                    ),
                ),
                (
                    "mark_column",
                    models.CharField(
                        choices=[
                            ("right", "on the right"),
                            ("middle", "in the middle"),
                            ("none", "none"),
                        ],
                        default="right",
                        max_length=6,
                        verbose_name="column of 変更, 追加 and 削除",
                    ),
                ),
                (
                    "context",
                    models.CharField(
                        choices=[
                            ("omit", "left out, as ＜略＞"),
                            ("numbers", "left out, with its numbers: (2)～(5) （略）"),
                            ("keep", "kept"),
                        ],
                        default="omit",
                        max_length=7,
                        verbose_name="unchanged text",
                    ),
                ),
                ("has_eras", models.BooleanField(default=False, verbose_name="dates in 和暦")),
                (
                    "has_date_row",
                    models.BooleanField(
                        default=True, verbose_name="a 付則 row for the effective date"
                    ),
                ),
                (
                    "has_tax_row",
                    models.BooleanField(
                        default=True, verbose_name="a row for a change of tax that no clause states"
                    ),
                ),
                (
                    "provider",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="house_style",
                        to="tariffs.provider",
                    ),
                ),
            ],
            options={
                "verbose_name": "house style",
                "verbose_name_plural": "house styles",
            },
        ),
        migrations.CreateModel(
            name="Closure",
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
                    "closed_from",
                    foundation.fields.DayField(verbose_name="closed to new customers from"),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="closures",
                        to="tariffs.terms",
                        verbose_name="terms document",
                    ),
                ),
            ],
            options={
                "verbose_name": "closed plan",
                "verbose_name_plural": "closed plans",
                "constraints": [
                    models.UniqueConstraint(fields=("terms", "contract_type"), name="closed_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Limit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.provider",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="limits",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(fields=("user", "provider"), name="one_limit")
                ],
            },
        ),
    ]
