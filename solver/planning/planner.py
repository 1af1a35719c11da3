"""From a prepared backlog to the plans on offer."""

from collections.abc import Callable, Mapping
from string import ascii_uppercase
from typing import NamedTuple

from ..explaining.causes import with_causes
from ..explaining.describe import Describer
from ..explaining.notes import notes_on
from ..kernels.bounds import Bounds
from ..model import results
from ..model.backlog import Backlog
from ..model.facts import Facts
from ..model.results import Result, ValueBound
from ..model.settings import Preference, Settings
from ..problem.graph import Ints
from ..problem.leanings import BALANCED, LEANINGS, Leaning
from ..problem.parameters import PARAMETERS
from .bottleneck import bottleneck
from .frame import frame_of, with_started_first
from .front import Explorer, Front
from .in_force import leaning_in_force
from .keep_order import cut_in_order
from .offering import Offer, drawn, offer_of, recommendation, with_alternatives
from .replan import Replanner
from .search import Search
from .slipping import nearest_allowed

_MOST_LEANINGS = 3


class Anchor(NamedTuple):
    """What a plan stays close to, besides the releases that issues are in."""

    shown: Mapping[str, str]
    """The recommendation that people last saw, in its order."""
    has_new_aims: bool


def make_plans(backlog: Backlog, settings: Settings, anchor: Anchor, progress: Callable[[str], None]) -> Result:
    progress("Checking the rules")
    facts = Facts(backlog)
    frame, describer = frame_of(facts), Describer(facts, keep_order=bool(settings.keep_order))

    progress("Choosing and ranking the work")
    order = () if anchor.has_new_aims else list(anchor.shown)
    search = Search(frame if settings.keep_order else with_started_first(frame), order)
    if settings.keep_order:
        bounds, offers = Bounds(frame.whole), [Offer(BALANCED, cut_in_order(search))]
        richest, front, tightest = bounds.most_valuable(), results.Front(), None
    else:
        # A plan that people have must stand whatever the seed.
        seed = 0 if facts.is_steady or anchor.shown else settings.seed or 0
        explorer = Explorer(search, preferred(settings.prefer), seed)
        bounds, richest = explorer.explore()
        progress("Comparing the plans")
        offers, front = _offers(explorer, settings.applied, anchor, describer, richest.bound)
        tightest = bottleneck(search, offers[0].leaning, offers[0].draft.slots, bounds)

    plans = [describer.offered(key, it.leaning, it.draft) for key, it in zip(ascii_uppercase, offers, strict=False)]
    plans[0] = with_causes(facts, plans[0])
    earliest = max(plan.scores.early_value for plan in plans)
    is_reached = earliest >= bounds.early_value * (1 - 1e-9)
    return Result(
        backlog=backlog,
        plans=tuple(plans),
        value_bound=ValueBound(value=richest.bound, proved=richest.proved),
        early_value_bound=ValueBound(value=max(earliest, bounds.early_value), proved=is_reached),
        bottleneck=tightest,
        present=describer.present(),
        notes=tuple(notes_on(describer.layout(plans[0]), plans[0])),
        keeps_order=bool(settings.keep_order),
        front=front,
    )


def preferred(prefer: Preference | None) -> Leaning:
    """The recommendation's weights."""
    return BALANCED if prefer in (None, "balance") else BALANCED.towards(LEANINGS[prefer], PARAMETERS.prefer_share)


def _offers(
    explorer: Explorer, applied: Preference | None, anchor: Anchor, describer: Describer, bound: float
) -> tuple[list[Offer], results.Front]:
    search, front = explorer.search, Front(explorer.search.problem, explorer.plans)
    first, is_applied = recommendation(explorer, front), explorer.instance.facts.is_steady
    if is_applied or anchor.shown:
        homes = explorer.instance.slots_of(describer.current if is_applied else anchor.shown)
        first = _replanned(explorer, front, first, homes, applied if is_applied else "balance", anchor)

    def alternative(leaning: Leaning) -> Ints:
        fresh, effort = front.best(explorer.objective(leaning)), search.parameters.blend_effort
        return Replanner(search, leaning, fresh, effort).alternative(first.draft.slots) if is_applied else fresh

    candidates = (
        (it, alternative(it)) for it in (explorer.usual, *explorer.alternatives) if it.key != first.leaning.key
    )
    offers = with_alternatives(explorer, first, candidates, lambda it: describer.measures(it.releases()), bound)
    return offers, drawn(explorer, front, offers, ascii_uppercase)


def _replanned(
    explorer: Explorer, front: Front, fresh: Offer, homes: Ints, applied: Preference | None, anchor: Anchor
) -> Offer:
    """The weights in force, and the plan that stands under them. A plan that has changed may resemble other weights."""
    search, instance, leaning = explorer.search, explorer.instance, None
    shown = instance.slots_of(anchor.shown) if anchor.shown else None
    for attempt in range(_MOST_LEANINGS):
        earlier = leaning
        leaning = leaning_in_force(explorer, front, fresh.draft.slots, nearest_allowed(instance, homes), applied)
        if leaning is earlier:
            break
        replanner = Replanner(search, leaning, front.best(explorer.objective(leaning)), search.parameters.replan_effort)
        homes = (
            replanner.reconsidered(homes)
            if anchor.has_new_aims
            else replanner.settled(homes, None if attempt else shown)
        )
    return offer_of(explorer, leaning or fresh.leaning, homes)
