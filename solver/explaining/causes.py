"""Why a re-plan moves each issue. Every cause is a fact about the two plans."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..model.backlog import MAX_RELEASES
from ..model.facts import TOLERANCE, Facts
from ..model.ranks import level_of
from ..model.restrictions import OUT, RESTRICTIONS
from ..model.results import Cause, Move, Plan

_OUT = MAX_RELEASES + 1
_NAMED = 3


def with_causes(facts: Facts, plan: Plan) -> Plan:
    if plan.change is None:
        return plan
    causes = _Causes(facts, plan.change.moves)
    moves = tuple(move.model_copy(update={"cause": next(causes.of(move), None)}) for move in plan.change.moves)
    return plan.model_copy(update={"change": plan.change.model_copy(update={"moves": moves})})


class _Causes:
    def __init__(self, facts: Facts, moves: Iterable[Move]) -> None:
        self.facts, self.places = facts, {place.name: place for place in facts.places}
        self.moves = {move.issue: move for move in moves}
        self.arrivals: dict[str | None, list[str]] = defaultdict(list)
        self.departures: dict[str | None, list[str]] = defaultdict(list)
        for key in sorted(self.moves, key=lambda key: -facts.value[key] - facts.urgency[key]):
            self.arrivals[self.moves[key].target].append(key)
            self.departures[self.moves[key].source].append(key)
        self.held: dict[str | None, list[str]] = defaultdict(list)
        for key, issue in facts.issues.items():
            self.held[issue.current].append(key)
        self._overloads: dict[str, list[Cause]] = {}

    def of(self, move: Move) -> Iterator[Cause]:
        """The plainest first."""
        facts, key, source = self.facts, move.issue, self.places.get(move.source or "")
        issue = facts.issues[key]
        if move.source and (source is None or (source.number in facts.frozen and source.name in issue.not_in)):
            yield Cause(kind="left_over", release=move.source)
        if issue.rushed and not move.source:
            yield Cause(kind="new")
        if any(rule.applies(issue) and not rule.allows(issue, source or OUT) for rule in RESTRICTIONS):
            yield Cause(kind="rule")
        yield from self._sooner(move) if self._number(move.target) < self._number(move.source) else self._later(move)

    def _sooner(self, move: Move) -> Iterator[Cause]:
        facts, key, was = self.facts, move.issue, self._number(move.source)
        if facts.issues[key].started:
            yield Cause(kind="started")
        if facts.is_late(key, None if was == _OUT else was) and not facts.is_late(key, self._number(move.target)):
            yield Cause(kind="deadline")
        needy = [it for it in facts.blocked.get(key, ()) if self._now(it) < was]
        if needy and (move.source or not facts.is_wanted(key) or any(it not in self.moves for it in needy)):
            yield Cause(kind="unblocks", issues=tuple(needy[:_NAMED]))
        if move.source is None:
            yield Cause(kind="new")
        if outranked := [it for it in self.departures[move.target] if self._outranks(key, it)]:
            yield Cause(kind="outranks", issues=tuple(outranked[:_NAMED]))
        yield Cause(kind="freed", issues=tuple(self.departures[move.target][:_NAMED]))

    def _later(self, move: Move) -> Iterator[Cause]:
        facts, key, was = self.facts, move.issue, self._number(move.source)
        if behind := [it for it in facts.blockers.get(key, ()) if self._now(it) > was]:
            yield Cause(kind="blocked", issues=tuple(behind[:_NAMED]))
        yield from self._overloaded(move.source or "")
        if arrivals := self.arrivals[move.source]:
            yield Cause(kind="room_for", issues=tuple(arrivals[:_NAMED]))

    def _outranks(self, key: str, other: str) -> bool:
        one, another = ((level_of(self.facts.issues[it]), it in self.facts.under_way) for it in (key, other))
        return one > another and self._now(other) > self._now(key)

    def _overloaded(self, release: str) -> list[Cause]:
        if release not in self._overloads:
            self._overloads[release] = [
                Cause(kind="over_full", release=release, team=it.name if it.kind == "team" else None)
                for it in self.facts.resources
                if it.of(self.held[release]) > it.window(self._number(release))[1] + TOLERANCE
            ]
        return self._overloads[release]

    def _now(self, key: str) -> int:
        return self._number(self.moves[key].target if key in self.moves else self.facts.issues[key].current)

    def _number(self, name: str | None) -> int:
        return self.places[name].number if name in self.places else _OUT
