"""SIGKILL in the middle of commands, with the outcome checked against a twin project that is left in peace.

Each round writes one command on every project, and kills something just as a randomly chosen request of those turns
reaches the tracker. The tracker still carries that request out.
"""

import itertools
import os
import random
import signal
import threading
import time
from collections import Counter
from contextlib import ExitStack

from milepost.plugin.bot.turn import take_turn
from tests.bench.service.backlogs import add_backlog, project_options
from tests.fakes.github import FakeGitHub
from tests.plugin.service.rig import Redis, Server, Worker, answers, eventually

ISSUES, PROJECTS = 24, 2
FAULTS = ("lost commands", "duplicate comments", "duplicate milestones", "repeated moves", "wrong final states")


def run(quick):
    rng, faults, kills, recoveries = random.Random(0), Counter(), Counter(), []
    alone = ["server alone", "embedded worker"] * (1 if quick else 8)
    shared = ["server", "Celery worker", "Redis"] if quick else ["server"] * 10 + ["Celery worker", "Redis"] * 12
    for victims in alone, shared:
        with ExitStack() as stack:
            trial = Trial(stack, rng, with_broker=victims is shared)
            for victim, command in zip(rng.sample(victims, len(victims)), _commands(rng), strict=False):
                recoveries.append(trial.play(command, victim, faults))
                kills[victim] += 1
    yield f"{kills.total()} kills: " + ", ".join(f"{victim} {count}" for victim, count in kills.items()), True
    yield f"{kills.total() * PROJECTS} commands: " + ", ".join(f"{faults[f]} {f}" for f in FAULTS), not faults.total()
    recoveries.sort()
    yield (
        f"answered after a kill in: median {recoveries[len(recoveries) // 2]:.1f} s, worst {recoveries[-1]:.1f} s",
        True,
    )


def _commands(rng):
    for command in itertools.cycle(("apply", "capacity", "apply", "undo", "undo", "capacity")):
        yield f"/plan capacity {rng.randint(12, 40)}" if command == "capacity" else f"/plan {command}"


class Trial:
    def __init__(self, stack, rng, with_broker):
        self.rng = rng
        self.github = stack.enter_context(FakeGitHub())
        self.twin = add_backlog(stack.enter_context(FakeGitHub()), "twin", ISSUES, 0)
        self.projects = [add_backlog(self.github, f"p{number}", ISSUES, 0) for number in range(PROJECTS)]
        options, environment = project_options(self.projects), self.github.environment()
        if with_broker:
            self.redis = stack.enter_context(Redis())
            self.workers = [stack.enter_context(Worker(self.redis, environment)) for _ in self.projects]
            options += ["--broker", self.redis.url]
        self.server = stack.enter_context(Server(*options, environment=environment))
        self.takers = self.workers if with_broker else [self.server]
        take_turn(self.twin.tracker())
        [self.issue] = self.twin.planning_issues()
        self._settle()

    def play(self, command, victim, faults):
        """Counts the round's faults, and returns the seconds from the kill to the last answer."""
        self.twin.requests.clear(), self.twin.writes.clear(), self.github.writes.clear()
        self.twin.comment(self.issue, command)
        take_turn(self.twin.tracker())
        struck, dead = threading.Event(), []
        moment = self.rng.randint(PROJECTS, PROJECTS * (len(self.twin.requests) - 1))
        self.github.before(moment, lambda: (dead.extend(self._kill(victim)), struck.set()))
        comments = {project: project.comment(self.issue, command) for project in self.projects}
        with self.github.lock:  # Holds the turns back until every delivery is in.
            for project in self.projects:
                self.server.deliver(project.source, command)
        assert struck.wait(120), "the turns ended before the kill"
        killed_at = time.monotonic()
        for program in dead:
            program.start()
        try:
            eventually(lambda: all(answers(project, self.issue, id_) for project, id_ in comments.items()), 120)
        except AssertionError:
            faults["lost commands"] += sum(not answers(p, self.issue, id_) for p, id_ in comments.items())
        recovery = time.monotonic() - killed_at
        self._settle()
        for project in self.projects:
            faults.update(self._faults(project))
        return recovery

    def _kill(self, victim):
        """The programs to start again."""
        if victim == "embedded worker":
            os.kill(self.rng.choice(self.server.turn_processes()), signal.SIGKILL)
            return []
        if victim == "Celery worker":
            program = self.rng.choice(self.workers)
        else:
            program = self.redis if victim == "Redis" else self.server
        program.kill()
        return [program]

    def _settle(self):
        self.server.await_event("listening")
        for taker in self.takers:
            taker.await_event("worker ready" if taker is self.server else "taking turns")
        eventually(self.server.is_idle)

    def _faults(self, project):
        def beyond_twin(count):
            return max(0, count(project) - count(self.twin))

        return {
            "duplicate comments": beyond_twin(lambda p: len(p.all_comments()) + len(p.planning_issues())),
            # The fake refuses a second milestone of one name, so even the attempt counts.
            "duplicate milestones": beyond_twin(lambda p: _writes(p, "POST", "/milestones")),
            "repeated moves": beyond_twin(lambda p: _writes(p, "PATCH", "/issues")),
            "wrong final states": (project.assignment(), project.releases())
            != (self.twin.assignment(), self.twin.releases()),
        }


def _writes(project, method, collection):
    wanted = method, f"/repos/{project.name}{collection}"
    return sum((verb, path.rstrip("0123456789").rstrip("/")) == wanted for verb, path in list(project.writes))
