import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import foundation.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0004_release_2"),
        ("customers", "0003_release_2"),
        ("tariffs", "0003_release_2"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Printing",
            fields=[],
            options={
                "verbose_name": "statements of a month",
                "verbose_name_plural": "statements",
                "proxy": True,
                "default_permissions": ("add", "view"),
                "indexes": [],
                "constraints": [],
            },
            bases=("billing.run",),
        ),
        migrations.CreateModel(
            name="Announcement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", foundation.fields.DayField(verbose_name="made public on")),
                (
                    "place",
                    models.CharField(
                        help_text="Such as the address of the web page.",
                        max_length=200,
                        verbose_name="where",
                    ),
                ),
                (
                    "revision",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="announcement",
                        to="tariffs.revision",
                        verbose_name="revision",
                    ),
                ),
            ],
            options={
                "verbose_name": "public announcement",
                "verbose_name_plural": "public announcements",
            },
        ),
        migrations.CreateModel(
            name="HistoricalAnnouncement",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("day", foundation.fields.DayField(verbose_name="made public on")),
                (
                    "place",
                    models.CharField(
                        help_text="Such as the address of the web page.",
                        max_length=200,
                        verbose_name="where",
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
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.revision",
                        verbose_name="revision",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical public announcement",
                "verbose_name_plural": "historical public announcements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMailing",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("effective_date", foundation.fields.DayField(editable=False)),
                ("fingerprint", models.CharField(editable=False, max_length=64)),
                ("is_proof", models.BooleanField(editable=False)),
                (
                    "stage",
                    models.CharField(
                        choices=[("before", "before the change"), ("after", "after the change")],
                        max_length=6,
                        verbose_name="stage",
                    ),
                ),
                (
                    "dated",
                    foundation.fields.DayField(
                        default=django.utils.timezone.localdate, verbose_name="date on the letters"
                    ),
                ),
                (
                    "covering_words",
                    models.TextField(max_length=2000, verbose_name="covering words"),
                ),
                (
                    "skips_told",
                    models.BooleanField(
                        default=False, verbose_name="only to those who have not had one"
                    ),
                ),
                (
                    "posted_on",
                    foundation.fields.DayField(blank=True, null=True, verbose_name="posted on"),
                ),
                (
                    "emailed_on",
                    foundation.fields.DayField(blank=True, null=True, verbose_name="e-mailed on"),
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
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.revision",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="billing.run",
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.terms",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical letters about a change",
                "verbose_name_plural": "historical letters about a change",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Mailing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_date", foundation.fields.DayField(editable=False)),
                ("fingerprint", models.CharField(editable=False, max_length=64)),
                ("is_proof", models.BooleanField(editable=False)),
                (
                    "stage",
                    models.CharField(
                        choices=[("before", "before the change"), ("after", "after the change")],
                        max_length=6,
                        verbose_name="stage",
                    ),
                ),
                (
                    "dated",
                    foundation.fields.DayField(
                        default=django.utils.timezone.localdate, verbose_name="date on the letters"
                    ),
                ),
                (
                    "covering_words",
                    models.TextField(max_length=2000, verbose_name="covering words"),
                ),
                (
                    "skips_told",
                    models.BooleanField(
                        default=False, verbose_name="only to those who have not had one"
                    ),
                ),
                (
                    "posted_on",
                    foundation.fields.DayField(blank=True, null=True, verbose_name="posted on"),
                ),
                (
                    "emailed_on",
                    foundation.fields.DayField(blank=True, null=True, verbose_name="e-mailed on"),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="mailings",
                        to="tariffs.revision",
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="mailing",
                        to="billing.run",
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.terms",
                    ),
                ),
            ],
            options={
                "verbose_name": "letters about a change",
                "verbose_name_plural": "letters about a change",
                "ordering": ("-id",),
                "default_permissions": ("add", "change", "view"),
            },
        ),
        migrations.CreateModel(
            name="Volume",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("items", models.PositiveIntegerField()),
                ("pages", models.PositiveIntegerField()),
                ("listing", models.JSONField(default=list)),
                ("data", models.BinaryField()),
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
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="volumes",
                        to="billing.run",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Letter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "route",
                    models.CharField(
                        choices=[
                            ("post", "by post"),
                            ("email", "by e-mail"),
                            ("no_address", "no address"),
                            ("unaffected", "nothing changes for it"),
                            ("signed_later", "signed after the change"),
                        ],
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                (
                    "form",
                    models.CharField(
                        choices=[("short", "short form"), ("full", "full form")],
                        max_length=5,
                        verbose_name="form",
                    ),
                ),
                ("plans", models.TextField()),
                ("name", models.TextField(verbose_name="name")),
                ("postal_code", models.TextField()),
                ("address", models.TextField(verbose_name="address")),
                ("email", models.TextField()),
                ("before", models.BigIntegerField(null=True, verbose_name="before")),
                ("after", models.BigIntegerField(null=True, verbose_name="after")),
                ("page", models.PositiveIntegerField(null=True)),
                ("pages", models.PositiveSmallIntegerField(null=True)),
                ("notes", models.TextField()),
                (
                    "contract",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="customers.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="letters",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "mailing",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="letters",
                        to="papers.mailing",
                        verbose_name="letters",
                    ),
                ),
                (
                    "volume",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="papers.volume",
                    ),
                ),
            ],
            options={
                "verbose_name": "letter",
                "verbose_name_plural": "recipients",
                "default_permissions": ("view",),
            },
        ),
        migrations.AddConstraint(
            model_name="volume",
            constraint=models.UniqueConstraint(fields=("run", "name"), name="one_volume_a_name"),
        ),
        migrations.AddIndex(
            model_name="letter",
            index=models.Index(fields=["mailing", "route", "id"], name="letters_by_route"),
        ),
        migrations.AddConstraint(
            model_name="letter",
            constraint=models.UniqueConstraint(
                fields=("mailing", "contract"), name="one_letter_a_contract"
            ),
        ),
    ]
