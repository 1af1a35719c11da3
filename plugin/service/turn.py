"""What a worker process does with a job."""

import logging
from collections.abc import Callable

from ...adapters.config_file import parse_config
from ...solver import MilepostError
from .credentials import github_app, tracker_for
from .job import Job, Report
from .logs import log


def prepare_turns() -> Callable[[Job], Report]:
    # Imported here, so that only the worker processes hold the solver in memory.
    from ...solver.warm import warm_up
    from ..bot.turn import take_turn

    warm_up()
    app = github_app()

    def run(job: Job) -> Report:
        try:
            config = parse_config(job.config.name, job.config.text.encode()) if job.config else None
            outcome = take_turn(tracker_for(job.project, app), config=config)
        except MilepostError as error:
            return Report("failed", str(error))
        except Exception as error:
            log("turn crashed", logging.ERROR, project=job.project, trace=True)
            return Report("failed", type(error).__name__)
        if outcome.problem:
            return Report("reported", str(outcome.problem), outcome.commands, outcome.writes)
        return Report("done", None, outcome.commands, outcome.writes)

    return run
