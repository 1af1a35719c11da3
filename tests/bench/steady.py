"""What re-planning disturbs, and what an explanation costs."""

from statistics import median

from milepost.solver import Issue, Settings, plan
from tests.bench.command_line import milepost, saved
from tests.bench.tables import Table
from tests.generators import realistic_backlog

_ISSUES = 120
_MOST_MOVED = 6
_WHY_ISSUES = 200
_WHY_RATIO = 1.5


def tables(options):
    return [_churn(options), _why(options)]


def _churn(options):
    table = Table(
        f"Target: an unchanged backlog of {_ISSUES} issues moves nothing, whatever the seed. A new issue of top value "
        f"and urgency lands in the first release, and moves at most {_MOST_MOVED} others.",
        [
            "Backlog",
            "Unchanged: most moved",
            "New issue's cost",
            "Latest release",
            "Most moved",
            "Most joining",
            "Target",
        ],
    )
    for number, cost in list(enumerate((3, 8, 13), 1))[: 1 if options.quick else None]:
        backlog = realistic_backlog(_ISSUES, number)
        applied = plan(backlog).plans[0].assignment()
        new = Issue(id="new", cost=cost, risk=3, value=10, urgency=10)
        grown = backlog.model_copy(update={"issues": (*backlog.issues, new)})
        same, changed = (
            [plan(it, Settings(seed=seed + 1), previous=applied).plans[0] for seed in options.seeds]
            for it in (backlog, grown)
        )
        idle, moved = max(len(it.change.moves) for it in same), max(it.scores.moves for it in changed)
        joining = max(len(it.assignment().keys() - applied.keys() - {new.id}) for it in changed)
        landed = max(_release_of(new.id, it) for it in changed)
        table.add(number, idle, cost, landed, moved, joining, met=not idle and landed == 1 and moved <= _MOST_MOVED)
    return table


def _release_of(key, offered):
    return next((number for number, it in enumerate(offered.releases, 1) if key in it.issues), float("inf"))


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
