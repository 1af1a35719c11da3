"""From a SOURCE and the options to what the solver takes."""

import logging
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import ValidationError

from ... import solver
from ...adapters.clock import clock_at, parse_day
from ...adapters.config import Config
from ...adapters.config_file import load_config
from ...adapters.files.documents.own_formats import read_previous
from ...adapters.loading import load_reading
from ...adapters.opening import open_tracker
from ...adapters.reading import Reading
from ...adapters.sources import is_tracker
from ...solver import InputError, Settings
from ..render.view import View
from .options import Planning
from .progress import Progress

if TYPE_CHECKING:
    from ..status import Baseline, Status

LOCAL_CONFIG = Path(".github/milepost.yml")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Inputs:
    reading: Reading
    settings: Settings
    """The config's, then those stored by comment commands, then the options."""
    previous: dict[str, str] | None
    applied: "Baseline | None" = None
    shown: Mapping[str, str] | None = None
    """The plan in the tracker's comment."""
    new_aims: bool = False
    left_over: Mapping[str, str] = field(default_factory=dict)
    """What the bot had put in releases that have shipped."""

    @property
    def applied_places(self) -> dict[str, str]:
        return {**self.left_over, **(self.previous or {})}

    def plan(self, progress: Progress) -> solver.Result:
        anchors = {"previous": self.applied_places, "shown": self.shown, "new_aims": self.new_aims}
        return solver.plan(self.reading.backlog, self.settings, **anchors, progress=progress)

    def status(self) -> "Status":
        from ..status import status_of

        return status_of(self.reading, self.settings, applied=self.applied, previous=self.previous)

    def view(self, gets_shared: bool) -> View:
        """A person's own terminal may show private fields; what gets pasted or forwarded may not."""
        view = View.of(self.reading)
        return view if gets_shared else replace(view, private=frozenset())


def load_inputs(source: str, options: Planning, progress: Progress, config: Config | None = None) -> Inputs:
    overrides, config = settings_of(options), config or config_of(options)
    previous = read_previous(options.previous) if options.previous else None
    applied, shown, new_aims, left_over = None, None, False, {}
    if is_tracker(source):
        from ..bot.dashboard.status import baseline_of
        from ..bot.loading import load_project

        tracker = open_tracker(source, clock_at(today_of(options)))
        progress(f"Reading {tracker.name}")
        project = load_project(tracker, config, overrides)
        reading, settings, applied = project.reading, project.settings, baseline_of(project)
        shown, new_aims = None if previous else project.anchor, project.has_new_aims
        left_over = project.previous or {}
    else:
        config = config or _local_config()
        settings = config.settings().then(overrides)
        previous_plan = None if settings.fresh else options.previous
        reading = load_reading(source, config, today_of(options), previous_plan, bool(settings.capacity))
    if previous and previous.keys().isdisjoint(issue.id for issue in reading.backlog.issues):
        _log.warning("No issue of the plan in %s is in this backlog. Is it the right file?", options.previous)
    return Inputs(reading.under(settings), settings, previous, applied, shown, new_aims, left_over)


def config_of(options: Planning) -> Config | None:
    return load_config(options.config) if options.config else None


def today_of(options: Planning) -> date | None:
    return None if options.today is None else parse_day(options.today, "--today")


def _local_config() -> Config:
    if not os.path.isfile(LOCAL_CONFIG):
        return Config()
    _log.warning("Using the config in %s.", LOCAL_CONFIG)
    return load_config(LOCAL_CONFIG)


def settings_of(options: Planning) -> Settings:
    given = {name: value for name, value in asdict(options).items() if name in Settings.model_fields}
    try:
        return Settings(**given)
    except ValidationError as error:
        fault = error.errors()[0]
        option = "--" + str(fault["loc"][0]).replace("_", "-")
        rule = fault["msg"].removeprefix("Input should ")
        if fault["type"] == "int_parsing":  # Typer has parsed every number but that of --releases.
            rule = "be a whole number or auto"
        raise InputError(f"{option} must {rule}, not {str(fault['input']).removesuffix('.0')}.") from None
