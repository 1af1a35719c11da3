"""Gives a backlog its teams and its capacities, and keeps the history that they were learned from."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median

from ....solver import Backlog, Issue, Release, Team, Windows
from ....solver.model.backlog import Pace, team_shares
from ....solver.model.defaults import default_capacity
from ...config import Config
from ...tickets import Snapshot, Ticket
from ..estimates.backlog_numbers import Estimates
from ..notes import Notes
from ..releases.schedule import Schedule
from .history import Past
from .learning import Capacities
from .stated_teams import with_stated_teams
from .teams import Teams

_SUM_OF_TEAMS = "Unless you set a capacity, a release holds as much as its teams together."


class Limits:
    """`backlog` has the issues, releases and calendar, and `finished` the work done in each of those releases."""

    def __init__(
        self,
        backlog: Backlog,
        snapshot: Snapshot,
        config: Config,
        schedule: Schedule,
        estimates: Estimates,
        finished: Mapping[str, Sequence[Ticket]],
    ) -> None:
        self._backlog, self._config, self._estimates, self._finished = backlog, config, estimates, finished
        tickets = {ticket.id: ticket for ticket in snapshot.tickets}
        self._planned = [tickets[issue.id] for issue in backlog.issues]
        self._past = Past(snapshot, backlog.issues, estimates)
        cadence = backlog.calendar.cadence_days if backlog.calendar else None
        finished_on = [
            it.closed_on for it in snapshot.tickets if it.closed_on and it.state == "done" and not it.is_pull_request
        ]
        self._capacities = Capacities(schedule, estimates, cadence, config.confidence, finished_on)
        self.teams = Teams(snapshot, self._planned, config)
        self.forecaster = self._past.forecaster({name: len(done) for name, done in finished.items()})
        self.release_days = self._capacities.days
        beginnings = (config.start, *(it.due or it.closed_on for it in schedule.history()))
        self._last_shipped = max(filter(None, beginnings), default=None)

    def applied(self, notes: Notes) -> tuple[Backlog, str]:
        """The backlog, and the note on where a release's capacity came from."""
        backlog, config = self._with_teams(notes) if self.teams.rules else self._backlog, self._config
        if not backlog.issues or config.capacity or config.time.capacity:
            return self._paced(backlog, has_learned_capacity=False), ""
        learned, basis = self._capacities.of_a_release(self.forecaster, backlog.issues, backlog.releases)
        capacity, is_pace = learned and learned.cost, bool(learned and learned.is_pace)
        # What people have stated for their teams is not to be undercut by a guess at the whole.
        together = sum(team.capacity or 0 for team in backlog.teams)
        is_stated = any(rule.capacity for rule in config.teams.values())
        if is_stated and together > (capacity or default_capacity(backlog.issues)):
            capacity, basis, is_pace = min(together, 1e12), _SUM_OF_TEAMS, False
        notes.add(basis)
        window = (0, max(capacity, config.minimum or 0)) if capacity else None
        return self._paced(backlog.model_copy(update={"release": Windows(cost=window)}), is_pace), basis

    def _paced(self, backlog: Backlog, has_learned_capacity: bool) -> Backlog:
        teams = tuple(it.name for it in backlog.teams if it.capacity and self.teams.rules[it.name].capacity is None)
        if not (self.release_days and (teams or has_learned_capacity)):
            return backlog
        pace = Pace(
            days=self.release_days,
            growth=self._capacities.growth(self.forecaster),
            since=self._last_shipped,
            capacity=has_learned_capacity,
            teams=teams,
        )
        return backlog.model_copy(update={"pace": pace})

    def _with_teams(self, notes: Notes) -> Backlog:
        self.teams.note_faults(self._planned, notes)
        issues = tuple(map(self._assigned, self._backlog.issues, self._planned))
        unstated = [name for name, rule in self.teams.rules.items() if rule.capacity is None]
        learned = {name: self._learned(name, issues, notes) for name in unstated}
        changes = {
            "issues": issues,
            "teams": tuple(Team(name=name, capacity=learned.get(name)) for name in self.teams.rules),
            "releases": tuple(map(self._with_teams_done, self._backlog.releases)),
        }
        return with_stated_teams(self._backlog.model_copy(update=changes), self._config.teams, notes)

    def _assigned(self, issue: Issue, ticket: Ticket) -> Issue:
        parts = self.teams.parts(ticket)
        shares = {team: round(part * issue.cost, 6) for team, part in parts.items()}
        return issue.model_copy(update={"team": shares if len(parts) > 1 else next(iter(parts), None)})

    def _learned(self, team: str, issues: Sequence[Issue], notes: Notes) -> float | None:
        def part(ticket: Ticket) -> float:
            return self.teams.parts(ticket).get(team, 0)

        if not (costs := [shares[team] for shares in map(team_shares, issues) if team in shares]):
            return None
        if learned := self._capacities.learned(self._past.forecaster(part=part), median(costs), part):
            notes.add("Unless you set it, a team's capacity is learned from its own history: {}.", team)
            return learned.cost
        notes.add("Where a team's history shows no capacity, it has no limit unless you set one: {}.", team)
        return None

    def _with_teams_done(self, release: Release) -> Release:
        done: dict[str, float] = defaultdict(float)
        for ticket in self._finished.get(release.name, ()):
            for team, part in self.teams.parts(ticket).items():
                done[team] += part * self._estimates.delivered([ticket]).get("cost", 0)
        return release.model_copy(update={"teams_done": {team: round(cost, 6) for team, cost in done.items() if cost}})
