"""One repository of the fake GitHub: its records, and what a test does to it or reads from it as a person."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime

from milepost.adapters.github.tracker import GitHubTracker


@dataclass(eq=False)
class Milestone:
    number: int
    title: str
    created: datetime
    due: date | None = None
    closed: datetime | None = None


@dataclass(eq=False)
class Issue:
    project: "Project" = field(repr=False)
    number: int
    title: str
    body: str | None
    author: str
    created: datetime
    updated: datetime
    labels: list[str]
    milestone: Milestone | None = None
    closed: datetime | None = None
    reason: str | None = None
    is_pull_request: bool = False
    locked: bool = False
    type: str | None = None
    votes: int = 0
    assignees: tuple[str, ...] = ()
    duplicate_of: "Issue | None" = None
    moved_to: "Issue | None" = None
    parent: "Issue | None" = None
    children: list["Issue"] = field(default_factory=list)
    blocked_by: list["Issue"] = field(default_factory=list)
    blocking: list["Issue"] = field(default_factory=list)
    relates_to: list["Issue"] = field(default_factory=list)
    fields: dict = field(default_factory=dict)
    project_fields: dict = field(default_factory=dict)
    comments: list["Comment"] = field(default_factory=list)
    moves: tuple[datetime, ...] = ()
    """When its milestone changed."""


@dataclass(eq=False)
class Comment:
    id: int
    issue: Issue = field(repr=False)
    author: str
    body: str
    created: datetime
    updated: datetime
    edited: datetime | None = None
    """Only an edit sets this. `updated` also moves when a comment is hidden, and can be a second late."""


class Project:
    def __init__(self, github, name):
        self.github = github
        self.id = len(github.projects) + 1
        self.name = name
        self.source = f"github:{name}"
        self.private = False
        self.archived = False
        self.roles = {"maintainer": "admin"}
        self.public_fields = set()
        """Names of the issue fields that outsiders may see."""
        self.board_is_public = False
        self.has_projects = False
        self.label_descriptions = {}
        self.files = {}
        self.issues = {}
        self.milestones = {}
        self.moved = []
        """The number of each issue whose milestone was written through the API, as often as it was."""
        self.index = None
        """What a list sees, while it lags."""
        self.unlisted = set()
        """Ids of issues and names of milestones that lists drop."""
        self.labels = set()
        self._issues_made = self._milestones_made = 0

    def __getattr__(self, name):
        if name in ("url", "environment", "requests", "writes", "fail", "before", "heal"):
            return getattr(self.github, name)
        raise AttributeError(name)

    def tracker(self, **options):
        defaults = {"token": self.github.token, "base_url": self.github.url, "sleep": self.github.waits.append}
        return GitHubTracker(self.name, **defaults | options)

    def issue(self, issue_id):
        """The record, for a test to change directly."""
        return self.issues[int(str(issue_id).lstrip("#"))]

    def add_issue(self, title, *, labels=(), body="", release=None, closed=False, author="maintainer", **details):
        with self.github.lock:
            self._issues_made += 1
            now = self.github.now()
            issue = Issue(self, self._issues_made, title, body or None, author, now, now, list(labels), **details)
            self.issues[issue.number] = issue
            self.labels.update(labels)
            issue.milestone = release and (self.milestone(release) or self.add_release(release))
            if closed:
                self.close_issue(issue.number)
            return f"#{issue.number}"

    def close_issue(self, issue_id, reason="completed"):
        issue = self.issue(issue_id)
        issue.closed = issue.updated = self.github.now()
        issue.reason = reason

    def close_as_duplicate(self, issue_id, original):
        self.close_issue(issue_id, "duplicate")
        self.issue(issue_id).duplicate_of = self.issue(original)

    def reopen_issue(self, issue_id):
        self.issue(issue_id).closed, self.issue(issue_id).reason = None, "reopened"

    def listed(self):
        issues = self.issues.values() if self.index is None else self.index
        shown = (it for it in list(issues) if not it.moved_to and not self.github.hides(it))
        return [issue for issue in shown if f"#{issue.number}" not in self.unlisted]

    def transfer(self, issue_id, other):
        """Returns its id in the other project."""
        issue = self.issue(issue_id)
        moved = other.add_issue(issue.title, labels=issue.labels, body=issue.body)
        issue.moved_to = other.issue(moved)
        return moved

    def delete_issue(self, issue_id):
        del self.issues[self.issue(issue_id).number]

    def add_blocker(self, blocker, blocked):
        """The blocker may be another project's record."""
        blocker = blocker if isinstance(blocker, Issue) else self.issue(blocker)
        self.issue(blocked).blocked_by.append(blocker)
        blocker.blocking.append(self.issue(blocked))

    def add_relation(self, one, other):
        self.issue(one).relates_to.append(self.issue(other))
        self.issue(other).relates_to.append(self.issue(one))

    def add_sub_issue(self, parent, child):
        self.issue(child).parent = self.issue(parent)
        self.issue(parent).children.append(self.issue(child))

    def add_release(self, name, due=None, closed=False):
        with self.github.lock:
            self._milestones_made += 1
            now = self.github.now()
            due = date.fromisoformat(due) if isinstance(due, str) else due
            milestone = Milestone(self._milestones_made, name, now, due, now if closed else None)
            self.milestones[milestone.number] = milestone
            return milestone

    def milestone(self, name):
        return next((milestone for milestone in self.milestones.values() if milestone.title == name), None)

    def set_release(self, issue_id, name):
        self.place(self.issue(issue_id), name and (self.milestone(name) or self.add_release(name)))

    def place(self, issue, milestone):
        issue.moves += (self.github.tick(),) * (milestone is not issue.milestone)
        issue.milestone, issue.updated = milestone, self.github.now()

    def delete_release(self, name):
        milestone = self.milestones.pop(self.milestone(name).number)
        for issue in self.issues.values():
            if issue.milestone is milestone:
                issue.milestone = None

    def close_release(self, name):
        self.milestone(name).closed = self.github.now()

    def set_config(self, text):
        self.files[".github/milepost.yml"] = text.encode() if isinstance(text, str) else text

    def comment(self, issue_id, text, author="maintainer"):
        with self.github.lock:
            issue = self.issue(issue_id)
            issue.updated = now = self.github.tick()
            issue.comments.append(Comment(next(self.github.ids), issue, author, text, now, now))
            return issue.comments[-1].id

    def all_comments(self):
        return sorted((c for issue in list(self.issues.values()) for c in issue.comments), key=lambda c: c.id)

    def edit_comment(self, comment_id, text):
        comment = next(comment for comment in self.all_comments() if comment.id == comment_id)
        comment.body = text
        comment.updated = comment.edited = comment.issue.updated = self.github.tick()

    def releases(self):
        return {milestone.title: milestone.due for milestone in list(self.milestones.values())}

    def assignment(self):
        return {f"#{issue.number}": issue.milestone.title for issue in list(self.issues.values()) if issue.milestone}

    def planning_issues(self):
        return [
            f"#{issue.number}"
            for issue in list(self.issues.values())
            if issue.title == "Release plan" and not issue.closed and self.github.is_bot(issue.author)
        ]

    def bot_comments(self, issue_id):
        return [comment.body for comment in self.issue(issue_id).comments if self._is_bots(comment)]

    def damage_state(self):
        comment = self._plan_comment()
        self.edit_comment(comment.id, with_damaged_state(comment.body))

    def delete_plan_comment(self):
        comment = self._plan_comment()
        comment.issue.comments.remove(comment)

    def _plan_comment(self):
        return next(c for c in self.all_comments() if self._is_bots(c) and c.body.startswith("<!-- milepost:plan "))

    def _is_bots(self, comment):
        by_hand = comment.author in self.roles and "milepost:" not in comment.body
        return self.github.is_bot(comment.author) and not by_hand


def with_damaged_state(text):
    """Cuts the state off half way."""
    return re.sub(r"(?<=milepost:plan )\S+", lambda match: match[0][: len(match[0]) // 2] + "x", text, count=1)
