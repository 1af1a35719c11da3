"""A tracker's backlog together with everything that steers its plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial

from ...adapters.config import Config
from ...adapters.reading import Reading
from ...adapters.reading.assembly import read_backlog
from ...adapters.reading.result import Scale
from ...adapters.tickets import Snapshot
from ...solver import Backlog, InputError, Settings
from ...solver.model.prepare import prepare
from ...solver.model.results import Move
from ..render.catalogue import Catalogue
from ..render.view import View
from .apply.journal import arrived, placed_after
from .commands.names import coming_releases
from .state.facts import with_facts
from .state.holding import Seal, as_applied, no_seal, read_as_applied
from .state.ownership import as_seen, open_issues, placed_by_hand, still_placed
from .state.packing import digest
from .state.releases import kept_order, now_known, without_releases
from .state.rules import Rule, configured, settings_of
from .state.schema import NOWHERE, Applied, Journal, KnownRelease, State, with_notices
from .state.scope import out_of_scope
from .state.timing import after_moves, timed

MOVED_BY_HAND, _GONE = "moved by hand since", "no longer a coming release"
MOST_DORMANT_RULES = 200
"""Rules that are kept on issues and releases that are closed or out of sight, in case they come back."""


@dataclass(frozen=True)
class Overrides:
    """What the command line adds."""

    settings: Settings = field(default_factory=Settings)
    previous: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Project:
    snapshot: Snapshot
    config: Config
    overrides: Overrides
    reading: Reading
    memory: State
    """What the state says of the project, brought up to date. Its rules are the dormant ones."""
    rules: tuple[Rule, ...]
    seal: Seal = no_seal
    shown: Mapping[str, str] | None = None
    """The plan that people last saw leading, applied or not, in its order."""
    shown_aims: str = ""

    @classmethod
    def of(
        cls, snapshot: Snapshot, config: Config, overrides: Overrides, state: State, seal: Seal = no_seal
    ) -> "Project":
        if (journal := state.journal) and journal.is_pending:
            state = _moved(state, journal, arrived(journal, snapshot))
        placed = still_placed(state.placed, snapshot, {release.name for release in state.releases}, state.seen)
        seen = as_seen(snapshot)
        by_bot = {key: name for key, name in placed.items() if name and key in seen}
        told, overtaken = with_facts(snapshot, config, state.rules)
        in_force = configured(config, state.rules)
        has_capacity = bool(overrides.settings.capacity) or any(rule.kind == "capacity" for rule in state.rules)
        read = partial(_read_in_order, told, in_force, by_bot, state.releases)
        reading, applied, news = read_as_applied(read, in_force, state.applied, seal, has_capacity)
        reading = reading.afresh() if overrides.settings.fresh else reading
        past = {it.name for it in snapshot.milestones} - {it.name for it in reading.backlog.releases}

        def is_dormant(rule: Rule) -> bool:
            is_over = rule.subject in past if rule.is_on_release else rule.kind == "postpone" and rule.value in past
            return is_over or ((rule.is_on_issue or rule.is_fact) and rule.subject not in seen)

        memory = State(
            rules=tuple(filter(is_dormant, state.rules))[-MOST_DORMANT_RULES:],
            placed=placed,
            seen=seen,
            releases=now_known(state.releases, reading.backlog.releases, snapshot),
            applied=applied,
            notices=with_notices(state.notices, news, snapshot.today),
        )
        rules = tuple(rule for rule in state.rules if not is_dormant(rule) and rule not in overtaken)
        by_hand, planned = placed_by_hand(reading.backlog, placed, snapshot), {it.id for it in reading.backlog.issues}
        # Once an issue has left the place where a rule found it, a person's putting it back there is a new word.
        rules = tuple(
            it.model_copy(update={"found": None})
            if it.is_on_issue and it.subject in planned and it.found != by_hand.get(it.subject)
            else it
            for it in rules
        )
        shown = (state.offers.leading.issues, state.offers.aims) if state.offers else (None, "")
        return cls(snapshot, config, overrides, reading, memory, rules, seal, *shown)

    def kept_in(self, state: State) -> State:
        """The state, with all that is to be remembered of the project."""
        fields = {name: getattr(self.memory, name) for name in ("placed", "seen", "releases", "applied", "notices")}
        return state.but(rules=(*self.memory.rules, *self.rules), **fields)

    @property
    def placed(self) -> dict[str, str]:
        return self.memory.placed

    @property
    def applied_scope(self) -> Mapping[str, str] | None:
        """Each issue, finished or not, that was in a coming release just after the last apply. None before any."""
        return self.memory.applied and self.memory.applied.scope

    @property
    def applied_on(self) -> date | None:
        return self.memory.applied and self.memory.applied.on

    @property
    def backlog(self) -> Backlog:
        return self.reading.backlog

    def view(self, detail: int) -> View:
        """A comment stays up for days, so its forecast is the standing one."""
        view = View.of(self.reading.under(self.settings))
        return replace(view, detail=detail, forecaster=view.forecaster and view.forecaster.standing())

    def catalogue(self, detail: int) -> Catalogue:
        """With the rules in force on its issues, where they fit."""
        try:
            return Catalogue(prepare(self.backlog, self.settings), self.view(detail))
        except InputError:
            return Catalogue(self.backlog, self.view(detail))

    def steered(self, rules: Iterable[Rule]) -> "Project":
        """The project under other rules. It is read again if they change how it is read."""
        steered = replace(self, rules=tuple(rules))
        return steered if steered._read_by == self._read_by else self.seeing(self.snapshot, steered.rules)

    def seeing(self, snapshot: Snapshot, rules: Iterable[Rule]) -> "Project":
        """The project read again, as after a write to an issue."""
        state = replace(self, rules=tuple(rules)).kept_in(State())
        return Project.of(snapshot, self.config, self.overrides, state, self.seal)._with_shown_of(self)

    def showing(self, plan: Mapping[str, str] | None) -> "Project":
        """Once people have been told of a plan for the present aims."""
        return replace(self, shown=plan, shown_aims=self.aims)

    def _with_shown_of(self, other: "Project") -> "Project":
        return replace(self, shown=other.shown, shown_aims=other.shown_aims)

    @property
    def aims(self) -> str:
        weights = {person.name: person.weight for person in self.backlog.stakeholders} | self.settings.weights
        return digest(self.settings.prefer or "balance", sorted(it for it in weights.items() if it[1] != 1))

    @property
    def has_new_aims(self) -> bool:
        return self.shown_aims not in ("", self.aims)

    @cached_property
    def previous(self) -> Mapping[str, str] | None:
        """Places that count as applied beside the coming releases: the bot's, in a release that has since shipped."""
        shipped = {milestone.name for milestone in self.snapshot.milestones if milestone.closed}
        unplaced = (issue.id for issue in self.backlog.issues if not issue.current)
        left_over = {key: self.placed[key] for key in unplaced if self.placed.get(key) in shipped}
        return {**left_over, **(self.overrides.previous or {})} or None

    @property
    def anchor(self) -> Mapping[str, str] | None:
        """What the next plan stays close to, unless the command line asks for another start."""
        return None if self.settings.fresh or self.overrides.previous else self.shown

    @property
    def _read_by(self) -> object:
        return configured(self.config, self.rules), [rule for rule in self.rules if rule.is_fact]

    def after(self, journal: Journal, snapshot: Snapshot) -> "Project":
        """The project once the journal's moves are made. Rules on those issues take their new places for granted."""
        moves = journal.moves()
        state = _moved(self.kept_in(State()), journal, moves)
        state = without_releases(state, journal.releases if journal.is_undo else ())
        state = state.but(rules=tuple(after_moves(rule, journal) for rule in state.rules))
        project = Project.of(snapshot, self.config, self.overrides, state, self.seal)._with_shown_of(self)
        # One that is elsewhere was moved again by a person, while the apply was cut short.
        moved = {it.issue for it in moves if project.by_hand.get(it.issue) in (None, it.target or NOWHERE)}
        return project.steered(project.stamped(rule) if rule.subject in moved else rule for rule in project.rules)

    def remembering(self, **changes: object) -> "Project":
        return replace(self, memory=self.memory.but(**changes))

    @property
    def leaning(self) -> Rule | None:
        """The weights that an applied alternative has left in force."""
        return next((rule for rule in self.rules if rule.kind == "applied"), None)

    def leaning_to(self, leaning: Rule | None) -> "Project":
        if (leaning and leaning.value) == (self.leaning and self.leaning.value):
            return self
        return self.steered([*(rule for rule in self.rules if rule.kind != "applied"), *filter(None, [leaning])])

    def as_applied(self, by_a_person: bool) -> Applied:
        config = configured(self.config, self.rules)
        return as_applied(self.reading, config, self.memory.applied, by_a_person, self.seal)

    def stamped(self, rule: Rule) -> Rule:
        """The rule as the later word on its issue, whatever people have done with that so far."""
        return rule.model_copy(update={"found": self.by_hand.get(rule.subject)}) if rule.is_on_issue else rule

    @cached_property
    def by_hand(self) -> dict[str, str]:
        return placed_by_hand(self.backlog, self.placed, self.snapshot)

    @cached_property
    def taken_out(self) -> list[str]:
        """Issues that stay out of the plan because a person took them out of their release."""
        ruled = {rule.subject for rule in self.rules if rule.is_on_issue and not self.lapse(rule)}
        keys = [key for key, place in self.by_hand.items() if place == NOWHERE and key not in ruled]
        return [] if self.overrides.settings.fresh else keys

    @cached_property
    def settings(self) -> Settings:
        """The config's, then people's edits and commands, then the command line's."""
        in_force = [rule for rule in self.rules if not self.lapse(rule)]
        left_out = [*self.taken_out, *out_of_scope(in_force, self.snapshot, self.backlog)]
        edits = Settings(scope=dict.fromkeys(left_out, "exclude"))
        in_force = [
            it.model_copy(update={"issues": tuple(filter(self._issues.__contains__, it.issues))}) for it in in_force
        ]
        commands = timed(settings_of(in_force), in_force, self.by_hand, self.coming)
        settings = self.config.settings().then(edits).then(commands).then(self.overrides.settings)
        return settings.model_copy(update={"applied": settings.applied or "balance"})

    def lapse(self, rule: Rule) -> str:
        """Why the rule is not in force, or nothing if it is."""
        if rule.kind == "weight" and all(person.name != rule.subject for person in self.backlog.stakeholders):
            return "no longer a stakeholder"
        if rule.kind == "team capacity" and all(team.name != rule.subject for team in self.backlog.teams):
            return "no longer a team"
        if not rule.is_on_issue:
            return _GONE if rule.is_on_release and rule.subject not in self.releases else ""
        if rule.subject not in self._issues:
            return "no longer among the planned issues"
        place = self.by_hand.get(rule.subject)
        agrees = place == {"pin": rule.value, "exclude": NOWHERE}.get(rule.kind) or (rule.kind == "require" and place)
        if place not in (None, rule.found) and not agrees:
            return MOVED_BY_HAND
        rolling = self._rolling.get(rule.value) if rule.kind == "pin" else None
        if rolling is not None and rule in self.rules[:rolling]:
            return "rolled over since"
        return _GONE if rule.kind in ("pin", "postpone") and rule.value not in self.releases else ""

    @cached_property
    def releases(self) -> frozenset[str]:
        return frozenset(self.coming)

    @cached_property
    def _rolling(self) -> dict[object, int]:
        return {rule.subject: place for place, rule in enumerate(self.rules) if rule.kind == "roll over"}

    @cached_property
    def coming(self) -> list[str]:
        return coming_releases(self.backlog)

    @cached_property
    def _issues(self) -> frozenset[str]:
        return frozenset(issue.id for issue in self.backlog.issues)


def _read_in_order(
    snapshot: Snapshot, config: Config, by_bot: Mapping[str, str], known: Sequence[KnownRelease], scale: Scale | None
) -> Reading:
    """A renamed release is still a release, in the same place, whatever its new name suggests."""

    def read(names: Iterable[str]) -> Reading:
        named = config.model_copy(update={"release_names": tuple(dict.fromkeys(names))})
        return read_backlog(snapshot, named, placed_by_bot=by_bot, scale=scale)

    renames = {release.first_name.casefold(): release.name for release in known if release.first_name}
    taken = {milestone.name.casefold() for milestone in snapshot.milestones}
    listed = [name if name.casefold() in taken else renames.get(name.casefold(), name) for name in config.release_names]
    busy = {name for names in open_issues(snapshot).values() for name in names}
    past = {it.name for it in snapshot.milestones if it.due and snapshot.today and it.due < snapshot.today} - busy
    renamed = [it.name for it in known if it.first_name and not it.closed and it.name not in past]
    reading = read([*listed, *renamed])
    coming = reading.backlog.releases
    order = kept_order(known, coming) if renamed else None
    return reading if order in (None, [release.name for release in coming]) else read(order or ())


def _moved(state: State, journal: Journal, moves: Sequence[Move]) -> State:
    keys = {move.issue for move in moves}
    seen = {key: place for key, place in state.seen.items() if key not in keys}
    return state.but(placed=placed_after(state.placed, journal, moves), seen=seen)
