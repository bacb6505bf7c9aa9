from django.db import migrations, models

import foundation.fields


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0001_initial"),
    ]

    operations = [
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
            model_name="historicalrevision",
            name="proration_levy_exemption",
            field=models.CharField(
                choices=[
                    ("last_day", "in full, if it is held on the last day"),
                    ("first_day", "in full, if it is held on the first day"),
                    ("any_day", "in full, if it is held on any day"),
                    ("days", "for its share of the days"),
                ],
                default="last_day",
                max_length=9,
                verbose_name="a levy exemption held for part of a period",
            ),
        ),
        migrations.AddField(
            model_name="historicalrevision",
            name="proration_options",
            field=models.CharField(
                choices=[
                    ("last_day", "in full, if it is held on the last day"),
                    ("first_day", "in full, if it is held on the first day"),
                    ("any_day", "in full, if it is held on any day"),
                    ("days", "for its share of the days"),
                ],
                default="last_day",
                max_length=9,
                verbose_name="an option held for part of a period",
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
            model_name="revision",
            name="proration_levy_exemption",
            field=models.CharField(
                choices=[
                    ("last_day", "in full, if it is held on the last day"),
                    ("first_day", "in full, if it is held on the first day"),
                    ("any_day", "in full, if it is held on any day"),
                    ("days", "for its share of the days"),
                ],
                default="last_day",
                max_length=9,
                verbose_name="a levy exemption held for part of a period",
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="proration_options",
            field=models.CharField(
                choices=[
                    ("last_day", "in full, if it is held on the last day"),
                    ("first_day", "in full, if it is held on the first day"),
                    ("any_day", "in full, if it is held on any day"),
                    ("days", "for its share of the days"),
                ],
                default="last_day",
                max_length=9,
                verbose_name="an option held for part of a period",
            ),
        ),
    ]
