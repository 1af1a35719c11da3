"""Reads a live project into a snapshot."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import chain, islice

from ...solver import InputError
from ..config import Config
from ..tickets import Snapshot, Ticket
from . import jql
from .discovery import priority_scheme, wanted_fields
from .failures import Rejected
from .markers import is_planning_issue
from .parse import milestones_of, snapshot_of
from .shapes import Issue, Version
from .site import Site, number_of
from .versions import listed_versions, version_names

_SYSTEM_FIELDS = (
    *("summary", "description", "issuetype", "status", "resolution", "resolutiondate", "priority", "labels"),
    *("parent", "issuelinks", "fixVersions", "duedate", "votes", "timeestimate", "timeoriginalestimate", "security"),
)
_LARGE_PROJECT = 3000
_RECENT_RELEASES = 12
_MOST_VERSIONS_IN_A_QUERY = 200


def read_project(site: Site, name: str, config: Config) -> Snapshot:
    scope = jql.scope(config.jira.jql)
    versions = listed_versions(site)
    names = wanted_fields(site, config)
    fields = list(dict.fromkeys([*_SYSTEM_FIELDS, *names]))
    try:
        found = _search(site, scope, fields, versions or ())
    except Rejected as rejection:
        if scope and rejection.status == 400:
            raise InputError(
                f"Jira does not accept the config's jira.jql ({rejection.reason}). Try it in Jira's issue search."
            ) from None
        raise
    issues = [_caught_up(site, it, fields) for it in found if not is_planning_issue(it) and it.key != site.planning_key]
    snapshot = snapshot_of(name, sorted(issues, key=lambda issue: number_of(issue.key)), names, config)
    restricted = {it.key for it in issues if it.fields.security}
    return replace(
        snapshot,
        tickets=tuple(_shown(site, ticket, ticket.id in restricted) for ticket in snapshot.tickets),
        milestones=snapshot.milestones if versions is None else milestones_of(versions),
        priorities=snapshot.priorities or priority_scheme(site),
        today=date.today(),
        gaps=(*snapshot.gaps, *_gaps(versions, restricted)),
    )


def _search(site: Site, scope: str, fields: list[str], versions: Sequence[Version]) -> list[Issue]:
    """All of a small project. Of a large one, what is unfinished and what its recent and open versions hold."""
    everything = site.search(jql.query(site.key, scope), fields)
    newest = list(islice(everything, 1))
    if not newest or number_of(newest[0].key) <= _LARGE_PROJECT:
        return [*newest, *everything]
    conditions = ["statusCategory != Done"]
    released = sorted((it for it in versions if it.released), key=lambda it: it.release_date or date.min)
    if recent := [*released[-_RECENT_RELEASES:], *(it for it in versions if not it.is_closed)]:
        ids = ", ".join(version.id for version in recent[:_MOST_VERSIONS_IN_A_QUERY])
        conditions.append(f"statusCategory = Done AND fixVersion in ({ids})")
    return list(chain.from_iterable(site.search(jql.query(site.key, scope, it), fields) for it in conditions))


def _caught_up(site: Site, issue: Issue, fields: list[str]) -> Issue:
    """Straight after an apply, a search can still show the old fix versions."""
    if site.written_versions.get(issue.key, version_names(issue)) != version_names(issue):
        return site.issue(issue.key, fields) or issue
    site.written_versions.pop(issue.key, None)
    return issue


def _shown(site: Site, ticket: Ticket, restricted: bool) -> Ticket:
    ticket = replace(ticket, url=site.link(ticket.id))
    return replace(ticket, title="(restricted)", body="") if restricted else ticket


def _gaps(versions: Sequence[Version] | None, restricted: set[str]) -> list[str]:
    gaps = ["Jira gave no list of versions, so only those that hold issues are known."] if versions is None else []
    if restricted:
        gaps.append(
            f"Issues with a security level ({len(restricted)}) are planned without their titles and descriptions. "
            "Set jira.show_restricted in the config to use them."
        )
    return gaps
