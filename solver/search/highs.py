"""The one way into HiGHS's branch and bound."""

import ctypes
import math
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from tempfile import TemporaryFile
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from ..graph import Flags, Floats

GUARD_SECONDS = 60
"""Node limits stop the work long before this on any input that has been tried."""
_INFEASIBLE = 2
_OUTPUT_LOCK = threading.Lock()


class Answer(NamedTuple):
    best: Flags | None
    bound: float
    """No solution gains more. It is -inf if there is provably none."""


def branch_and_bound(gain: Floats, rows: csr_array, most: Floats, nodes: int) -> Answer:
    """Maximises `gain @ x` over vectors of zeros and ones with `rows @ x <= most`."""
    if not len(gain):
        return Answer(np.zeros(0, np.bool_), 0) if (most >= -1e-9).all() else Answer(None, -math.inf)
    with _without_stray_output():
        outcome = milp(
            -gain,
            integrality=np.ones(len(gain)),
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(rows, ub=most),  # pyright: ignore[reportArgumentType]
            options={"node_limit": nodes, "mip_rel_gap": 0, "time_limit": GUARD_SECONDS},
        )
    if outcome.status == _INFEASIBLE:
        return Answer(None, -math.inf)
    bound = math.inf if outcome.mip_dual_bound is None else -outcome.mip_dual_bound
    return Answer(None if outcome.x is None else outcome.x > 0.5, bound)


@contextmanager
def _without_stray_output() -> Iterator[None]:
    """Some builds of HiGHS print a debugging line from C, which would corrupt JSON on standard output.

    Whatever else the process prints meanwhile is passed on afterwards.
    """
    with _OUTPUT_LOCK, ExitStack() as afterwards:
        with suppress(OSError):
            flush = ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush
            output = afterwards.enter_context(open(os.dup(1), "wb"))
            captured = afterwards.enter_context(TemporaryFile())
            afterwards.callback(lambda: output.writelines(line for line in captured if not line.startswith(b"Highs")))
            afterwards.callback(captured.seek, 0)
            afterwards.callback(os.dup2, output.fileno(), 1)
            afterwards.callback(flush, None)
            os.dup2(captured.fileno(), 1)
        yield
