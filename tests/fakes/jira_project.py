"""One project of the fake Jira: its records, and what a test does to it or reads from it as a person."""

from dataclasses import dataclass, field
from datetime import date, datetime

from milepost.adapters.jira.tracker import JiraTracker

BOT = "milepost-bot"


@dataclass(eq=False)
class Version:
    id: int
    title: str
    due: date | None = None
    closed: bool = False
    archived: bool = False


@dataclass(eq=False)
class Issue:
    project: "Project" = field(repr=False)
    id: int
    number: int
    title: str
    body: str | None
    author: str
    created: datetime
    updated: datetime
    labels: list[str]
    versions: list[Version] = field(default_factory=list)
    affects: list[Version] = field(default_factory=list)
    closed: datetime | None = None
    status: str = "To Do"
    resolution: str | None = None
    type: str = "Story"
    priority: str | None = None
    votes: int = 0
    assignees: tuple[str, ...] = ()
    """Jira shows only the first."""
    hours: float | None = None
    due: date | None = None
    security: str | None = None
    hidden: bool = False
    """From the bot, by its security level."""
    locked: bool = False
    """Its status allows neither edits nor comments."""
    moved_to: "Issue | None" = None
    parent: "Issue | None" = None
    links: list[tuple[str, bool, "Issue"]] = field(default_factory=list)
    """(type, outward, other)"""
    fields: dict = field(default_factory=dict)
    """Custom fields by name."""
    comments: list["Comment"] = field(default_factory=list)
    properties: dict = field(default_factory=dict)
    attachments: list["Attachment"] = field(default_factory=list)
    moves: tuple[datetime, ...] = ()
    """When its fix versions changed."""

    @property
    def key(self):
        return f"{self.project.name}-{self.number}"


@dataclass(eq=False)
class Comment:
    id: int
    issue: Issue = field(repr=False)
    author: str
    body: str
    created: datetime
    updated: datetime
    editor: str
    visibility: dict | None = None
    internal: bool = False
    """Hidden from a service desk's customers."""


@dataclass(eq=False)
class Attachment:
    id: int
    name: str
    author: str
    content: bytes = field(repr=False)
    created: datetime


class Project:
    def __init__(self, jira, name):
        self.jira = jira
        self.id = next(jira.ids)
        self.name = name
        self.source = f"jira:{name}"
        self.roles = {"maintainer": "admin"}
        """People with admin, maintain or write administer the project. Everyone may edit and comment."""
        self.private = True
        """Otherwise it can be browsed without signing in."""
        self.kind = "software"
        self.is_team_managed = False
        self.off_screen = set()
        """Ids of the fields that are on neither the create screen nor the edit screen."""
        self.required = set()
        """Ids of further fields that a new issue must have."""
        self.priorities = None
        """The names in its own scheme, if it has one."""
        self.board_estimate = None
        """The name of the field that its Scrum board estimates with."""
        self.properties = {}
        self.issues = {}
        self.milestones = {}
        self.index = None
        """What a search sees, while it lags."""
        self.unlisted = set()
        """Keys of the issues that searches drop."""
        self._issues_made = 0

    def __getattr__(self, name):
        if name in ("url", "environment", "requests", "writes", "fail", "before", "heal"):
            return getattr(self.jira, name)
        raise AttributeError(name)

    def tracker(self, **options):
        defaults = {"url": self.url, "token": self.jira.token, "email": self.jira.email}
        return JiraTracker(self.name, **defaults | {"sleep": self.jira.waits.append} | options)

    def issue(self, issue_id):
        """The record, for a test to change directly."""
        return self.issues[int(str(issue_id).rpartition("-")[2])]

    def add_issue(self, title, *, labels=(), body="", release=None, closed=False, author="maintainer", **details):
        with self.jira.lock:
            self._issues_made += 1
            now, number = self.jira.now(), self._issues_made
            labels = [label.replace(" ", "") for label in labels]  # Jira's labels cannot hold spaces.
            issue = Issue(self, next(self.jira.ids), number, title, body or None, author, now, now, labels, **details)
            self.issues[number] = issue
            issue.versions = [self.milestone(release) or self.add_release(release)] if release else []
            if closed:
                self.close_issue(number)
            return issue.key

    def skip_numbers(self, count):
        """As if that many issues had been filed and deleted."""
        self._issues_made += count

    def close_issue(self, issue_id, reason="completed"):
        issue = self.issue(issue_id)
        issue.closed = issue.updated = self.jira.now()
        issue.status = "Done"
        issue.resolution = {"completed": "Done", "not_planned": "Won't Do"}.get(reason, reason)

    def close_as_duplicate(self, issue_id, original):
        self.close_issue(issue_id, "Duplicate")
        self.add_link(issue_id, "Duplicate", original)

    def reopen_issue(self, issue_id):
        issue = self.issue(issue_id)
        issue.closed, issue.status, issue.resolution = None, "To Do", None

    def transfer(self, issue_id, other):
        """Returns its id in the other project."""
        issue = self.issue(issue_id)
        moved = other.add_issue(issue.title, labels=issue.labels, body=issue.body)
        issue.moved_to = other.issue(moved)
        return moved

    def delete_issue(self, issue_id):
        del self.issues[self.issue(issue_id).number]

    def add_link(self, one, kind, other):
        """One <outward phrase> other. Either may be another project's record."""
        one, other = (end if isinstance(end, Issue) else self.issue(end) for end in (one, other))
        one.links.append((kind, True, other))
        other.links.append((kind, False, one))

    def add_blocker(self, blocker, blocked):
        self.add_link(blocker, "Blocks", blocked)

    def add_relation(self, one, other):
        self.add_link(one, "Relates", other)

    def add_sub_issue(self, parent, child):
        """The parent becomes an epic, unless the child is a sub-task."""
        self.issue(child).parent = self.issue(parent)
        if self.issue(child).type != "Sub-task":
            self.issue(parent).type = "Epic"

    def add_release(self, name, due=None, closed=False, archived=False):
        with self.jira.lock:
            due = date.fromisoformat(due) if isinstance(due, str) else due
            version = Version(next(self.jira.ids), name, due, closed, archived)
            self.milestones[version.id] = version
            return version

    def milestone(self, name):
        return next((version for version in self.milestones.values() if version.title == name), None)

    def set_release(self, issue_id, *names):
        self.place(self.issue(issue_id), [self.milestone(name) or self.add_release(name) for name in names if name])

    def place(self, issue, versions):
        issue.moves += (self.jira.tick(),) * (versions != issue.versions)
        issue.versions, issue.updated = versions, self.jira.now()

    def delete_release(self, name):
        version = self.milestones.pop(self.milestone(name).id)
        for issue in self.issues.values():
            issue.versions = [it for it in issue.versions if it is not version]

    def close_release(self, name):
        self.milestone(name).closed = True

    def set_config(self, text):
        self.properties["milepost.config"] = text.decode() if isinstance(text, bytes) else text

    def comment(self, issue_id, text, author="maintainer", **details):
        with self.jira.lock:
            issue = self.issue(issue_id)
            issue.updated = now = self.jira.tick()
            issue.comments.append(Comment(next(self.jira.ids), issue, author, text, now, now, author, **details))
            return issue.comments[-1].id

    def attach(self, issue_id, name, author="maintainer", content=b""):
        issue = self.issue(issue_id)
        issue.updated = self.jira.now()
        issue.attachments.append(Attachment(next(self.jira.ids), name, author, content, issue.updated))
        return issue.attachments[-1]

    def all_comments(self):
        return sorted((c for issue in list(self.issues.values()) for c in issue.comments), key=lambda c: c.id)

    def edit_comment(self, comment_id, text, editor=None):
        comment = next(comment for comment in self.all_comments() if comment.id == comment_id)
        comment.body, comment.editor = text, editor or comment.author
        comment.updated = comment.issue.updated = self.jira.tick()

    def releases(self):
        return {version.title: version.due for version in list(self.milestones.values())}

    def assignment(self):
        """An issue in several versions shows them all, so that a forgotten removal cannot pass."""
        issues = [issue for issue in list(self.issues.values()) if issue.versions]
        return {issue.key: ", ".join(version.title for version in issue.versions) for issue in issues}

    def planning_issues(self):
        issues = list(self.issues.values())
        return [it.key for it in issues if it.title == "Release plan" and not it.closed and it.author == BOT]

    def bot_comments(self, issue_id):
        return [comment.body for comment in self.issue(issue_id).comments if comment.author == BOT]

    def damage_state(self):
        """Cuts the state off half way."""
        for value in self._plan_comment().issue.properties.values():
            value["data"] = value["data"][: len(value["data"]) // 2]

    def delete_plan_comment(self):
        comment = self._plan_comment()
        comment.issue.comments.remove(comment)

    def _plan_comment(self):
        return next(c for c in self.all_comments() if c.author == BOT and "#milepost-plan-" in c.body)
