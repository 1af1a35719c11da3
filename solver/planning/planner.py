"""From a prepared backlog to the plans on offer."""

from collections.abc import Callable, Mapping
from string import ascii_uppercase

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


def make_plans(
    backlog: Backlog, settings: Settings, shown: Mapping[str, str], progress: Callable[[str], None]
) -> Result:
    """`shown` is the recommendation that people last saw, in its order."""
    progress("Checking the rules")
    facts = Facts(backlog)
    frame, describer = frame_of(facts), Describer(facts, keep_order=bool(settings.keep_order))

    progress("Choosing and ranking the work")
    # A plan that people have, or one that follows from ranks, must stand whatever the seed.
    seed = settings.seed or 0 if facts.weighs_amounts and not (facts.is_steady or shown) else 0
    search = Search(frame if settings.keep_order else with_started_first(frame), seed, list(shown))
    if settings.keep_order:
        bounds, offers = Bounds(frame.whole), [Offer(BALANCED, cut_in_order(search))]
        richest, front, tightest = bounds.most_valuable(), results.Front(), None
    else:
        explorer = Explorer(search, preferred(settings.prefer))
        bounds, richest = explorer.explore()
        progress("Comparing the plans")
        offers, front = _offers(explorer, settings.applied, shown, describer, richest.bound)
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
    explorer: Explorer, applied: Preference | None, shown: Mapping[str, str], describer: Describer, bound: float
) -> tuple[list[Offer], results.Front]:
    search, instance, front = explorer.search, explorer.instance, Front(explorer.search.problem, explorer.plans)
    first, is_applied = recommendation(explorer, front), instance.facts.is_steady

    def best(leaning: Leaning) -> Ints:
        return front.best(explorer.objective(leaning))

    if is_applied or shown:
        homes = instance.slots_of(describer.current if is_applied else shown)
        present, proposed = nearest_allowed(instance, homes), instance.slots_of(shown) if is_applied and shown else None
        leaning = leaning_in_force(explorer, front, first.draft.slots, present, applied if is_applied else "balance")
        first = offer_of(explorer, leaning, Replanner(search, leaning).settled(homes, best(leaning), proposed))
    others = (it for it in (explorer.usual, *explorer.alternatives) if it.key != first.leaning.key)
    standing = first.draft.slots
    candidates = ((it, Replanner(search, it).towards(standing, best(it)) if is_applied else best(it)) for it in others)
    offers = with_alternatives(explorer, first, candidates, lambda it: describer.measures(it.releases()), bound)
    return offers, drawn(explorer, front, offers, ascii_uppercase)
