"""The options that every planning command shares, declared once."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

Command = Callable[..., None]

ConfigOption = Annotated[Path | None, Option(metavar="FILE", help="Use this config instead of the project's own.")]


@dataclass(frozen=True)
class Planning:
    """What is None was not given. Apart from the files and the day, the names are those of the solver's Settings."""

    config: ConfigOption = None
    capacity: Annotated[float | None, Option(metavar="N", help="The most cost in one release.")] = None
    budget: Annotated[float | None, Option(metavar="N", help="The most cost in all releases together.")] = None
    releases: Annotated[str | None, Option(metavar="N|auto", help="The number of releases to aim for.")] = None
    max_releases: Annotated[int | None, Option(metavar="N", help="The most releases to plan.")] = None
    prefer: Annotated[
        str | None,
        Option(metavar="WHAT", parser=str.lower, help="What the recommended plan leans to, such as value or bugs."),
    ] = None
    seed: Annotated[int | None, Option(metavar="N", help="Seeds the search: the same seed, the same plans.")] = None
    fresh: Annotated[bool | None, Option("--fresh", help="Ignore the releases that issues are in now.")] = None
    keep_order: Annotated[
        bool | None, Option("--keep-order/--no-keep-order", help="Keep your ranking, and only cut it into releases.")
    ] = None
    previous: Annotated[
        Path | None, Option(metavar="FILE", help="An earlier `plan --json`, whose plan A counts as applied.")
    ] = None
    today: Annotated[
        str | None, Option(metavar="DATE", help="Plan as on this day, such as 2027-01-31. An export is rolled back.")
    ] = None


def with_planning_options(*, without: tuple[str, ...] = ()) -> Callable[[Command], Command]:
    """Shows Typer the fields of Planning in place of a command's `options` parameter."""
    shared = {name: it for name, it in inspect.signature(Planning).parameters.items() if name not in without}

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(**values: Any) -> None:
            options = Planning(**{name: values.pop(name) for name in shared})
            command(options=options, **values)

        own = [it for it in inspect.signature(command).parameters.values() if it.name != "options"]
        parameters = [*own, *shared.values()]
        run.__dict__["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {it.name: it.annotation for it in parameters}
        return run

    return decorate
