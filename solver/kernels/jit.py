"""How kernels are declared, seeded and spread over cores."""

import hashlib
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Job = TypeVar("Job")
Answer = TypeVar("Answer")
Dice = NDArray[np.uint64]

# Kernels allocate nothing, so they can do without reference counts, which would double the time of a search.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_TOLERANCES = -np.log((np.arange(2**12) + 0.5) / 2**12)


def kernel(function: Function) -> Function:
    """Marks a function that Python calls, to be compiled. It allocates nothing, and returns a number or nothing."""
    # numba names its cache files after the function, and by itself notices changes to the function's own file alone.
    function.__qualname__ += f"_{_digest_of_sources()}"
    uncached = numba.njit(nogil=True, **_OPTIONS)(function)
    try:
        cached = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # No folder for the cache can be written.
        return cast(Function, uncached)

    def call(*arguments: Any) -> Any:
        try:
            return cached(*arguments)
        except (EOFError, UnpicklingError):
            cached.recompile()  # This empties the damaged cache.
            return cached(*arguments)
        except OSError:  # The cache cannot be read, or its disk is full.
            return uncached(*arguments)

    return cast(Function, call)


def inlined(function: Function) -> Function:
    """Marks a function that only kernels call."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


@cache
def _digest_of_sources() -> str:
    """Of the whole solver, since kernels take in helpers, constants and the fields of tuples from all over it."""
    paths = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()[:16]


def new_dice(random: np.random.Generator) -> Dice:
    return random.integers(1, 2**63, size=1, dtype=np.uint64)


@inlined
def _roll(dice: Dice) -> int:
    """32 random bits, from the top of a 64-bit congruential generator."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(dice[0] >> np.uint64(32))  # pyright: ignore[reportReturnType]


@inlined
def below(dice: Dice, limit: int) -> int:
    return (_roll(dice) * limit) >> 32


@inlined
def tolerance(dice: Dice) -> float:
    """The Metropolis rule: the loss, in units of temperature, that this step will accept."""
    return _TOLERANCES[_roll(dice) >> 20]


def in_parallel(work: Callable[[Job], Answer], jobs: Iterable[Job]) -> list[Answer]:
    """Each job carries its own seed and answers keep their order, so the number of cores changes nothing."""
    with ThreadPoolExecutor(min(6, os.cpu_count() or 1)) as pool:
        return list(pool.map(work, jobs))
