"""The `milepost` command. Nothing heavier than Typer is imported until a command runs."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> None:
    if not (sys.stdout and sys.stderr):  # A script may have closed one, as with 2>&-.
        nowhere = open(os.devnull, "w")  # noqa: SIM115
        sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere
    _start_and_stop_quickly()
    try:
        from .commands import app

        app(args=arguments, prog_name="milepost")
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        from ...solver import MilepostError
        from .output import exit_status, say

        if not isinstance(error, MilepostError):
            raise
        say(str(error))
        sys.exit(exit_status(error))


def _start_and_stop_quickly() -> None:
    """Importing the solver makes a great many lasting objects. Sweeping them, then and at exit, is slow."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # The search has threads of its own, and no matrix is large enough to gain from more.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
