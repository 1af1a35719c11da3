"""Lays a config over a backlog."""

from collections.abc import Mapping

from ...solver import Backlog, Budget, Calendar, InputError, Release, Stakeholder, Windows
from ...solver.model.backlog import Window
from ...solver.model.defaults import are_enough_estimates
from ..config import ESTIMATES, Config
from .capacity.stated_teams import with_stated_teams
from .notes import Notes
from .result import Origin, Reading, Unit

_FILE = Origin("the file")


def from_backlog(name: str, backlog: Backlog, config: Config) -> Reading:
    """A backlog file as a reading. It has no labels or fields, so the config's keys for those do not apply."""
    origins = {
        issue.id: {it: _FILE for it in ESTIMATES if it in issue.model_fields_set and it not in issue.assumed}
        for issue in backlog.issues
    }
    named = {release.name: release for release in backlog.releases}
    releases = {it: named.get(it) or Release(name=it) for it in config.release_names} | named
    people = {person.name: person for person in backlog.stakeholders}
    for person in config.stakeholders:
        given = person.model_dump(exclude_unset=True)
        people[person.name] = people.get(person.name, Stakeholder(name=person.name)).model_copy(update=given)
    changes: dict[str, object] = {"stakeholders": tuple(people.values()), "releases": tuple(releases.values())}
    if rhythm := {key: it for key, it in (("cadence_days", config.cadence), ("start", config.start)) if it}:
        changes["calendar"] = (backlog.calendar or Calendar()).model_copy(update=rhythm)
    notes = Notes()
    backlog = with_stated_teams(backlog.model_copy(update=changes), config.teams, notes)
    return Reading(
        name,
        with_limits(backlog, config),
        notes=notes.sentences(),
        unit=_unit(backlog, origins),
        origins=origins,
        link_origins=dict.fromkeys(backlog.links, _FILE),
    )


def _unit(backlog: Backlog, origins: Mapping[str, Mapping[str, Origin]]) -> Unit:
    unsized = [issue for issue in backlog.issues if "cost" not in origins[issue.id]]
    is_sized = are_enough_estimates(len(backlog.issues) - len(unsized), len(backlog.issues))
    return "points" if is_sized or any(issue.cost != 1 for issue in unsized) else "issues"


def with_limits(backlog: Backlog, config: Config) -> Backlog:
    release = Windows(
        cost=_window(backlog.release.cost, config.minimum, config.capacity),
        time=_window(backlog.release.time, config.time.minimum, config.time.capacity),
    )
    budget = Budget(
        cost=backlog.budget.cost if config.budget is None else config.budget,
        time=backlog.budget.time if config.time.budget is None else config.time.budget,
    )
    most = config.max_releases or backlog.max_releases
    return backlog.model_copy(update={"release": release, "budget": budget, "max_releases": most})


def _window(window: Window | None, minimum: float | None, capacity: float | None) -> Window | None:
    if minimum is None and capacity is None:
        return window
    low, high = window or (0, None)
    low, high = low if minimum is None else minimum, capacity or high
    if high is not None and low > high:
        raise InputError(
            f"With the config, a release would hold at least {low:g} but at most {high:g}. "
            "Set both minimum and capacity there."
        )
    return low, high
