from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("integrations", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="delivery",
            name="former_secret",
            field=models.CharField(default="", max_length=64),
        ),
        migrations.AddField(
            model_name="delivery",
            name="former_until",
            field=models.DateTimeField(null=True),
        ),
    ]
