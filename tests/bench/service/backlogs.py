"""Seeded backlogs on the fake GitHub."""

import random

from tests.plugin.service.rig import NO_SCHEDULE


def _labels(rng):
    return [
        f"points:{rng.choice((1, 2, 3, 5, 8))}",
        *(f"{k}:{rng.randint(1, 9)}" for k in ("value", "urgency", "risk")),
    ]


def add_backlog(github, name, size, seed):
    """A project in which one issue in five has a blocker."""
    rng, project = random.Random(seed), github.add_project(name)
    issues = [project.add_issue(f"Task {number}", labels=_labels(rng)) for number in range(size)]
    for index in rng.sample(range(1, size), size // 5):
        project.add_blocker(issues[rng.randrange(index)], issues[index])
    return project


def change_an_issue(project, size, rng):
    """Enough to make the next turn plan again."""
    project.issue(rng.randint(1, size)).labels = _labels(rng)


def project_options(projects):
    return [*NO_SCHEDULE, *(word for project in projects for word in ("--project", project.source))]
