"""Deliveries at a fixed rate while every project keeps changing."""

import http.client
import multiprocessing
import os
import random
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np

from tests.bench.service.backlogs import add_backlog, change_an_issue, project_options
from tests.bench.service.figure import Figure
from tests.fakes.github import FakeGitHub
from tests.plugin.service.rig import Server, delivery, process_status

RATE, PROJECTS, ISSUES = 200, 50, 100


def run(quick):
    seconds, rng = 6 if quick else 30, random.Random(0)
    with FakeGitHub() as github, ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as sender:
        projects = [add_backlog(github, f"p{number}", ISSUES, number) for number in range(PROJECTS)]
        with Server(*project_options(projects), environment=github.environment()) as server:
            sender.submit(_send_all, server.port, [], 0).result()
            server.await_event("worker ready", 3)
            server.await_event("turn", 4)
            workers = server.turn_processes()
            turns, cpu, memory = len(server.events("turn", result="done")), _cpu_seconds(workers), []
            sending = sender.submit(_send_all, server.port, [project.source for project in projects], seconds)
            while not wait([sending], 1).done:
                memory.append((_megabytes([server.process.pid]), _megabytes(workers)))
                github.exchanges.clear()
                for project in projects:
                    change_an_issue(project, ISSUES, rng)
            turns, cpu = len(server.events("turn", result="done")) - turns, _cpu_seconds(workers) - cpu

    accepted, waits = zip(*sending.result(), strict=True)
    p50, p99, worst = np.percentile(waits, [50, 99, 100]) * 1000
    yield Figure(
        f"Deliveries accepted, at {RATE} a second for {seconds} s across {PROJECTS} projects",
        f"{sum(accepted):,} of {len(accepted):,}",
        "all",
        all(accepted),
    )
    times = f"median {p50:.1f} ms, p99 {p99:.1f} ms, worst {worst:.0f} ms"
    yield Figure("Time to acknowledge", times, "p99 under 100 ms", p99 < 100)
    work = f"{turns} turns of {ISSUES} issues, on {cpu / seconds:.2f} cores"
    yield Figure("The solver meanwhile", work, "half a core or more", turns > 0 and cpu > seconds / 2)
    for name, early, last in zip(("server", "turn processes"), memory[len(memory) // 6], memory[-1], strict=True):
        sizes = f"{early:.0f} MB after {seconds // 6} s, {last:.0f} MB at the end"
        yield Figure(f"Memory of the {name}", sizes, "grows under 5%", last < 1.05 * early)


def _send_all(port, sources, seconds):
    """Each delivery has its own connection, and is timed from when it was due, so a stall cannot hide."""
    deliveries, start = [delivery(source) for source in sources], time.perf_counter()
    with ThreadPoolExecutor(32) as pool:
        answers = []
        for number in range(RATE * seconds):
            due = start + number / RATE
            time.sleep(max(0, due - time.perf_counter()))
            answers.append(pool.submit(_send, port, deliveries[number % len(deliveries)], due, start + seconds + 10))
    return [answer.result() for answer in answers]


def _send(port, request, due, deadline):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=max(0.001, deadline - time.perf_counter()))
    try:
        connection.request("POST", *request)
        accepted = b'"accepted"' in connection.getresponse().read()
    except (OSError, http.client.HTTPException):
        accepted = False
    finally:
        connection.close()
    return accepted, time.perf_counter() - due


def _megabytes(pids):
    pages = sum(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in pids)
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def _cpu_seconds(pids):
    ticks = sum(int(field) for pid in pids for field in process_status(pid)[11:13])
    return ticks / os.sysconf("SC_CLK_TCK")
