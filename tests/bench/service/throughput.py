"""Turns a second with one Celery worker and with two."""

import random
import time
from contextlib import ExitStack

from tests.bench.service.backlogs import add_backlog, change_an_issue, project_options
from tests.bench.service.figure import Figure
from tests.fakes.github import FakeGitHub
from tests.plugin.service.rig import Redis, Server, Worker, eventually

ISSUES = 50


def run(quick):
    rates = [_rates(workers, 4 if quick else 16) for workers in (1, 2)]
    for kind, one, two in zip(("that plan again", "that find nothing new"), *rates, strict=True):
        result = f"{one:.2f} with one worker, {two:.2f} with two ({two / one:.2f} times)"
        yield Figure(f"Turns a second {kind}, on {ISSUES} issues", result)


def _rates(worker_count, project_count):
    with ExitStack() as stack:
        github, redis = stack.enter_context(FakeGitHub()), stack.enter_context(Redis())
        projects = [add_backlog(github, f"p{number}", ISSUES, number) for number in range(project_count)]
        server = stack.enter_context(Server(*project_options(projects), "--broker", redis.url))
        workers = [stack.enter_context(Worker(redis, github.environment())) for _ in range(worker_count)]

        def done():
            return sum(len(worker.events("turn", result="done")) for worker in workers)

        def rate():
            goal, started = done() + project_count, time.perf_counter()
            for project in projects:
                server.deliver(project.source, "/plan")  # A command's hint starts the turn without settling first.
            eventually(lambda: done() >= goal)
            return project_count / (time.perf_counter() - started)

        for worker in workers:
            worker.await_event("taking turns")
        eventually(lambda: done() >= project_count)
        rng = random.Random(0)
        for project in projects:
            change_an_issue(project, ISSUES, rng)
        return rate(), rate()
