"""What a plan leaves out, and why."""

from collections import defaultdict
from collections.abc import Sequence

from ....solver.model.results import Plan
from ..catalogue import Catalogue
from ..document import Block, Folded, Heading, Paragraph, Strong, Text
from ..words import capitalised, count

_FEW = 12
_KINDS = {
    "blocked": "blocked by work that is left out",
    "cycle": "in a cycle of blockers that does not fit",
    "oversized": "larger than any release",
    "waiting": "waiting on work outside the backlog",
}


def left_out_blocks(plan: Plan, catalogue: Catalogue) -> list[Block]:
    keys = catalogue.in_value_order(plan.left_out)
    if not keys:
        return []
    blocks: list[Block] = [Heading(f"Left out: {count(len(keys), 'issue')}")]
    if urgent := [
        key for key in keys if key in catalogue.urgent and plan.left_out[key].kind not in ("excluded", "on_hold")
    ]:
        blocks.append(Paragraph((Strong("Urgent, yet left out:"), " ", *catalogue.mentions(urgent), ".")))
    shown = keys[: min(_FEW, catalogue.limits.rows)]
    table = catalogue.table(("Why",), [(key, catalogue.sentence(plan.left_out[key].text)) for key in shown])
    if len(shown) == len(keys):
        return [*blocks, table]
    blocks.append(catalogue.bullets(_grouped(plan, keys, catalogue)))
    if catalogue.limits.issues:
        which = f"{len(shown)} most valuable" if catalogue.tells_value else f"first {len(shown)}"
        blocks.append(Folded(f"The {which} of them", [table]))
    return blocks


def _grouped(plan: Plan, keys: Sequence[str], catalogue: Catalogue) -> list[Text]:
    """One line for each reason. Reasons that name other issues are worded once for their kind."""
    groups = defaultdict(list)
    for key in keys:
        reason = plan.left_out[key]
        groups[_KINDS.get(reason.kind, reason.text)].append(key)
    return [
        (f"{capitalised(catalogue.sentence(text))} ({len(members):,}): ", *catalogue.mentions(members), ".")
        for text, members in sorted(groups.items(), key=lambda group: -len(group[1]))
    ]
