"""Half a year of a team that finishes work unevenly, files issues, misses a date and renames a release.

The bot is in auto mode and releases come every four weeks. Each week has two turns: one after the work, when only
progress has been made, and one after the news. The team states either values or only priorities and triage labels.
"""

import random
from dataclasses import dataclass
from datetime import date, timedelta

from milepost.plugin.bot.loading import load_project
from milepost.plugin.bot.project import Project
from milepost.solver.model.results import Move
from tests.days import MORNING, TODAY
from tests.plugin.bot.rig import Team

CONFIG = "cadence: 4 weeks\nmax_releases: 3\nbot: {mode: auto, max_moves: 40}\n"
WEEKS = 26
CADENCE, PACE = 28, 6
"""Days, and points finished in an average week."""
MISSED, RENAMED_IN, SHIFTED_IN = 1, 10, 18
"""Which release misses its date, and the weeks of two other events."""

_AREAS = ("cart", "search", "checkout", "invoices", "login", "export", "reviews", "shipping")
_WORK = ("Fix the", "Speed up the", "Redesign the", "Translate the", "Add filters to the")
_PRIORITIES = (["P3"], [], [], ["P2"], ["P1"])


@dataclass(frozen=True)
class Turn:
    week: int
    brought_news: bool
    before: Project
    """As the last turn left it, and so with that turn's day."""
    met: dict[str, str]
    """Where the open issues were when this turn began."""
    after: Project
    moves: list[Move]
    dashboard: str
    edits: int
    posts: int
    dates: dict[str, date | None]
    """What people have set or asked for, by the release's id."""


class HalfYear:
    def __init__(self, server, seed, weeks=WEEKS, states_values=True):
        self._states_values = states_values
        self.server, self.rng, self.weeks = server, random.Random(seed), weeks
        self.sizes, self.dates, self.shipped, self._effort = {}, {}, 0, 0
        self.team = Team(server.project, (), CONFIG)
        self._past()
        for number in range(2):
            release = server.add_release(f"1.{number}", TODAY + timedelta(days=CADENCE * (number + 1) - 3))
            self.dates[release] = release.due
        for _ in range(22):
            server.issue(self._file()).created = MORNING - timedelta(days=self.rng.randint(1, 120))
        self.team.wait_until(TODAY)
        self.team.turn()
        self.pinned = max(self.sizes, key=lambda key: server.issue(key).number)
        self.team.say(f"pin {self.pinned} to 1.2", "apply")
        self._project = self._load()

    def __iter__(self):
        for week in range(1, self.weeks + 1):
            self.team.wait_until(TODAY + timedelta(weeks=week) - timedelta(days=3))
            self._work()
            yield self._turn(week, brought_news=False)
            self.team.wait_until(TODAY + timedelta(weeks=week))
            self._news(week)
            yield self._turn(week, brought_news=True)

    def _past(self):
        """Two releases, at the pace that the team goes on with."""
        if not self._states_values:
            self.server.add_issue("Bring the shop back up", labels=["P0", "wontfix"], closed=True)
        for number in range(2):
            end = MORNING - timedelta(days=CADENCE * (1 - number) + 3)
            release = self.server.add_release(f"0.{8 + number}", end.date(), closed=True)
            release.closed = end if hasattr(release, "created") else True
            for step in range(8):
                issue = self.server.issue(key := self._file(release=release.title, closed=True))
                issue.closed = issue.updated = end - timedelta(days=3.5 * step)
                issue.created = issue.closed - timedelta(days=self.rng.choice([10, 40, 60, 90]))
                del self.sizes[key]

    def _file(self, triage=None, **details):
        rng = self.rng
        size, worth = rng.choice([1, 2, 3, 3, 5, 5]), rng.randint(1, 9)
        labels = [f"value:{worth}", f"urgency:{worth}"] if self._states_values else _PRIORITIES[worth // 2]
        labels = [*([triage] if triage else labels), *([f"cost:{size}"] if rng.random() < 0.75 else [])]
        key = self.server.add_issue(f"{rng.choice(_WORK)} {rng.choice(_AREAS)}", labels=labels, **details)
        self.sizes[key] = size
        return key

    def _work(self):
        """The soonest release's work, then whatever turns up. Most of the team is away for the missed release."""
        self._effort += PACE * self.rng.uniform(0.3, 1.7) * (0.15 if self.shipped == MISSED else 1)
        backlog = self._project.backlog
        planned = [issue for issue in backlog.issues if issue.current == backlog.releases[0].name]
        for issue in sorted(planned, key=lambda it: -it.urgency):
            if self.sizes[issue.id] > self._effort:
                return
            self._effort -= self.sizes[issue.id]
            self.server.close_issue(issue.id)
        while self._effort > 0:
            self._effort -= self.sizes[key := self._file()]
            self.server.close_issue(key)

    def _news(self, week):
        server = self.server
        for _ in range(self.rng.choice([0, 1, 2, 2, 3, 4])):
            self._file()
        if not self._states_values:
            self._triage(week)
        releases = sorted((it for it in server.milestones.values() if not it.closed), key=lambda it: it.due)
        first, days_over = releases[0], (server.today() - releases[0].due).days
        if days_over > 0 and (self.shipped != MISSED or days_over > 14):
            server.close_release(first.title)
            self.shipped += 1
        elif 7 < days_over <= 14 and any(it.current == first.title for it in self._load().backlog.issues):
            self.team.write("roll over")
        if week == RENAMED_IN:
            server.milestone("1.2").title = "Spring sale"
        if week == SHIFTED_IN:
            self.team.write(f"shift {first.title} by 1 week")
            self.dates |= {release: release.due + timedelta(weeks=1) for release in releases}

    def _triage(self, week):
        """Something breaks, a report lacks its details, and somebody asks after an old issue."""
        if week % 3 == 0:
            self._file("regression", type="Bug")
        if week % 5 == 0:
            self._file("needs-info")
        self.server.comment(self.rng.choice(self._project.backlog.issues).id, "Any news?", "stranger")

    def _turn(self, week, brought_news):
        server, before = self.server, self._project
        met = {key: name for key, name in server.assignment().items() if not server.issue(key).closed}
        comments = {it.id: (it.body, it.updated) for it in server.all_comments()}
        journal = self.team.state.journal
        server.exchanges.clear()
        assert self.team.turn().problem is None
        now = {it.id: (it.body, it.updated) for it in server.all_comments()}
        edits = sum(now[key] != it for key, it in comments.items())
        latest, self._project = self.team.state.journal, self._load()
        moves = latest.moves() if (latest.after, latest.before) != (journal.after, journal.before) else []
        moves = [move.model_copy(update={"cause": latest.causes.get(move.issue)}) for move in moves]
        dates = {str(getattr(it, "number", None) or it.id): due for it, due in self.dates.items()}
        posts = len(now) - len(comments)
        return Turn(week, brought_news, before, met, self._project, moves, self.team.dashboard, edits, posts, dates)

    def _load(self):
        return load_project(self.server.tracker(clock=self.server.today))
