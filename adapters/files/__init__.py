"""Backlogs in files: Milepost's own format, trackers' exports and plain spreadsheets."""

from ...solver import Backlog
from ...solver.backlog import MAX_ISSUES
from ..config import Config
from ..reading import Reading, from_backlog, read_backlog
from .decoding import FilePath
from .formats import read_previous, read_ranking
from .kinds import read_file
from .limits import check_count

__all__ = ["load_backlog", "load_reading", "read_file", "read_previous", "read_ranking"]


def load_backlog(path: FilePath, config: Config | None = None) -> Backlog:
    """The backlog in a file of any kind that Milepost reads. Raises InputError, naming the cause and the fix."""
    return load_reading(path, config or Config()).backlog


def load_reading(path: FilePath, config: Config) -> Reading:
    content = read_file(path, config)
    if isinstance(content, Backlog):
        return from_backlog(content, config, str(path))
    unfinished = sum(ticket.state in ("open", "started") and not ticket.is_pull_request for ticket in content.tickets)
    check_count(str(path), unfinished, MAX_ISSUES, "open issues")
    return read_backlog(content, config)
