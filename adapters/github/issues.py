"""Reads a live repository: its open issues, its milestones, and enough history to learn capacity from."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from itertools import islice

from ..tickets import Snapshot
from .client import PAGE_SIZE, Json
from .dashboard import how_to_share, kept_by_another
from .milestones import all_milestones
from .native import add_native_data
from .parse import snapshot_from_repository
from .repository import Repository, author_of, is_pull_request

_RECENTLY_CLOSED = 2 * PAGE_SIZE
_PAST_MILESTONES = 5


def read_snapshot(name: str, repository: Repository) -> Snapshot:
    public = not repository.details().get("private", False)
    milestones = all_milestones(repository)
    listing = repository.client.items(f"{repository.path}/issues", state="open", sort="created", direction="asc")
    unfinished = [item for item in listing if not is_pull_request(item)]
    finished = _history(repository, milestones)
    gaps = add_native_data(repository, unfinished, finished)
    if other := kept_by_another(repository, unfinished):
        gaps += (
            f"The settings on #{other['number']} were not read, and its milestones count as set by people, "
            f"because {author_of(other)} keeps that plan. {how_to_share(other)}.",
        )
    items = [*unfinished, *finished]
    snapshot = snapshot_from_repository(name, repository.full_name, items, milestones, public=public)
    return replace(snapshot, today=datetime.now(UTC).date(), gaps=gaps)


def _history(repository: Repository, milestones: list[Json]) -> list[Json]:
    """Recently closed issues. A past milestone is read whole or not at all: part of one would look small."""
    path = f"{repository.path}/issues"
    recent = list(islice(repository.client.items(path, state="closed", sort="updated"), _RECENTLY_CLOSED))
    if len(recent) == _RECENTLY_CLOSED:
        seen = Counter(_milestone_number(item) for item in recent)
        past = [milestone for milestone in milestones if milestone.get("state") == "closed"]
        past.sort(key=lambda milestone: (milestone.get("closed_at") or "", milestone["number"]), reverse=True)
        past = [milestone for milestone in past if milestone.get("closed_issues") != 0]
        partial = {m["number"] for m in past if seen[m["number"]] != m.get("closed_issues")}
        recent = [item for item in recent if _milestone_number(item) not in partial]
        for milestone in past[:_PAST_MILESTONES]:
            if milestone["number"] in partial:
                recent += repository.client.items(path, state="closed", milestone=milestone["number"])
    return [item for item in recent if not is_pull_request(item)]


def _milestone_number(issue: Json) -> int | None:
    return (issue.get("milestone") or {}).get("number")
