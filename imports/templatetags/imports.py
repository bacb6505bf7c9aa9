from typing import Any

from django import template

from ..queries import kinds_to_import

register = template.Library()


@register.filter
def importable_by(opts: Any, user: Any) -> str:
    """The kind of file that this model's rows come from, if the user may import it."""
    return next((kind.name for kind in kinds_to_import(user) if kind.models[0] is opts.model), "")
