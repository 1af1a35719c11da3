"""The worker's side: a Celery task that takes a project's turn under its lease."""

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from celery import signals
from pydantic import TypeAdapter
from redis import RedisError

from ..job import Job
from ..logs import log, start_logging
from ..process import STOP_GRACE_SECONDS, Preparation, TurnProcess
from ..turn import prepare_turns
from .broker import COMMAND_QUEUE, ROUTINE_QUEUE, TURN_TASK, celery_app, connect
from .ledger import LEASE_SECONDS, Ledger

_RENEW_SECONDS = 1.0
_JOB = TypeAdapter(Job)


def run_worker(url: str, prepare: Preparation = prepare_turns) -> int:
    """Works until told to stop, and returns the exit status."""
    process = TurnProcess(prepare)
    taker = _TurnTaker(Ledger(connect(url)), process)
    app = celery_app(url)

    @app.task(name=TURN_TASK, shared=False)
    def turn(job: dict[str, Any]) -> None:
        taker.take(_JOB.validate_python(job))

    signals.setup_logging.connect(lambda **_: None, weak=False)  # Any receiver stops Celery from replacing ours.
    signals.worker_shutting_down.connect(lambda **_: taker.wind_down(), weak=False)
    signals.worker_ready.connect(lambda **_: log("taking turns"), weak=False)
    start_logging()
    try:
        if not process.warm(lambda: True):
            return 1
        # The solo pool is enough, because the turn has its own process, with a time limit and no life after ours.
        worker = app.Worker(  # pyright: ignore[reportCallIssue]
            pool="solo",
            concurrency=1,
            queues=[COMMAND_QUEUE, ROUTINE_QUEUE],
            quiet=True,
            redirect_stdouts=False,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        worker.start()
        return worker.exitcode or 0
    finally:
        process.close()
        log("stopped")


class _Lease:
    """Ends here a little before it ends in Redis, so that the turn has stopped by the time another can start."""

    def __init__(self, ledger: Ledger, project: str) -> None:
        self._ledger, self._project = ledger, project
        self.holder = uuid.uuid4().hex
        self._confirmed = time.monotonic()

    def is_held(self) -> bool:
        return time.monotonic() < self._confirmed + LEASE_SECONDS - _RENEW_SECONDS

    @contextmanager
    def renewed(self) -> Iterator[None]:
        done = threading.Event()
        threading.Thread(target=self._renew_until, args=(done,), daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def _renew_until(self, done: threading.Event) -> None:
        while not done.wait(_RENEW_SECONDS):
            asked = time.monotonic()
            with suppress(RedisError):
                if self._ledger.renew(self._project, self.holder):
                    self._confirmed = asked


class _TurnTaker:
    def __init__(self, ledger: Ledger, process: TurnProcess) -> None:
        self._ledger, self._process = ledger, process
        self._abandon_at = float("inf")

    def wind_down(self) -> None:
        self._abandon_at = min(self._abandon_at, time.monotonic() + STOP_GRACE_SECONDS)

    def take(self, job: Job) -> None:
        """Does nothing unless the ledger owes the turn. Whatever is cut short here, a server sends again."""
        if not self._process.warm(self._has_time):
            return
        lease = _Lease(self._ledger, job.project)
        try:
            if self._ledger.claim(job.project, lease.holder):
                with lease.renewed():
                    report = self._process.take_turn(job, lambda: lease.is_held() and self._has_time())
                self._ledger.finish(job.project, lease.holder, report)
        except RedisError as error:
            log("broker lost", logging.ERROR, project=job.project, error=error)

    def _has_time(self) -> bool:
        return time.monotonic() < self._abandon_at
