"""Whose weights stay in force once a plan is applied."""

from ..model.settings import Preference
from ..problem.graph import Ints
from ..problem.leanings import BALANCED, LEANINGS, Leaning
from .front import Explorer, Front

_SHARE_OF_LEAD = 0.6
"""How much of an alternative's lead over the recommendation a plan must have, to be taken for that alternative."""


def leaning_in_force(
    explorer: Explorer, front: Front, recommended: Ints, present: Ints, applied: Preference | None
) -> Leaning:
    """Where nobody says which plan was applied, it is the one that the present plan resembles.

    `front` and `recommended` are those of a team with no plan.
    """
    usual = explorer.usual
    if applied and applied != "balance":
        return LEANINGS[applied]
    plain = front.best(balanced := explorer.objective(usual))
    # A stated preference is meant to change the plan, so then no alternative can stand in for it.
    rivals = explorer.alternatives if usual is BALANCED and not applied else []
    rivals = [*(explorer.concessions if (recommended != plain).any() else []), *rivals]
    top, out = explorer.search.problem.traits.top, explorer.instance.horizon
    likeness = {usual: _SHARE_OF_LEAD}
    for leaning in rivals:
        objective = explorer.objective(leaning)
        best = front.best(objective)
        # A new top issue sets the present plan apart from the recommendation, whatever was applied.
        if ((top >= 0.9 * top.max(initial=1e-9)) & (plain < best) & (present == out)).any():
            continue
        if (best == present).all() and (best != plain).any():
            return leaning
        lead, share = ((objective.of(it) - objective.of(plain)) / objective.unit for it in (best, present))
        # An overfull plan leads on every term, so what it gives up of the recommendation's worth counts too.
        given_up = [(balanced.of(plain) - balanced.of(it)) / balanced.unit for it in (best, present)]
        if lead > explorer.search.parameters.slight_gain:
            likeness[leaning] = min(share / lead, (share + given_up[1]) / (lead + given_up[0]))
    return max(likeness, key=likeness.__getitem__)
