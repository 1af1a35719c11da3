"""Opens the tracker that a source names. A tracker's client is imported only then."""

from .clock import Clock, system_clock
from .sources import tracker_name
from .tracker import ProjectTracker


def open_tracker(source: str, clock: Clock = system_clock) -> ProjectTracker:
    """The tracker, with its address and credentials taken from the environment."""
    kind, _, project = tracker_name(source).partition(":")
    if kind == "github":
        from .github.tracker import GitHubTracker

        return GitHubTracker.from_environment(project, clock)
    from .jira.tracker import JiraTracker

    return JiraTracker.from_environment(project, clock)
