import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("imports", "0002_accounts"),
    ]

    operations = [
        migrations.AddField(
            model_name="upload",
            name="leader",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="followers",
                to="imports.upload",
            ),
        ),
    ]
