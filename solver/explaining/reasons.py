"""What holds each issue where it is. Every reason is a fact about the plan."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, get_args

from ..model.backlog import MAX_RELEASES, Alarm, Hold, Issue
from ..model.days import is_overdue
from ..model.facts import TOLERANCE
from ..model.ranks import states_amounts
from ..model.results import Reason
from ..wording.sentence import Sentence
from .layout import Layout

_KINDS: dict[str, Any] = {"exclude": "excluded", "pin": "pin", "waiting": "waiting"}
"""The restrictions that have a kind of reason of their own."""


def why_left_out(layout: Layout, key: str) -> Reason:
    return next(_barred(layout, key), None) or next(_crowded_out(layout, key))


def why(layout: Layout, key: str) -> list[Reason]:
    """The main reason first."""
    if key in layout.place:
        reasons = list(_held(layout, key, layout.place[key]))
    else:
        main = why_left_out(layout, key)
        reasons = [_chain(layout, key) if main.kind == "blocked" else main]
    reasons += _signs(layout.facts.issues[key])
    others = [other for other in layout.facts.cycle_of(key) if other != key]
    if others and all(reason.kind != "cycle" for reason in reasons):
        reasons.append(_reason("cycle", "cycle", others, others=others))
    return reasons


def _reason(kind: Any, sentence: str, issues: Sequence[str] = (), /, **values: Any) -> Reason:
    if not values:
        return _plain(kind, sentence)
    return Reason(kind=kind, text=Sentence(f"why_{sentence}", **values), issues=tuple(issues))


@cache
def _plain(kind: Any, sentence: str) -> Reason:
    return Reason(kind=kind, text=Sentence(f"why_{sentence}"))


def _signs(issue: Issue) -> Iterator[Reason]:
    """What speaks for it, besides its numbers."""
    if issue.triage in get_args(Alarm):
        yield _plain("sign", issue.triage)
    if issue.started:
        yield _plain("sign", "started")
    elif issue.has_patch:
        yield _plain("sign", "patch")
    elif issue.mentioned:
        yield _plain("sign", "mentioned")


def _restricted(layout: Layout, key: str, releases: Sequence[int]) -> Iterator[Reason]:
    """The rules that keep it from these releases."""
    for rule in layout.barring(key, releases):
        yield Reason(kind=_KINDS.get(rule.field, "barred"), text=rule.sentence(layout.facts.issues[key], "why_"))
    if frozen := [layout.names[index] for index in releases if index in layout.facts.frozen]:
        yield _reason("barred", "frozen", releases=frozen)


def _barred(layout: Layout, key: str) -> Iterator[Reason]:
    """Rules that keep it out, however much room the releases have."""
    facts = layout.facts
    others = [other for other in facts.cycle_of(key)[:8] if other != key]
    if facts.issues[key].exclude:
        yield _reason("excluded", "exclude")
    if (issue := facts.issues[key]).on_hold:
        hold = Sentence(f"why_{issue.triage if issue.triage in get_args(Hold) else 'paused'}")
        yield _reason("on_hold", "held", hold=hold, mark=issue.on_hold)
    if (lacking := facts.oversized.get(key)) and lacking.kind == "team":
        yield _reason("oversized", "oversized_team", team=lacking.name)
    elif lacking:
        yield _reason("oversized", "oversized_cycle" if others else "oversized")
    if missing := layout.blockers_in(key, None):
        yield _reason("blocked", "blocker_out", missing[:1], blocker=missing[0])
    most = min(facts.backlog.max_releases or MAX_RELEASES, len(layout.releases) + 1)
    if not layout.open_to(key, most):
        yield from _restricted(layout, key, range(layout.after_blockers(key), most))
    for resource, size, left in zip(facts.resources, facts.cycle_size(key), layout.unspent, strict=True):
        if size > left + TOLERANCE:
            is_outdone = layout.gives_little(key, len(layout.releases))
            yield _reason("budget", "budget_better" if is_outdone else "budget_spent", what=resource.adjective)
    if others:
        count = len(facts.cycle_of(key)) - 1
        yield _reason(
            "cycle", "cycle_out" if count <= len(others) else "long_cycle_out", others, others=others, count=count
        )


def _crowded_out(layout: Layout, key: str) -> Iterator[Reason]:
    facts, count = layout.facts, len(layout.releases)
    if layout.keep_order:
        yield _reason("order", "order_out")
    if not facts.is_wanted(key):
        yield _reason("worth", "unwanted")
    allowed = layout.open_to(key, count)
    with_room = layout.with_room(key, allowed)
    roomy = [it for it in with_room if layout.releases[it] or not layout.is_below_minimum([key], it)]
    if roomy and (spoiled := _spoiled(layout, key, roomy[0])):
        yield spoiled
    if facts.expected is not None:
        yield _reason("count", "count_out", count=count)
    if roomy:
        yield _reason("steady", "not_present")
    if count == (facts.backlog.max_releases or MAX_RELEASES):
        if team := layout.full_team(key, allowed):
            yield _reason("full", "team_full", team=team.name, releases="any release")
        if precedence := layout.passed_by(key, count):
            yield _reason("turn", f"after_{precedence}")
        if layout.gives_little(key, count):
            yield _reason("worth", "poor")
        if not with_room:
            yield _reason("full", "all_full_after" if layout.after_blockers(key) else "all_full")
    if layout.is_below_minimum([key], count) or with_room:
        yield _reason("minimum", "own_release")
    yield _reason("full", "not_worth_a_release")


def _held(layout: Layout, key: str, place: int) -> Iterator[Reason]:
    facts, issue = layout.facts, layout.facts.issues[key]
    if place in facts.frozen and issue.current == issue.pin:
        state = "overdue" if is_overdue(facts.backlog.releases[place], facts.backlog) else "frozen"
        yield _reason("pin", "kept", release=layout.names[place], state=state)
    elif issue.rushed:
        yield _reason("sign", "rushed", release=layout.names[place])
    elif issue.pin:
        yield _reason("pin", "pin", issue=issue)
    elif place == 0:
        yield _reason("first", "first")
        yield from _leading(issue)
    elif layout.blockers_in(key, place):
        yield _chain(layout, key)
    else:
        if allowed := layout.open_to(key, place):
            yield from _passed_over(layout, key, place, allowed)
        yield from _restricted(layout, key, range(layout.after_blockers(key), place))


def _leading(issue: Issue) -> Iterator[Reason]:
    """Why an issue comes early though it has no priority, and no work on it has begun."""
    if issue.priority_level is None and not (states_amounts(issue) or issue.started or issue.has_patch):
        if issue.position:
            yield _plain("sign", "high_in_order")
        elif issue.created:
            yield _plain("sign", "recent")


def _passed_over(layout: Layout, key: str, place: int, allowed: Sequence[int]) -> Iterator[Reason]:
    facts, name, cycle = layout.facts, layout.names[place], layout.facts.cycle_of(key)
    roomy, is_at_home = layout.with_room(key, allowed), facts.issues[key].current == name
    rest = [other for other in layout.releases[place] if facts.cycle_of(other) is not cycle]
    if layout.keep_order:
        yield _reason("order", "order")
    if not roomy:
        if precedence := layout.passed_by(key, place):
            yield _reason("turn", f"after_{precedence}")
        names, team = [layout.names[index] for index in allowed], layout.full_team(key, allowed)
        yield (
            _reason("full", "team_full", team=team.name, releases=names)
            if team
            else _reason("full", "full", releases=names)
        )
        if layout.gives_little(key, place):
            yield _reason("worth", "outdone")
    elif spoiled := _spoiled(layout, key, roomy[0]):
        yield spoiled
    elif facts.expected is not None:
        yield _reason("count", "count", count=len(layout.releases))
    elif not rest or layout.is_below_minimum(rest, place):
        yield _reason("minimum", "leaves_short" if rest else "leaves_empty", release=name)
    elif layout.is_below_minimum([*layout.releases[roomy[0]], *cycle], roomy[0]):
        yield _reason("minimum", "alone_short", release=layout.names[roomy[0]])
    elif not (is_at_home or layout.keep_order or len(cycle) > 1):
        yield _reason("worth", "no_gain")
    if is_at_home:
        yield _reason("steady", "present")


def _chain(layout: Layout, key: str) -> Reason:
    """Follows blockers that are no earlier than the issue, down to one that has none."""
    place, chain = layout.place.get(key), [key]
    while nearest := layout.blockers_in(chain[-1], place):
        chain.append(nearest[0])
    if place is None:
        text = Sentence("why_blocker_out", blocker=chain[1])
    else:
        text = Sentence("why_blocker_in", blocker=chain[1], release=layout.names[place])
    if len(chain) > 2:
        text = Sentence("why_chain", nearest=text, start=chain[-1])
    if place is None:
        text = Sentence("why_because", reason=text, because=why_left_out(layout, chain[-1]).text)
    return Reason(kind="blocked", text=text, issues=tuple(chain[1:]))


def _spoiled(layout: Layout, key: str, target: int) -> Reason | None:
    spoiled = layout.spoiled_tie(key, target)
    return _reason("cohesion", spoiled[0], spoiled[1:], other=spoiled[1]) if spoiled else None
