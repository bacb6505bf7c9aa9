"""A published revision is frozen in the database, children included."""

from foundation.guards import ALWAYS, Guard, any_column_changed, register

from . import models

REFUSAL = "A published revision cannot change."
_FROZEN = "status IN ('published', 'superseded', 'withdrawn')"
_OF_REVISION = (
    f"EXISTS (SELECT 1 FROM tariffs_revision WHERE id = {{row}}.revision_id AND {_FROZEN})"
)


def register_all() -> None:
    rewritten = any_column_changed(models.Revision, besides=("status", "retired_at"))
    retiring = "OLD.status = 'published' AND NEW.status IN ('superseded', 'withdrawn')"
    register(
        Guard(
            models.Revision,
            "UPDATE",
            f"OLD.{_FROZEN} AND (NOT ({retiring}) OR {rewritten})",
            REFUSAL,
        ),
        Guard(models.Revision, "DELETE", f"OLD.{_FROZEN}", REFUSAL),
    )
    old, new = (_OF_REVISION.format(row=row) for row in ("OLD", "NEW"))
    for child in (models.Measure, models.Adjustment, models.ContractType, models.Clause):
        register(
            Guard(child, "INSERT", new, REFUSAL),
            Guard(child, "UPDATE", f"{old} OR {new}", REFUSAL),
            Guard(child, "DELETE", old, REFUSAL),
            Guard(child, "TRUNCATE", ALWAYS, REFUSAL),
        )
