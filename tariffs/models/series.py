"""What people call each series. It has no row of its own: the adjustments that use it name it."""

from collections import Counter

from foundation.language import say

from ..rating.adjustments.base import series_label
from ..rating.needs import SPOT_AREAS, USUAL_SERIES, stated_mean_name, stated_mean_series
from .revisions import Adjustment, Revision


def series_names() -> dict[str, str]:
    """By code. The latest stated name counts, and two series of one name also show their codes."""
    names = USUAL_SERIES | {stated_mean_series(e): say(stated_mean_name(e)) for e in SPOT_AREAS}
    rows = Adjustment.objects.filter(revision__in=Revision.objects.live()).only("kind", "settings")
    stated = {}
    for row in rows.order_by("revision__effective_date", "pk"):
        if code := row.settings.get("series", "levy" if row.kind == "levy" else None):
            names[code] = series_label(code, "", str(row))
            if name := row.settings.get("series_name"):
                stated[code] = name
    names |= stated
    uses = Counter(names.values())
    return {code: name if uses[name] == 1 else f"{name} ({code})" for code, name in names.items()}
