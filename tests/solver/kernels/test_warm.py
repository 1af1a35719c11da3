import os
import shutil
import subprocess
import sys

import pytest

from tests.needs import ROOT

WARM_UP = "from milepost.solver.warm import warm_up; warm_up(print)"
COUNTING = """
from numba.core.event import install_recorder
with install_recorder("numba:compile") as recorder:
{}
print(len(recorder.buffer))
"""
PLAN_AND_COUNT_COMPILATIONS = COUNTING.format("""
    from milepost.solver import ConflictError, Settings, explain, plan
    from tests.solver.awkward import awkward_backlog

    for seed in range(12):
        try:
            result = plan(awkward_backlog(seed), Settings(keep_order=seed % 4 == 0))
            explain(result, result.backlog.issues[-1].id)
        except ConflictError:
            pass
""")
ORDER_AND_COUNT_COMPILATIONS = COUNTING.format("""
    import numpy as np
    from milepost.solver import Backlog, Issue
    from milepost.solver.kernels.greedy import blockers_first
    from milepost.solver.problem.instance import ranked_instance

    instance = ranked_instance(Backlog(issues=(Issue(id="a"), Issue(id="b"))), ["a", "b"])
    assert blockers_first(instance, np.array([1, 0])).tolist() == [1, 0]
""")


def run(code, package, **environment):
    usual = os.environ | {"PYTHONPATH": f"{package}{os.pathsep}{ROOT}", "NUMBA_CACHE_DIR": ""}
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=usual | environment)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """A copy of the solver, which keeps its cache beside it."""
    folder = tmp_path_factory.mktemp("compiled")
    shutil.copytree(ROOT / "solver", folder / "milepost/solver", ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "milepost/__init__.py").touch()
    assert run(WARM_UP, folder).startswith("Compiling")
    return folder


@pytest.fixture
def copy(compiled, tmp_path):
    return shutil.copytree(compiled, tmp_path / "copy")


def test_once_warmed_up_planning_compiles_nothing(compiled):
    assert run(PLAN_AND_COUNT_COMPILATIONS, compiled) == "0"


@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 0), ("nbi", -20), ("nbc", -100)])
def test_a_damaged_cache_is_compiled_again(copy, suffix, kept):
    [path] = copy.rglob(f"greedy._first_fit*.{suffix}")
    path.write_bytes(path.read_bytes()[:kept])
    assert run(WARM_UP, copy).startswith("Compiling")
    assert run(WARM_UP, copy) == ""


def test_a_cache_does_not_outlive_a_change_to_another_file_of_the_solver(copy):
    assert run(ORDER_AND_COUNT_COMPILATIONS, copy) == "0"
    with (copy / "milepost/solver/problem/graph.py").open("a") as source:
        source.write("CHANGED = True\n")
    assert run(ORDER_AND_COUNT_COMPILATIONS, copy) != "0"


def test_kernels_run_where_no_cache_can_be_written(copy):
    """A file where a folder would go stops even root."""
    shutil.rmtree(blocked := copy / "milepost/solver/kernels/__pycache__")
    blocked.touch()
    assert run(ORDER_AND_COUNT_COMPILATIONS, copy, XDG_CACHE_HOME=str(blocked)) != "0"
