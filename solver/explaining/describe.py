"""Turns releases into a plan that people can read. Everything here is computed afresh from the backlog."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from ..model.backlog import MAX_RELEASES, Issue
from ..model.days import is_overdue
from ..model.facts import Facts, score_of
from ..model.prepare import EVERYONE
from ..model.ranks import level_of
from ..model.results import Difference, Load, Measures, Move, Plan, PlannedRelease, Present, Scores, Share
from ..model.scoring import DISCOUNT, Releases, early_value, places, ranking_scores, release_scores, soft_link_counts
from ..model.validity import plan_faults, ranking_faults
from ..wording.sentence import Sentence
from .layout import Layout
from .reasons import why_left_out

if TYPE_CHECKING:
    from ..planning.draft import Draft
    from ..problem.leanings import Leaning

_STARVED = 0.5
"""Of what the plan gives everyone, counting late delivery for less."""


class Describer:
    def __init__(self, facts: Facts, *, keep_order: bool = False) -> None:
        self.facts, self.keep_order = facts, keep_order
        self.names = facts.release_names
        self.place = {name: place for place, name in enumerate(self.names)}
        self.current = {key: issue.current for key, issue in facts.issues.items() if issue.current}

    def offered(self, key: str, leaning: "Leaning", draft: "Draft") -> Plan:
        """A plan from the search, checked by code that shares nothing with it."""
        ranking, releases = [draft.instance.ids[issue] for issue in draft.ranking], draft.releases()
        for fault in *ranking_faults(self.facts, ranking), *plan_faults(self.facts, releases):
            raise RuntimeError(f"The search produced an invalid plan, which is a bug in Milepost: {fault}.")
        plan = self.with_reasons(self.plan(key, leaning.name, ranking, releases))
        change = self.difference(self.current, plan.assignment()) if self.current else None
        return plan.model_copy(update={"leaning": leaning.key, "change": change})

    def layout(self, plan: Plan) -> Layout:
        return Layout(self.facts, [release.issues for release in plan.releases], keep_order=self.keep_order)

    def with_reasons(self, plan: Plan) -> Plan:
        layout = self.layout(plan)
        left_out = (key for key in self._foremost_first if key not in layout.place)
        return plan.model_copy(update={"left_out": {key: why_left_out(layout, key) for key in left_out}})

    @cached_property
    def _foremost_first(self) -> list[str]:
        """By value, or where that is not stated, by priority and the signs of work. What is on hold comes last."""
        facts, issues = self.facts, self.facts.backlog.issues

        def turn(issue: Issue, signs: float) -> tuple[float, ...]:
            if facts.has_values:
                return bool(issue.on_hold), -facts.value[issue.id]
            return (
                bool(issue.on_hold),
                -level_of(issue),
                issue.id not in facts.under_way,
                issue.position or math.inf,
                -signs,
            )

        turns = dict(zip(facts.issues, map(turn, issues, facts.activity), strict=True))
        return sorted(turns, key=turns.__getitem__)

    def plan(self, key: str, name: str, ranking: Sequence[str], releases: Releases) -> Plan:
        facts, place = self.facts, places(releases)
        moves = sum(place.get(issue, -1) != self.place.get(release) for issue, release in self.current.items())
        scores = ranking_scores(facts, ranking) | release_scores(facts, ranking, releases)
        return Plan(
            id=key,
            name=name,
            ranking=tuple(ranking),
            releases=tuple(self._release(index, keys) for index, keys in enumerate(releases)),
            scores=Scores.model_validate(scores | {"early_value": early_value(facts, releases), "moves": moves}),
            measures=self.measures(releases),
            late=tuple(it.id for it in facts.backlog.issues if it.due and facts.is_late(it.id, place.get(it.id))),
            stakeholders=self._shares(releases),
        )

    def review(self, assignment: Mapping[str, str]) -> Present:
        """The assignment's own order is the ranking."""
        facts = self.facts
        known = {key: name for key, name in assignment.items() if key in facts.issues}
        place = {key: self.place[name] for key, name in known.items() if name in self.place}
        releases: list[list[str]] = [[] for _ in range(max(place.values(), default=-1) + 1)]
        for key, index in place.items():
            releases[index].append(key)
        unknown = [
            Sentence("not_open", release=name) for name in dict.fromkeys(known.values()) if name not in self.place
        ]
        plan = self.plan("Now", "Present plan", list(place), releases)
        return Present(plan=plan, breaks=(*unknown, *plan_faults(facts, releases)))

    def present(self) -> Present | None:
        """The team's own plan. It has no ranking, so each release is taken with its most urgent work first."""
        keys = (key for key, name in self.current.items() if name in self.place)
        ranking = sorted(keys, key=lambda key: (self.place[self.current[key]], -self.facts.urgency[key]))
        return self.review({key: self.current[key] for key in ranking}) if ranking else None

    def difference(self, before: Mapping[str, str], after: Mapping[str, str]) -> Difference:
        facts, total = self.facts, self.facts.total_value or 1
        changed = [key for key in facts.issues if before.get(key) != after.get(key)]
        changed.sort(key=lambda key: (self.place.get(after.get(key, ""), MAX_RELEASES), -facts.value[key]))

        def gain(discount: float) -> float:
            def weight(name: str | None) -> float:
                return discount ** self.place[name] if name in self.place else 0

            return sum(facts.value[key] * (weight(after.get(key)) - weight(before.get(key))) for key in changed) / total

        moves = tuple(Move(issue=key, source=before.get(key), target=after.get(key)) for key in changed)
        return Difference(moves=moves, value_change=gain(1), early_value_change=gain(DISCOUNT))

    def _release(self, index: int, keys: Sequence[str]) -> PlannedRelease:
        facts, backlog, due = self.facts, self.facts.backlog, self.facts.places[index].due
        cost, time, *teams = (
            Load(cost=round(it.of(keys), 9), capacity=None if math.isinf(high := it.window(index)[1]) else high)
            for it in facts.resources
        )
        overdue = index in facts.frozen and is_overdue(backlog.releases[index], backlog)
        theme, count = (Counter(facts.issues[key].theme for key in keys).most_common(1) or [(None, 0)])[0]
        return PlannedRelease(
            name=self.names[index],
            due=due,
            issues=tuple(keys),
            cost=cost.cost,
            time=time.cost if facts.has_time else None,
            capacity=cost.capacity,
            time_capacity=time.capacity,
            teams={team.name: load for team, load in zip(backlog.teams, teams, strict=True)},
            frozen=index in facts.frozen and not overdue,
            overdue=overdue,
            theme=theme if 2 * count > len(keys) > 1 else None,
        )

    @cached_property
    def _first(self) -> int:
        """The first release in which plans can really differ: one that is open, and not mostly taken by pins."""
        facts, backlog = self.facts, self.facts.backlog
        pinned = [issue for issue in backlog.issues if issue.pin]

        def share_free(index: int) -> float:
            keys = [issue.id for issue in pinned if issue.pin == self.names[index]]
            limits = ((it, it.window(index)[1], it.window(len(backlog.releases))[1]) for it in facts.resources[:2])
            shares = [(high - it.of(keys)) / usual for it, high, usual in limits if 0 < usual < math.inf]
            return 0 if index in facts.frozen else min(shares, default=1)

        shares = [
            share_free(index) for index in range(min(len(backlog.releases) + 1, backlog.max_releases or MAX_RELEASES))
        ]
        return next((index for index, share in enumerate(shares) if share > 0.4 * max(shares)), 0)

    def measures(self, releases: Releases) -> Measures:
        facts, total, place = self.facts, self.facts.total_value or 1, places(releases)
        first, issues = self._first, facts.backlog.issues
        keys = {key for release in releases[: first + 1] for key in release}
        planned, chosen = sum(facts.value[key] for key in place), [issue for issue in issues if issue.id in keys]
        split, pairs, broken, orders = soft_link_counts(facts, place)
        return Measures(
            value_share=min(1, planned / total),
            first_release=self.names[first] if first else None,
            first_release_share=min(1, math.fsum(facts.value[key] for key in keys) / total),
            value_wait=1 + sum(facts.value[key] * place[key] for key in place) / (planned or 1),
            urgent_first=len(facts.urgent & keys),
            urgent_total=len(facts.urgent),
            risky_first=len(facts.risky & keys),
            risky_total=len(facts.risky),
            pairs_split=split,
            pairs_total=pairs,
            orders_broken=broken,
            orders_total=orders,
            issues_first=len(keys),
            **_tallies(chosen, "first") | {"themes_first": len({it.theme for it in chosen if place[it.id] == first})},
            **_tallies(issues, "total"),
        )

    def _shares(self, releases: Releases) -> tuple[Share, ...]:
        facts, shares = self.facts, []
        usual = early_value(facts, releases) / (facts.total_value or 1)
        for person in facts.backlog.stakeholders:
            wanted = sum(score_of(issue.value, person) for issue in facts.backlog.issues)
            if person.name == EVERYONE or not wanted:
                continue
            gets = [sum(score_of(facts.issues[key].value, person) for key in keys) / wanted for keys in releases]
            early = sum(share * DISCOUNT**place for place, share in enumerate(gets))
            by_release = tuple(min(1, share) for share in accumulate(gets))
            delivered, starved = min(1, sum(gets)), early < _STARVED * usual
            shares.append(Share(name=person.name, by_release=by_release, delivered=delivered, starved=starved))
        return tuple(shares)


def _tallies(issues: Collection[Issue], suffix: str) -> dict[str, Any]:
    """Work with no theme counts as one more, where there are themes."""
    kinds, themes = Counter(issue.kind for issue in issues), {issue.theme for issue in issues}
    tallies = {"bugs": kinds["bug"], "features": kinds["feature"], "demand": sum(issue.demand for issue in issues)}
    tallies["themes"] = 0 if themes == {None} and suffix == "total" else len(themes)
    return {f"{name}_{suffix}": number for name, number in tallies.items()}
