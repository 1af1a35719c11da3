"""How much a release holds, when the config does not say."""

from collections.abc import Sequence
from itertools import islice
from statistics import median

from ...solver import Issue
from ...solver.wording import amount, listed
from .estimates import Estimates
from .schedule import RECENT, Schedule


def learned_capacity(issues: Sequence[Issue], schedule: Schedule, estimates: Estimates) -> tuple[float | None, str]:
    """The median that recent releases delivered, if they show one, and a sentence on where the capacity comes from."""
    totals = ((it.name, estimates.delivered(schedule.members.get(it.name, ()))) for it in reversed(schedule.history()))
    recent = dict(islice(((name, total["cost"]) for name, total in totals if "cost" in total), RECENT))
    capacity = median(recent.values()) if recent else 0
    # Releases that held less than one usual issue were not tracked here.
    if not capacity or capacity < median(issue.cost for issue in issues):
        return (
            None,
            "With no finished release to measure, a release holds about ten typical issues unless you set a capacity.",
        )
    names = listed(list(recent)[::-1])
    basis = f"what {names} delivered" if len(recent) == 1 else f"the median of what {names} delivered"
    is_secret = not estimates.private.isdisjoint(("cost", "time"))
    size = "" if is_secret else f"{amount(capacity)} {estimates.unit.removesuffix('s' * (capacity == 1))}, "
    return capacity, f"Unless you set a capacity, a release holds {size}{basis}."
