from typing import Any

from django import template

from foundation.reach import within_reach
from tariffs.models import Revision

from ..admin.simulations import impact_of, months_of
from ..models import Kind, Run

register = template.Library()


@register.inclusion_tag("billing/impact_for_approver.html", takes_context=True)
def impact_summary(context: Any, revision: Revision) -> dict[str, Any]:
    """The newest simulation, for a page of the tariff desk."""
    run = within_reach(Run.objects.filter(kind=Kind.SIMULATION, revision=revision)).first()
    shown = {"run": run, "months": months_of(run), **impact_of(run)} if run else {}
    return shown | {"revision": revision, "perms": context["perms"]}
