"""The most valuable selection, and a bound on its value, from HiGHS.

The linear relaxation prices every group. Those whose price rules out a change are fixed, and branching decides the
rest. Work is limited by the size of that core and by nodes, so that the answer does not depend on the clock.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array, csr_array, vstack

from ..graph import Flags, Floats, Ints
from ..instance import Instance
from .highs import GUARD_SECONDS, branch_and_bound
from .ordering import best_first, relative_size

_FIRST_CORE = 120
_LARGEST_CORE = 5_000
_NODES = 100


class Selection(NamedTuple):
    chosen: Flags
    bound: float
    proved: bool
    """Whether `chosen` reaches the bound."""


def most_valuable(instance: Instance) -> Selection:
    """Among the selections within the budget, which the required groups must fit."""
    value = instance.per_group(instance.issue_scores[:, 0])
    if (instance.use[instance.allowed].sum(axis=0) <= instance.budget).all() or not value.any():
        chosen = instance.allowed if value.any() else instance.required
        return Selection(chosen, float(value[chosen].sum()), True)
    knapsack = _Knapsack(instance, value)
    chosen, bound = knapsack.solve()
    reached = float(value[chosen].sum())
    proved = bound <= reached + 1e-7 * value.max()
    return Selection(chosen, reached if proved else bound, bool(proved))


class _Knapsack:
    def __init__(self, instance: Instance, value: Floats) -> None:
        self.instance, self.value = instance, value
        self.unit = float(value[value > 0].mean())
        self.step = _common_step(value)
        binding = instance.use.sum(axis=0) > instance.budget
        typical = instance.use[:, binding].mean(axis=0)
        links = np.arange(len(instance.blockers.other))
        ends = np.concatenate([instance.blockers.sources(), instance.blockers.other])
        signs = np.repeat([1.0, -1.0], len(links))
        precedence = coo_array((signs, (np.tile(links, 2), ends)), shape=(len(links), instance.groups))
        self.rows = csr_array(vstack([csr_array((instance.use[:, binding] / typical).T), precedence]))
        self.most = np.concatenate([instance.budget[binding] / typical, np.zeros(len(links))])

    def solve(self) -> tuple[Flags, float]:
        instance, value = self.instance, self.value
        bounds = np.column_stack([instance.required, instance.allowed]).astype(float)
        relaxed = linprog(
            -value / self.unit, self.rows, self.most, bounds=bounds, options={"time_limit": GUARD_SECONDS}
        )
        if not relaxed.success:
            return self._rounded(np.zeros(instance.groups)), float(value[instance.allowed].sum())
        loose = -relaxed.fun * self.unit
        chosen, bound = self._rounded(relaxed.x), self._floored(loose)
        price = abs(relaxed.lower.marginals + relaxed.upper.marginals) * self.unit
        undecided = instance.allowed & ~instance.required
        for size in _FIRST_CORE, _LARGEST_CORE:
            # Changing a group costs the relaxation at least its price, so dearer ones cannot be in a better answer.
            slack = loose - value[chosen].sum() - self.step + 1e-6 * self.unit
            core = np.flatnonzero(undecided & (price <= slack))
            if bound <= value[chosen].sum() or (size == _LARGEST_CORE < len(core)):
                break
            whole = len(core) <= size
            core = core[np.argsort(price[core] - abs(relaxed.x - relaxed.x.round())[core], kind="stable")[:size]]
            found, ceiling = self._branch(core, relaxed.x > 1 - 1e-6)
            if found is not None and value[found].sum() > value[chosen].sum():
                chosen = found
            if whole:
                return chosen, min(bound, self._floored(max(ceiling, value[chosen].sum())))
        return chosen, bound

    def _branch(self, core: Ints, outside: Flags) -> tuple[Flags | None, float]:
        """The best selection that agrees with `outside` but for the core, and a bound on all of those."""
        chosen = outside.copy()
        chosen[core] = False
        rows, fixed_value = self.rows[:, core], self.value[chosen].sum()
        answer = branch_and_bound(self.value[core] / self.unit, rows, self.most - self.rows @ chosen, _NODES)
        if answer.best is not None:
            chosen[core] = answer.best
        fits = answer.best is not None and (self.instance.use[chosen].sum(axis=0) <= self.instance.budget).all()
        return chosen if fits else None, fixed_value + answer.bound * self.unit

    def _rounded(self, fractions: Floats) -> Flags:
        """Takes groups while they fit, those that the relaxation took first."""
        instance = self.instance
        order = best_first(instance, self.value, relative_size(instance))
        order = order[np.argsort(-fractions[order].round(6), kind="stable")]
        chosen = instance.required.copy()
        unspent = self.instance.budget - instance.use[chosen].sum(axis=0)
        for group in order[(instance.allowed & ~chosen)[order]].tolist():
            if (instance.use[group] <= unspent).all() and chosen[instance.blockers.of(group)].all():
                chosen[group], unspent = True, unspent - instance.use[group]
        return chosen

    def _floored(self, bound: float) -> float:
        return math.floor(bound / self.step + 1e-4) * self.step if self.step and math.isfinite(bound) else bound


def _common_step(value: Floats) -> float:
    """A number that every value is a multiple of, or 0."""
    hundredths = value * 100
    whole = hundredths.max() < 2**53 and np.allclose(hundredths, hundredths.round(), rtol=0, atol=1e-7)
    return float(np.gcd.reduce(hundredths.round().astype(np.int64))) / 100 if whole else 0.0
