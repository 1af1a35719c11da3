import subprocess
import sys

from tests.needs import ROOT

PLAN_AFTER_WARMING = """
from numba.core.dispatcher import Dispatcher
from milepost.solver import ConflictError, Settings, explain, plan
from milepost.solver.warm import warm_up
from tests.solver.awkward import awkward_backlog
import gc

def loaded():
    return sum(len(it.signatures) for it in gc.get_objects() if isinstance(it, Dispatcher))

warm_up()
before = loaded()
for seed in range(12):
    try:
        result = plan(awkward_backlog(seed), Settings(keep_order=seed % 4 == 0))
        explain(result, result.backlog.issues[-1].id)
    except ConflictError:
        pass
print(before > 0, loaded() - before)
"""


def test_warming_up_leaves_nothing_to_compile_unannounced():
    done = subprocess.run([sys.executable, "-c", PLAN_AFTER_WARMING], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.split() == ["True", "0"], done.stderr
