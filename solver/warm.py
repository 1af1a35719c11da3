"""Loads the compiled kernels, or compiles them, before any search is timed or awaited."""

import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, suppress
from functools import cache

import numpy as np
from numba.core import event

from .kernels.annealing import Annealer
from .kernels.greedy import fill
from .kernels.ranking import Ranker
from .model.backlog import Backlog, Issue
from .problem.instance import Instance, ranked_instance
from .problem.objective import Objective

COMPILING = "Compiling the solver. This happens once, and takes a few seconds"


def warm_up(progress: Callable[[str], None] | None = None, more: Callable[[Instance], object] | None = None) -> None:
    """`progress` is told only if the cache cannot serve. `more` runs kernels that planning does not use."""
    with _when_compiling(lambda: progress and progress(COMPILING)):
        _load_planning_kernels()
        if more:
            more(_sample())


@cache
def _load_planning_kernels() -> None:
    """This process compiles the largest kernel, while a second one compiles the others into the cache."""
    instance = _sample()
    with ExitStack() as helpers, _when_compiling(lambda: _start_helper(helpers)):
        Annealer(instance, Objective(instance.groups, instance.horizon)).descend(instance.earliest)
    _load_smaller_kernels()


def _start_helper(helpers: ExitStack) -> None:
    if (os.cpu_count() or 1) > 1 and "python" in os.path.basename(sys.executable or "").lower():
        nowhere = subprocess.DEVNULL
        with suppress(OSError):
            command = [sys.executable, "-P", "-m", __name__]
            helpers.enter_context(subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere))


def _load_smaller_kernels() -> None:
    instance = _sample()
    fill(instance, Ranker(instance, instance.budget).rankings(np.ones(3), np.random.default_rng(0), 0)[0])


@cache
def _sample() -> Instance:
    ids = [str(number) for number in range(10)]
    return ranked_instance(Backlog(issues=tuple(Issue(id=key) for key in ids), max_releases=1), ids)


def _when_compiling(act: Callable[[], object]) -> AbstractContextManager[object]:
    """Acts once at most."""
    return event.install_listener("numba:compile", _OnStart(cache(act)))


class _OnStart(event.Listener):
    def __init__(self, act: Callable[[], object]) -> None:
        self._act = act

    def on_start(self, event: object) -> None:
        self._act()

    def on_end(self, event: object) -> None:
        pass


if __name__ == "__main__":
    import gc

    gc.disable()
    _load_smaller_kernels()
