"""What a little more capacity in the tightest team would buy."""

import math
from dataclasses import replace

import numpy as np

from ..kernels.bounds import Bounds
from ..model.results import Bottleneck
from ..problem.graph import Ints
from ..problem.instance import UNLIMITED
from ..problem.leanings import Leaning
from .draft import value_of
from .search import Search

_LITTLE = 0.1


def bottleneck(search: Search, leaning: Leaning, slots: Ints, bounds: Bounds) -> Bottleneck | None:
    """The tightest team is the one whose room the relaxations price highest."""
    instance, resources = search.instance, search.instance.facts.resources
    scarcity = bounds.scarcity * [it.kind == "team" for it in resources]
    if not scarcity.any():
        return None
    tightest = int(scarcity.argmax())
    team, sizes = resources[tightest], sorted(filter(None, resources[tightest].use.values()))
    capacity = min(team.window(index)[1] for index in (instance.named, *range(instance.named)) if team.window(index)[1])
    extra = math.ceil(
        max(_LITTLE * team.usual[1] if team.usual and team.usual[1] else _LITTLE * capacity, sizes[len(sizes) // 2])
    )
    high = instance.high.copy()
    high[:, tightest] = np.minimum(
        high[:, tightest] + round(extra * instance.use[:, tightest].sum() / sum(sizes)), UNLIMITED
    )
    roomier = Search(replace(search.frame, instance=replace(instance, high=high)), search.shown)
    objective = roomier.problem.objective(search.weights_of(leaning))
    priced = objective.plus(search.problem.moves(slots), search.parameters.tie_price * objective.unit)
    better = roomier.improve(priced, [slots], effort=search.parameters.alternative_effort, heat=0.3)
    gain = value_of(instance, better) / max(value_of(instance, slots), 1e-12) - 1
    sooner = np.flatnonzero((better < slots)[instance.group_of])
    sooner = sooner[np.argsort(-instance.issue_scores[sooner, 0], kind="stable")]
    if gain <= 0 or not len(sooner):
        return None
    return Bottleneck(
        team=team.name, extra=extra, early_value_change=gain, sooner=tuple(instance.ids[it] for it in sooner)
    )
