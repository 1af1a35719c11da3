"""Reads a live repository: its open issues, its milestones, and enough history to learn capacity from."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ...tickets import Snapshot
from ...tracker import Expected
from ..client.api import Json
from ..client.repository import Repository, author_of, is_pull_request
from ..parsing.issues import snapshot_from_repository
from ..planning_issue import bears_the_marks, how_to_share, kept_by_another
from ..write.comments import text_of
from .confirming import confirmed_issues, confirmed_milestones
from .elsewhere import with_blockers_elsewhere
from .history import read_history
from .native import add_native_data

_MENTION = re.compile(r"(?:#|/pull/|/issues/|GH-)(\d+)", re.IGNORECASE)


def read_snapshot(name: str, repository: Repository, today: date, expected: Expected) -> Snapshot:
    public = not repository.details().get("private", False)
    milestones = confirmed_milestones(repository, expected)
    listed = list(repository.client.items(f"{repository.path}/issues", state="open", sort="created", direction="asc"))
    unfinished = [item for item in listed if not is_pull_request(item)]
    closed, since = read_history(repository, milestones, today)
    unfinished, finished = confirmed_issues(repository, unfinished, closed, expected)
    gaps = add_native_data(repository, [it for it in unfinished if not bears_the_marks(it)], finished)
    if other := kept_by_another(repository, unfinished):
        gaps += (
            f"The settings on #{other['number']} were not read, and its milestones count as set by people, "
            f"because {author_of(other)} keeps that plan. {how_to_share(other)}.",
        )
    pulls = _related_pulls(repository, [item for item in listed if is_pull_request(item)], unfinished)
    items = [*unfinished, *pulls, *finished]
    snapshot = snapshot_from_repository(
        name, repository.full_name, items, milestones, public=public, peers=repository.peers
    )
    return with_blockers_elsewhere(repository, replace(snapshot, today=today, history_since=since, gaps=gaps))


def _related_pulls(repository: Repository, pulls: Sequence[Json], issues: Sequence[Json]) -> list[Json]:
    """Those that an issue may wait for, or that may name one. Any other would only make the backlog look changed."""
    awaited = {number for issue in issues for number in _MENTION.findall(text_of(issue))}
    numbers = {str(issue["number"]) for issue in issues}
    peers = repository.peers.keys() - {repository.full_name.casefold()}

    def names_an_issue(pull: Json) -> bool:
        text = f"{pull.get('title')}\n{text_of(pull)}".casefold()
        return not numbers.isdisjoint(_MENTION.findall(text)) or any(peer in text for peer in peers)

    return [pull for pull in pulls if str(pull["number"]) in awaited or names_an_issue(pull)]
