from typing import Any

from django.db import models


def unchecked_reference(to: Any, **options: Any) -> Any:
    """A foreign key to rows that are never deleted: a check would only slow bulk writes."""
    options = {"related_name": "+", **options}
    return models.ForeignKey(to, models.DO_NOTHING, db_constraint=False, db_index=False, **options)


def unchecked_companion(to: Any, **options: Any) -> Any:
    """The same, where each row has at most one of these."""
    return models.OneToOneField(to, models.DO_NOTHING, db_constraint=False, **options)
