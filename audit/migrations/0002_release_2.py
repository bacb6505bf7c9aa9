from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="event",
            name="action",
            field=models.CharField(
                choices=[
                    ("created", "created"),
                    ("changed", "changed"),
                    ("deleted", "deleted"),
                    ("voided", "voided"),
                    ("imported", "imported"),
                    ("submitted", "submitted"),
                    ("sent_back", "sent back"),
                    ("published", "published"),
                    ("published_unapproved", "published without approval"),
                    ("self_approved", "published by its own author"),
                    ("superseded", "superseded"),
                    ("withdrawn", "withdrawn"),
                    ("started", "started"),
                    ("released", "released"),
                    ("revoked", "revoked"),
                ],
                max_length=24,
                verbose_name="action",
            ),
        ),
    ]
