"""The `milepost` command. Nothing heavier than Typer is imported until a command runs."""

import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> None:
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
