"""Whether a plan is one that its owner would sign: its top is what teams went on to do, and priorities are kept."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean

from milepost.adapters import load
from milepost.solver import Settings, plan
from tests.bench.tables import Table
from tests.generators import prioritised_backlog
from tests.solver.judging import inverted_share

_LEAST_HITS, _MOST_UNDER_NEWEST = (0.35, 0.29), 0.05
_MOST_INVERTED = 0.03
_EXPORTS = "github/grillers.json", "github/astro-pioneer.json", "jira/jwp-2017.csv", "jira/titanium-alloy.json"


def tables(options):
    return [*([_picks(options)] if options.data else []), _inversions(options)]


def _picks(options):
    table = Table(
        f"Target: at least {_LEAST_HITS[0]} of the top 10 and {_LEAST_HITS[1]} of the top 20 on average, and no "
        f"project more than {_MOST_UNDER_NEWEST} under newest first.",
        ["History", "Plan A's top 10", "Top 20", "Newest 10", "Newest 20", "Target"],
    )
    paths = sorted((options.data / "picks").glob("*.json"), key=lambda path: path.stat().st_size)
    paths = sorted(paths[: 2 if options.quick else None])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = list(pool.map(lambda path: _judged(options.data.parent / "tools" / "picks.py", path), paths))
    for path, row in zip(paths, rows, strict=True):
        shortfall = max(newest - own for own, newest in zip(row[:2], row[2:], strict=True))
        table.add(path.stem, *(f"{it:.2f}" for it in row), met=round(shortfall, 2) <= _MOST_UNDER_NEWEST)
    means = [fmean(column) for column in zip(*rows, strict=True)]
    is_met = options.quick or all(round(mean, 2) >= least for mean, least in zip(means, _LEAST_HITS, strict=False))
    table.add("**All**", *(f"{it:.2f}" for it in means), met=is_met)
    return table


def _judged(judge, history):
    """By the script that comes with the histories, and shares no code with Milepost."""
    program = {"MILEPOST": str(Path(sys.executable).with_name("milepost"))}
    command = [sys.executable, judge, history]
    done = subprocess.run(command, env=os.environ | program, check=True, capture_output=True, text=True)
    return [float(figure) for figure in done.stdout.split()[-4:]]


def _inversions(options):
    table = Table(
        f"Target: of the pairs of unlinked issues in different releases, at most {_MOST_INVERTED:.0%} ship the lower "
        "priority first.",
        ["Backlog", "Issues planned", "Pairs against their priorities", "Target"],
    )
    backlogs = {name: load(options.data / name).backlog for name in _EXPORTS} if options.data else {}
    sizes = (80,) if options.quick else (80, 300, 1000)
    for name, backlog in (backlogs | {f"Generated, {size:,}": prioritised_backlog(size) for size in sizes}).items():
        result = plan(backlog, Settings(fresh=True))
        share = inverted_share(result.backlog, result.plans[0])
        table.add(name, len(result.plans[0].ranking), f"{share:.1%}", met=share <= _MOST_INVERTED)
    return table
