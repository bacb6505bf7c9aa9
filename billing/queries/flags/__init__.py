"""Whether a person should look at a draft before it is issued.

What was issued has been accepted, so a correction that only repeats it is not flagged again.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from tabular.messages import Message

from ..exceptions import Row
from ..versions import Version
from . import days, history, sums


def review(
    drafts: Sequence[Version],
    troubles: Mapping[int, Collection[Row]],
    neighbours: Mapping[int, Sequence[int]],
) -> list[Version]:
    """Set the flags of these drafts, which must be stored already. Gives those that changed."""
    flags: dict[int, list[Message]] = defaultdict(list)
    charging = [each for each in drafts if each.figures.inputs and each.reading_id]
    around = days.Surroundings([each for each in drafts if each.reading_id], troubles, neighbours)
    for found in (
        sums.of_totals(drafts),
        sums.flags(charging),
        history.flags(charging),
        around.flags(),
    ):
        for draft, flag in found:
            flags[draft.id].append(flag)
    # Last, since these depend on which of the other drafts will be issued.
    for draft, flag in around.flags_beside(flags):
        flags[draft.id].append(flag)
    return [e for e in drafts if (e.flags or e.id in flags) and e.review(flags[e.id])]
