"""The paper's two phases, as starts for the joint search: phase 1 selects and ranks, and phase 2 cuts."""

from dataclasses import replace

import numpy as np

from ..kernels.annealing import Annealer
from ..kernels.greedy import fill
from ..kernels.ranking import Ranker
from ..problem.graph import Ints
from ..problem.leanings import Leaning
from .search import Search


def ranked_and_cut(search: Search, leaning: Leaning, run: int) -> Ints:
    instance, parameters, weights = search.instance, search.parameters, leaning.weights
    if not instance.allowed.any():
        return search.frame.fallback
    random, steps = (
        np.random.default_rng([0, run]),
        parameters.phase_steps * min(instance.groups, parameters.small),
    )
    # The risk score falls fastest by dropping work, so it only breaks ties.
    aims = np.array([weights.get("value", 0), weights.get("urgency", 0), weights.get("risk", 0) / 50]) + 1e-3
    ranking = Ranker(instance, instance.room_by[-1]).rankings(aims, random, steps // 5)[1]
    return cut(search, ranking[ranking >= 0], weights.get("cohesion", 0), random, steps)


def cut(search: Search, ranking: Ints, cohesion: float, random: np.random.Generator, steps: int) -> Ints:
    """Releases that keep the ranking's order and its soft links. What cannot be cut in is left out."""
    instance, problem, parameters = search.instance, search.problem, search.parameters
    earliest = np.where(instance.required, instance.earliest, instance.horizon)
    earliest[ranking] = instance.earliest[ranking]
    objective = problem.objective({"cohesion": cohesion}).plus(problem.ranked_first(ranking))
    start = fill(instance, ranking)
    annealer = Annealer(replace(instance, earliest=earliest), objective, search.frame.filled, parameters)
    found = annealer.run(start, random, steps, 2 * parameters.cold, parameters.cold / 2)
    return found[0] if found else start
