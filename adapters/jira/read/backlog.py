"""Reads a live project into a snapshot."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

from ....solver import InputError
from ....solver.model.backlog import MAX_ISSUES
from ...config import Config
from ...http import Rejected
from ...reading.releases.schedule import Schedule
from ...tickets import Snapshot, Ticket
from ...tracker import Expected
from ..client import jql
from ..client.site import Site, number_of
from ..markers import is_planning_issue
from ..parsing.issues import milestones_of, snapshot_of
from ..parsing.shapes import Issue, Version
from ..parsing.statuses import is_finished
from ..write.versions import listed_versions
from .confirming import confirmed_issues
from .discovery import priority_scheme, wanted_fields
from .elsewhere import with_blockers_elsewhere
from .history import read_history

_SYSTEM_FIELDS = (
    *("summary", "description", "issuetype", "status", "resolution", "resolutiondate", "priority", "labels"),
    *("parent", "issuelinks", "fixVersions", "duedate", "votes", "timeestimate", "timeoriginalestimate", "security"),
    *("statuscategorychangedate", "created", "updated", "assignee", "components", "comment", "attachment"),
)
_LARGE_PROJECT = 3000
_NO_MATCH = "No issue of the project matches the config's jira.jql."


def read_project(site: Site, name: str, config: Config, today: date, expected: Expected) -> Snapshot:
    scope = jql.scope(config.jira.jql)
    _check_scope(site, scope)
    versions = listed_versions(site)
    names = site.field_names = wanted_fields(site, config)
    fields = list(dict.fromkeys([*_SYSTEM_FIELDS, *names]))
    try:
        found, since = _search(site, scope, fields, versions or (), today)
    except Rejected as rejection:
        if scope and rejection.status == 400:
            raise _bad_scope(rejection.reason) from None
        raise
    found = confirmed_issues(site, _with_links(site, found, fields), fields, scope, expected)
    issues = [it for it in found if not is_planning_issue(it) and it.key != site.planning_key]
    site.forms = {issue.key: (issue.fields.issuetype.name, issue.fields.status.name) for issue in issues}
    snapshot = snapshot_of(name, sorted(issues, key=lambda issue: number_of(issue.key)), names, config)
    restricted = set() if config.jira.show_restricted else {it.key for it in issues if it.fields.security}
    snapshot = replace(
        snapshot,
        tickets=tuple(_shown(site, ticket, ticket.id in restricted) for ticket in snapshot.tickets),
        milestones=snapshot.milestones if versions is None else milestones_of(versions),
        priorities=snapshot.priorities or priority_scheme(site),
        today=today,
        history_since=since,
        gaps=(*snapshot.gaps, *_gaps(versions, restricted), *([_NO_MATCH] if scope and not issues else [])),
    )
    coming = {release.name for release in Schedule(snapshot, config, (), snapshot.today).coming}
    site.is_coming = {version.name: version.name in coming for version in snapshot.milestones}
    return with_blockers_elsewhere(site, snapshot)


def _check_scope(site: Site, scope: str) -> None:
    """Cloud's search can answer a misspelt field with no issues in place of an error. Its parser is strict."""
    if scope and site.is_cloud:
        match site.api.ask("jql/parse", {"queries": [scope]}, validation="strict"):
            case {"queries": [{"errors": [fault, *_]}]}:
                raise _bad_scope(str(fault).rstrip("."))


def _bad_scope(reason: str) -> InputError:
    return InputError(f"Jira does not accept the config's jira.jql ({reason}). Try it in Jira's issue search.")


def _search(
    site: Site, scope: str, fields: list[str], versions: Sequence[Version], today: date
) -> tuple[list[Issue], date | None]:
    """All of a small project. Of a large one, what is unfinished, and its history since the day that is returned."""
    everything = site.search(jql.query(site.key, scope), fields)
    newest = list(islice(everything, 1))
    if not newest or number_of(newest[0].key) <= _LARGE_PROJECT:
        return [*newest, *everything], None
    unfinished = list(islice(site.search(jql.query(site.key, scope, "statusCategory != Done"), fields), MAX_ISSUES + 1))
    if len(unfinished) > MAX_ISSUES:
        raise InputError(
            f"{site.key} has more than {MAX_ISSUES:,} unfinished issues. Narrow them with jira.jql in the config."
        )
    finished, since = read_history(site, scope, fields, versions, today)
    return [*unfinished, *finished], since


def _with_links(site: Site, issues: list[Issue], fields: list[str]) -> list[Issue]:
    """Where a search leaves links out though the issues have them, each unfinished issue is read by itself."""

    def tells_links(issue: Issue | None) -> bool:
        return issue is not None and "issuelinks" in issue.fields.model_fields_set

    if not issues or any(map(tells_links, issues)) or not tells_links(site.issue(issues[0].key, ["issuelinks"])):
        return issues
    return [issue if is_finished(issue) else site.issue(issue.key, fields) or issue for issue in issues]


def _shown(site: Site, ticket: Ticket, restricted: bool) -> Ticket:
    ticket = replace(ticket, url=site.link(ticket.id))
    return replace(ticket, title="(restricted)", body="", is_private=True) if restricted else ticket


def _gaps(versions: Sequence[Version] | None, restricted: set[str]) -> list[str]:
    gaps = ["Jira gave no list of versions, so only those that hold issues are known."] if versions is None else []
    if restricted:
        gaps.append(
            f"Issues with a security level ({len(restricted)}) are planned without their titles and descriptions. "
            "Set jira.show_restricted in the config to use them."
        )
    return gaps
