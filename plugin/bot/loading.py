"""Reads a project from its tracker, and gets its settings back if they were lost."""

from ...adapters.config import Config
from ...adapters.config_file import tracker_config
from ...adapters.joint.tracker import with_further_projects
from ...adapters.tracker import ProjectTracker
from ...solver import Settings
from .commands.recovery import recovered_rules
from .dashboard.planning_issue import PlanningIssue
from .project import Overrides, Project
from .state.expected import expected_by
from .state.releases import followed


def load_project(tracker: ProjectTracker, config: Config | None = None, settings: Settings | None = None) -> Project:
    """The project as the bot would plan it now. Writes nothing."""
    config = config or tracker_config(tracker)
    return read_project(
        PlanningIssue(with_further_projects(tracker, config)), config, Overrides(settings or Settings())
    )


def read_project(thread: PlanningIssue, config: Config, overrides: Overrides) -> Project:
    """The state and the comments are read first, so whatever they speak of is in the backlog read here."""
    snapshot = thread.tracker.read(config, expected_by(thread.state, thread.waiting()))
    thread.state = followed(thread.state, snapshot)
    project = Project.of(snapshot, config, overrides, thread.state, thread.tracker.sealed)
    bare = thread.dashboard if thread.dashboard and thread.dashboard.body is None else None
    # With nothing to lose, a missing comment most likely means that the first turn was cut short.
    has_stakes = project.by_hand or config.bot.mode == "auto"
    if bare and not (thread.state.lacks_rules or bare.replaces_lost) and (bare.is_new or not has_stakes):
        thread.state = thread.state.but(was_lost=False, is_paused=thread.may_have_lost)
    if thread.state.lacks_rules:
        project = project.steered(recovered_rules(thread, project))
        thread.state = thread.state.but(lacks_rules=False)
    return project
