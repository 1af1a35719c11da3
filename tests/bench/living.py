"""The real bot on the fake trackers: through half a year of work, and through a thousand kills."""

import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from multiprocessing import get_context

from tests.bench.tables import Table
from tests.fakes.github import FakeGitHub
from tests.fakes.jira import FakeJira
from tests.plugin.bot.half_year import WEEKS, HalfYear
from tests.plugin.bot.turmoil import Turmoil

_TRACKERS = {"GitHub": FakeGitHub, "Jira": FakeJira}
_RUNS, _KILLS = 10, 50


def tables(options):
    os.environ["no_proxy"] = "127.0.0.1"
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        return [_half_years(pool, options), _kills(pool, options)]


def _half_years(pool, options):
    table = Table(
        f"Averages of {WEEKS} weeks. Target: no move without a cause, and none in a turn that brought only progress.",
        [
            "Team",
            "Moves a week",
            "Joining a week",
            "Without a cause",
            "After progress alone",
            "Edits a week",
            "Comments posted",
            "Target",
        ],
    )
    for name, (kind, states_values) in product(_TRACKERS, {"values": True, "priorities": False}.items()):
        counts = sum(pool.map(partial(_half_year, name, states_values), options.seeds), Counter())
        weeks = WEEKS * len(options.seeds)
        moves, joining, edits = (f"{counts[it] / weeks:.1f}" for it in ("moves", "joining", "edits"))
        causeless, idle, posts = (counts[it] / len(options.seeds) for it in ("causeless", "idle", "posts"))
        cells = moves, joining, f"{causeless:.2g}", f"{idle:.2g}", edits, f"{posts:.2g}"
        table.add(f"{name}, {kind}", *cells, met=not (causeless or idle))
    return table


def _half_year(tracker, states_values, seed):
    counts = Counter()
    with _TRACKERS[tracker]() as server:
        for turn in HalfYear(server, seed, states_values=states_values):
            moves = [move for move in turn.moves if move.source]
            counts.update(moves=len(moves), joining=len(turn.moves) - len(moves), edits=turn.edits, posts=turn.posts)
            counts.update(causeless=sum(not move.cause for move in moves), idle=len(moves) * (not turn.brought_news))
    return counts


def _kills(pool, options):
    kinds = ["kills", "edits", "commands", "stale lists"]
    table = Table(
        "Target: no run in which a decision is lost or overwritten, anything is doubled, or the bot does not settle.",
        ["Tracker", *map(str.capitalize, kinds), "Runs that failed", "Target"],
    )
    for name in _TRACKERS:
        counts = sum(pool.map(partial(_turmoil, name), range(1 if options.quick else _RUNS)), Counter())
        table.add(name, *(counts[it] for it in kinds), counts["failed"], met=not counts["failed"])
    return table


def _turmoil(tracker, seed):
    with _TRACKERS[tracker]() as server:
        turmoil = Turmoil(server, seed)
        try:
            return turmoil.run(_KILLS)
        except AssertionError as fault:
            print(f"{tracker}, seed {seed}: {fault}", *fault.__notes__, sep="\n")
            return turmoil.counts + Counter(failed=1)
