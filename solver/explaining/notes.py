"""What a reader should know about the backlog's own oddities, and about dates that are missed, in a few sentences."""

from collections import defaultdict
from collections.abc import Iterator

from ..model.facts import TOLERANCE, Facts, reachable
from ..model.resources import Resource
from ..model.results import Plan
from ..wording.sentence import Sentence, Size
from .layout import Layout

_CYCLES_NAMED = 5
_LATE_EXPLAINED = 3


def notes_on(layout: Layout, plan: Plan) -> Iterator[Sentence]:
    facts = layout.facts
    yield from _late(layout, plan)
    yield from _overfilled(facts, plan)
    if rushed := [issue for issue in facts.backlog.issues if issue.rushed and issue.current != issue.pin]:
        yield Sentence("note_rushed", keys=[issue.id for issue in rushed], release=rushed[0].pin)
    yield from _cycles(facts)
    yield from _oversized(facts)
    if waiting := [
        key
        for key, it in facts.issues.items()
        if it.waiting and not (it.exclude or it.on_hold) and layout.place.get(key) != 0
    ]:
        yield Sentence("note_waiting", keys=waiting)
    if facts.expected is not None and facts.issues and abs(len(plan.releases) - facts.expected) > 0.5:
        yield Sentence("note_count", expected=facts.expected, count=len(plan.releases))


def _overfilled(facts: Facts, plan: Plan) -> Iterator[Sentence]:
    chosen = [[key for key in release.issues if not facts.issues[key].rushed] for release in plan.releases]
    for resource in facts.resources:
        overs = {
            release.name: Size(over)
            for index, release in enumerate(plan.releases)
            if (over := resource.of(chosen[index]) - resource.window(index)[1]) > TOLERANCE and not release.overdue
        }
        if overs:
            yield Sentence("note_overfilled", releases=list(overs), sizes=list(overs.values()), what=resource.adjective)
        if (over := resource.of(plan.ranking) - resource.budget) > TOLERANCE:
            yield Sentence("note_over_budget", size=Size(over), what=resource.adjective)


def _cycles(facts: Facts) -> Iterator[Sentence]:
    yield from (Sentence("note_cycle", keys=cycle) for cycle in facts.cycles[:_CYCLES_NAMED])
    if rest := [key for cycle in facts.cycles[_CYCLES_NAMED:] for key in cycle]:
        yield Sentence("note_more_cycles", keys=rest)


def _oversized(facts: Facts) -> Iterator[Sentence]:
    by_team: dict[Resource | None, list[str]] = defaultdict(list)
    for key, lacking in facts.oversized.items():
        if not (facts.issues[key].exclude or facts.issues[key].on_hold):
            by_team[lacking if lacking.kind == "team" else None].append(key)
    for team, keys in by_team.items():
        held_up = len(reachable(keys, facts.blocked)) - len(keys)
        also = Sentence("note_held_up", count=held_up, keys=keys) if held_up else ""
        size = Sentence("why_oversized_team", team=team.name) if team else Sentence("why_oversized")
        yield Sentence("note_oversized", keys=keys, size=size, also=also, what=team.adjective if team else "")


def _late(layout: Layout, plan: Plan) -> Iterator[Sentence]:
    facts, today = layout.facts, layout.facts.backlog.today
    dues = sorted((due, key) for key in plan.late if (due := facts.issues[key].due))
    coming = [(due, key) for due, key in dues if not (today and due < today)]
    for due, key in coming[:_LATE_EXPLAINED]:
        yield Sentence("note_late", key=key, due=due, remedy=_to_be_in_time(layout, key))
    if more := [key for _, key in coming[_LATE_EXPLAINED:]]:
        yield Sentence("note_also_late", keys=more)
    if past := [key for _, key in dues[: len(dues) - len(coming)]]:
        yield Sentence("note_past_due", keys=past)


def _to_be_in_time(layout: Layout, key: str) -> Sentence:
    facts = layout.facts
    in_time = [k for k in range(len(layout.releases) + 1) if k not in facts.frozen and not facts.is_late(key, k)]
    if not in_time:
        return Sentence("late_no_release")
    last, needs = (
        in_time[-1],
        [it for it in reachable([key], facts.blockers) if layout.place.get(it, 1e9) > in_time[-1]],
    )
    for other in needs:
        if all(barring := [layout.barring(other, [index]) for index in in_time]):
            lift = barring[-1][0].sentence(facts.issues[other], "lift_")
            return (
                Sentence("late_rule", remedy=lift)
                if other == key
                else Sentence("late_blocker", blocker=other, remedy=lift)
            )
    residents = layout.releases[last] if last < len(layout.releases) else ()
    dated = (
        it
        for it in facts.issues
        if facts.issues[it].due and it in layout.place and not facts.is_late(it, layout.place[it])
    )
    bound = facts.held_by_pins | reachable(dated, facts.blockers).keys()
    staying = [it for it in residents if it in bound or facts.issues[it].started]
    for resource in facts.resources:
        if (size := resource.of([*staying, *needs])) > resource.window(last)[1] + TOLERANCE:
            return Sentence("late_size", release=layout.names[last], what=resource.adjective, size=Size(size))
    return Sentence("late_crowded", release=layout.names[last])
