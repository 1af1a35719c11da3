"""From a source to a backlog that is ready to plan."""

import os
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from ..solver import Backlog, InputError, Issue, Settings
from ..solver.model.backlog import MAX_ISSUES
from .as_of import dated_backlog, dated_export
from .clock import clock_at, system_clock
from .config import Config
from .config_file import load_config, tracker_config
from .files.decoding import FilePath, name_of
from .files.kinds import read_file
from .files.limits import check_count
from .opening import open_tracker
from .reading import Reading, from_backlog
from .reading.result import Scale
from .sources import check_file_meant, is_tracker
from .tickets import Snapshot, is_open


@dataclass(frozen=True)
class Loaded:
    """What `milepost.solver.plan` takes."""

    backlog: Backlog
    settings: Settings
    """Those of the config."""
    notes: tuple[str, ...]
    """What was odd or missing in the source."""


def load(source: FilePath, *, config: FilePath | None = None, today: date | None = None) -> Loaded:
    """Reads a file of any kind, `github:OWNER/REPO` or `jira:KEY`, and writes nothing.

    `config` names a config file; without one, a tracker's own is used. What the bot remembers is not read.
    `today` is the day to plan on, to which an export is rolled back.
    Raises InputError or TrackerError, whose message names the cause and the fix.
    """
    chosen = None if config is None else load_config(config)
    if isinstance(source, str) and is_tracker(source):
        from .joint.tracker import with_further_projects

        tracker = open_tracker(source, clock_at(today))
        chosen = chosen or tracker_config(tracker)
        reading = _from_tickets(with_further_projects(tracker, chosen).read(chosen), chosen)
    else:
        chosen = chosen or Config()
        reading = load_reading(source, chosen, today)
    return Loaded(reading.backlog, chosen.settings(), reading.notes)


def load_reading(
    path: FilePath,
    config: Config,
    today: date | None = None,
    previous: FilePath | None = None,
    has_capacity: bool = False,
) -> Reading:
    """`previous` is a saved plan, whose assumptions are kept. `has_capacity`: one is set, so none is spoken of."""
    check_file_meant(os.fspath(path))
    name, content = name_of(path), read_file(path, config)
    if isinstance(content, Backlog):
        read = partial(_from_backlog_file, name, content, config, today)
    else:
        content = dated_export(content, today, system_clock())
        unfinished = sum(is_open(ticket) and not ticket.is_pull_request for ticket in content.tickets)
        check_count(name, unfinished, MAX_ISSUES, "open issues")
        read = partial(_from_tickets, content, config)
    if previous is None or (earlier := _saved_backlog(previous, config)) is None:
        return read(None)
    from .reading.assumptions import read_like

    return read_like(read, config, earlier, has_capacity)


def _saved_backlog(plan: FilePath, config: Config) -> Backlog | None:
    """A plan that was written by hand may hold nothing but its releases."""
    try:
        content = read_file(plan, config)
    except InputError:
        return None
    return content if isinstance(content, Backlog) else None


def _from_backlog_file(name: str, backlog: Backlog, config: Config, today: date | None, scale: Scale | None) -> Reading:
    def sized(issue: Issue) -> Issue:
        if scale is None or "cost" in issue.model_fields_set or issue.time:
            return issue
        return issue.model_copy(update={"cost": scale.usual, "assumed": (*issue.assumed, "cost")})

    backlog = backlog.model_copy(update={"issues": tuple(map(sized, backlog.issues))}) if scale else backlog
    reading = from_backlog(name, backlog, config)
    backlog, notes = dated_backlog(reading.backlog, today, system_clock())
    return replace(reading, backlog=backlog, notes=(*notes, *reading.notes))


def _from_tickets(snapshot: Snapshot, config: Config, scale: Scale | None = None) -> Reading:
    from .reading.assembly import read_backlog

    return read_backlog(snapshot, config, scale=scale)
