"""Turns releases into a plan that people can read. Everything here is computed afresh from the backlog."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from ..backlog import MAX_RELEASES
from ..facts import Facts, score_of, standouts
from ..naming import release_names
from ..prepare import EVERYONE
from ..results import Difference, Measures, Move, Plan, PlannedRelease, Present, Scores, Share
from ..scoring import DISCOUNT, Releases, early_value, places, ranking_scores, release_scores, soft_link_counts
from ..validity import plan_faults, ranking_faults
from .draft import Draft
from .reasons import Layout

_STARVED = 0.5
"""Of what the plan gives everyone, counting late delivery for less."""


class Describer:
    def __init__(self, facts: Facts, *, keep_order: bool = False) -> None:
        self.facts, self.keep_order = facts, keep_order
        self.calendar = release_names(facts.backlog, MAX_RELEASES)
        self.names = [name for name, _ in self.calendar]
        self.place = {name: place for place, name in enumerate(self.names)}
        self.current = {key: issue.current for key, issue in facts.issues.items() if issue.current}

    def offered(self, key: str, name: str, draft: Draft) -> Plan:
        """A plan from the search, checked by code that shares nothing with it."""
        ranking, releases = [draft.instance.ids[issue] for issue in draft.ranking], draft.releases()
        for fault in *ranking_faults(self.facts, ranking), *plan_faults(self.facts, releases, self.names):
            raise RuntimeError(f"The search produced an invalid plan, which is a bug in Milepost: {fault}.")
        plan = self.plan(key, name, ranking, releases)
        layout = Layout(self.facts, releases, self.names, keep_order=self.keep_order)
        left_out = sorted(
            self.facts.issues.keys() - layout.place.keys(), key=lambda it: (-self.facts.value[it], layout.rank[it])
        )
        return plan.model_copy(
            update={
                "left_out": {issue: layout.why_left_out(issue) for issue in left_out},
                "change": self.difference(self.current, plan.assignment()) if self.current else None,
            }
        )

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
            measures=self._measures(place),
            stakeholders=self._shares(releases),
        )

    def review(self, assignment: Mapping[str, str]) -> Present:
        facts = self.facts
        known = {key: assignment[key] for key in facts.issues if key in assignment}
        place = {key: self.place[name] for key, name in known.items() if name in self.place}
        releases: list[list[str]] = [[] for _ in range(max(place.values(), default=-1) + 1)]
        for key in sorted(place, key=lambda key: -facts.urgency[key]):
            releases[place[key]].append(key)
        unknown = [f"{name} is not an open release" for name in dict.fromkeys(known.values()) if name not in self.place]
        plan = self.plan("Now", "Present plan", [key for keys in releases for key in keys], releases)
        return Present(plan=plan, breaks=(*unknown, *plan_faults(facts, releases, self.names)))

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
        facts, (name, due) = self.facts, self.calendar[index]
        cost_limit, time_limit = (facts.window(index, resource)[1] for resource in ("cost", "time"))
        return PlannedRelease(
            name=name,
            due=due,
            issues=tuple(keys),
            cost=round(facts.use(keys, "cost"), 9),
            time=round(facts.use(keys, "time"), 9) if facts.has_time else None,
            capacity=None if cost_limit == float("inf") else cost_limit,
            time_capacity=None if time_limit == float("inf") else time_limit,
        )

    def _measures(self, place: dict[str, int]) -> Measures:
        facts, total = self.facts, self.facts.total_value or 1
        planned = sum(facts.value[key] for key in place)
        urgent, risky = (
            [place.get(key) == 0 for key, stands_out in zip(facts.issues, standouts(scores), strict=True) if stands_out]
            for scores in (list(facts.urgency.values()), [issue.risk for issue in facts.issues.values()])
        )
        split, pairs, broken, orders = soft_link_counts(facts, place)
        return Measures(
            value_share=min(1, planned / total),
            first_release_share=min(1, sum(facts.value[key] for key in place if place[key] == 0) / total),
            value_wait=1 + sum(facts.value[key] * place[key] for key in place) / (planned or 1),
            urgent_first=sum(urgent),
            urgent_total=len(urgent),
            risky_first=sum(risky),
            risky_total=len(risky),
            pairs_split=split,
            pairs_total=pairs,
            orders_broken=broken,
            orders_total=orders,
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


def present_plan(describer: Describer) -> Present | None:
    return describer.review(describer.current) if describer.current else None
