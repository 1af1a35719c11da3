"""The `milepost` command. Nothing heavier than Typer is imported until a command runs."""

import os
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> None:
    if not (sys.stdout and sys.stderr):  # A script may have closed one, as with 2>&-.
        nowhere = open(os.devnull, "w")  # noqa: SIM115
        sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere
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
