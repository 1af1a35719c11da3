"""What re-planning disturbs, and what an explanation costs."""

import math
from functools import partial
from statistics import median

from milepost.solver import Issue, Settings, plan, what_if
from tests.bench.command_line import milepost, saved
from tests.bench.tables import Table
from tests.generators import prioritised_backlog, realistic_backlog
from tests.solver.awkward import places
from tests.solver.judging import dropped_for_lesser, moved, vanished

_ISSUES = 120
_MOST_MOVED = 4
_WHY_ISSUES = 200
_WHY_RATIO = 1.5


def tables(options):
    return [_churn(options), _why(options)]


def _churn(options):
    table = Table(
        "Target: an unchanged backlog moves nothing. A new top issue lands in the first release. Nothing vanishes, "
        "for that or when releases lose a fifth of their room. "
        f"Excluding a small issue moves at most {_MOST_MOVED} others.",
        [
            f"{_ISSUES} issues with",
            "Unchanged: moved",
            "New issue's release",
            "Moved for it",
            "Vanished",
            "Exclusion: most moved",
            "Before any apply",
            "Target",
        ],
    )
    kinds = {
        "Values": realistic_backlog,
        "Priorities": prioritised_backlog,
        "Nothing stated": partial(prioritised_backlog, levels=[None]),
    }
    for kind, generate in kinds.items():
        trials = [_disturbed(generate(_ISSUES, seed, links_per_issue=0)) for seed in options.seeds]
        idle, landed, _, lost, *excluding = worst = [max(column) for column in zip(*trials, strict=True)]
        table.add(kind, *worst, met=not (idle or lost) and landed == 1 and max(excluding) <= _MOST_MOVED)
    return table


def _disturbed(backlog):
    result = plan(backlog)
    applied = result.plans[0]

    def replanned(changed, **settings):
        return plan(changed, Settings(applied="balance", **settings), previous=applied.assignment()).plans[0]

    top = {"value": 10, "urgency": 10} if backlog.stakeholders else {"priority_level": 10}
    grown = backlog.model_copy(update={"issues": (*backlog.issues, Issue(id="new", cost=8, **top))})
    with_new, shrunk = replanned(grown), replanned(backlog, capacity=round(0.8 * backlog.release.cost[1]))
    lost = sum(len(it(grown, applied, after)) for it in (vanished, dropped_for_lesser) for after in (with_new, shrunk))
    small = [it.id for it in backlog.issues if it.cost <= 3 and it.id in applied.ranking][::8]
    exclusions = [{key: "exclude"} for key in small]
    return (
        len(moved(applied, replanned(backlog))),
        places(with_new).get("new", math.inf) + 1,
        len(moved(applied, with_new)) - 1,
        lost,
        max(len(moved(applied, replanned(backlog, scope=it))) - 1 for it in exclusions),
        max(len(what_if(backlog, Settings(scope=it), before=result).difference.moves) - 1 for it in exclusions),
    )


def _why(options):
    table = Table(
        f"Target: on {_WHY_ISSUES} issues, `milepost why` takes at most {_WHY_RATIO} times as long as `milepost plan`.",
        ["Asked about", "`why`, seconds", "`plan`, seconds", "Ratio", "Target"],
    )
    backlog = realistic_backlog(_WHY_ISSUES)
    recommended = plan(backlog).plans[0]
    subjects = {
        "An issue of the last release": recommended.releases[-1].issues[0],
        "The most valuable issue left out": next(iter(recommended.left_out)),
    }
    with saved(backlog.to_json()) as path:
        planning = median(milepost("plan", path).seconds for _ in options.seeds)
        for subject, key in subjects.items():
            asking = median(milepost("why", path, key).seconds for _ in options.seeds)
            ratio = asking / planning
            table.add(subject, f"{asking:.1f}", f"{planning:.1f}", f"{ratio:.2f}", met=ratio <= _WHY_RATIO)
    return table
