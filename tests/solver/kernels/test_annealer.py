"""The annealer's arithmetic against plain rescoring."""

from dataclasses import replace

import numpy as np
import pytest

from milepost.solver import ConflictError
from milepost.solver.kernels.annealing import Annealer
from milepost.solver.model.facts import Facts
from milepost.solver.model.prepare import prepare
from milepost.solver.planning.frame import frame_of
from milepost.solver.problem.parameters import Parameters
from milepost.solver.problem.terms import TERMS, Problem
from tests.solver.awkward import living_backlog


def test_each_move_gains_what_it_claims_under_every_term():
    moves = 0
    for seed in range(30):
        try:
            frame = frame_of(Facts(prepare(living_backlog(seed))))
        except ConflictError:
            continue
        random, problem, slots = np.random.default_rng(seed), Problem(frame.instance), frame.fallback
        objective = problem.objective({name: random.uniform(0.1, 3) for name in TERMS})
        objective = objective.plus(problem.moves(random.permutation(slots)), 0.3)
        # Only a gain is kept, so losses are checked as gains of the opposite objective.
        opposite = replace(objective, parts=tuple(part._replace(amount=-part.amount) for part in objective.parts))
        annealers = [Annealer(frame.instance, it, frame.filled) for it in (objective, opposite)]
        for step in range(120):
            annealer = annealers[step % 3 == 2]
            after, claimed = annealer.run(slots, random, steps=1, hot=1.0, cold=0.5)
            assert claimed == pytest.approx(annealer.objective.of(after) - annealer.objective.of(slots), abs=1e-9)
            assert frame.instance.keeps_rules(after, frame.filled)
            moves, slots = moves + (after != slots).any(), after
        after, claimed = annealers[0].run(slots, random, steps=5_000, hot=1.0, cold=0.01)
        assert claimed == pytest.approx(objective.of(after) - objective.of(slots), abs=1e-7)
    assert moves > 200


@pytest.mark.parametrize("wrong", [{"rebate": 1.5}, {"move_price": 0}, {"cold": 9}])
def test_parameters_check_themselves(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        Parameters(**wrong)
