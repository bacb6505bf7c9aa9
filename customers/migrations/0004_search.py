"""Fills the names as they are searched, and on PostgreSQL indexes every piece of them."""

from typing import Any

from django.db import migrations

from foundation.bulk import update_rows
from tabular.contacts import as_heard

# Trigrams would miss the many names of one or two characters, and need an extension.
_INDEX = """
CREATE FUNCTION name_pieces(text) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ARRAY(
    SELECT substr($1, place, size)
    FROM generate_series(1, length($1)) AS place, generate_series(1, 2) AS size
);
CREATE INDEX customers_by_pieces ON customers_customer
USING gin (name_pieces(heard_name || ' ' || heard_kana));
"""


def fill(apps: Any, schema_editor: Any) -> None:
    customers = apps.get_model("customers", "Customer")
    names = customers.objects.order_by("pk").values_list("name", "pk")
    last = 0
    while batch := list(names.filter(pk__gt=last)[:5000]):
        update_rows(customers, ["heard_name"], [(as_heard(name), pk) for name, pk in batch])
        last = batch[-1][1]
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute(_INDEX)


def drop(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute("DROP FUNCTION name_pieces CASCADE")


class Migration(migrations.Migration):
    dependencies = [("customers", "0003_release_2")]
    operations = [migrations.RunPython(fill, drop)]
