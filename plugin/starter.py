"""The config that `milepost init` writes: what was found, in comments, and the few keys worth setting."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from textwrap import wrap

from ..adapters.config import ESTIMATES
from ..adapters.reading import Reading
from ..solver.model.prepare import prepare
from ..solver.wording import amount
from .render.words import clip, count, listed

_EXAMPLES = 3
_WIDTH = 100


def starter_config(reading: Reading) -> str:
    """Saving it changes no plan. What history teaches stays in comments, so that it goes on being learned."""
    parts = [_opening(reading), _releases(reading), _stakeholders(reading), _meanings(reading), _scope(reading)]
    return "\n\n".join("\n".join(lines) for part in parts if (lines := list(part))) + "\n"


def _opening(reading: Reading) -> Iterator[str]:
    total = len(reading.backlog.issues)
    given = {name: sum(name in origins for origins in reading.origins.values()) for name in ESTIMATES}
    found = listed([f"{name} for {number:,}" for name, number in given.items() if number]) or "no estimates"
    yield from _comment(
        f"Milepost's config. Of {count(total, 'issue')} to plan, it already reads {found}. "
        "Every key is optional: remove the # before those that you want."
    )
    yield "version: 1"


def _releases(reading: Reading) -> Iterator[str]:
    backlog = prepare(reading.backlog)
    capacity = backlog.release.cost[1] if backlog.release.cost else None
    is_shown = bool(capacity) and reading.private.isdisjoint(("cost", "time"))
    basis = "Your releases suggest this" if reading.backlog.release.cost else "This is about ten typical issues"
    yield from _comment(f"The most {reading.unit} that one release holds." + f" {basis}." * is_shown)
    yield f"# capacity: {amount(capacity if capacity and is_shown else 30)}"
    days = backlog.calendar.cadence_days if backlog.calendar else None
    yield from _comment("The time between releases, which dates the later ones." + " So far it is this." * bool(days))
    yield f"# cadence: {_period(days or 14)}"
    if names := [release.name for release in backlog.releases]:
        others = f" Not releases: {_names(reading.buckets)}." if reading.buckets else ""
        yield from _comment(f"The coming releases, in order.{others}")
        yield f"# release_names: {_list(names[:10])}"
    yield from _comment("What the recommended plan leans to: balance, value, urgency, bugs, demand, themes and others.")
    yield "# prefer: balance"


def _stakeholders(reading: Reading) -> Iterator[str]:
    people = {person.name: person.weight for person in reading.backlog.stakeholders}
    yield from _comment("Whose scores count, and how much. Score an issue for one with a label such as value:sales:9.")
    lines = ["stakeholders:", *(f"  {_key(name)}: {it:g}" for name, it in (people or {"sales": 8, "ops": 3}).items())]
    yield from lines if people else (f"# {line}" for line in lines)


def _meanings(reading: Reading) -> Iterator[str]:
    sections = (
        (
            "labels",
            reading.unread_labels,
            "{value: 5}",
            "cost, risk, value or urgency, or for urgent, on_hold or blocked",
        ),
        ("fields", reading.unread_fields, "ignore", "cost, time, risk, value, urgency or priority"),
        ("links", reading.unread_links, "ignore", "blocks, blocked_by, with, before or after"),
    )
    for key, names, example, choices in sections:
        if names:
            yield from _comment(f"These {key} do not affect the plan yet. Each can stand for {choices}.")
            yield f"# {key}:"
            yield from (f"#   {_key(name)}: {example}" for name in islice(names, _EXAMPLES))


def _scope(reading: Reading) -> Iterator[str]:
    if reading.buckets:
        yield from _comment("Open issues to leave out of every plan.")
        yield from ("# scope:", f"#   exclude_milestones: {_list(reading.buckets[:1])}")


def _comment(text: str) -> list[str]:
    return wrap(text, _WIDTH, initial_indent="## ", subsequent_indent="## ")


def _names(names: Iterable[str]) -> str:
    return listed([_string(clip(name, 40))[1:-1] for name in names], 5)


def _period(days: int) -> str:
    return count(days // 7, "week") if days % 7 == 0 else "1 month" if days == 30 else count(days, "day")


def _list(names: Iterable[str]) -> str:
    return f"[{', '.join(map(_string, names))}]"


def _key(name: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z][\w-]*( [\w-]+)*", name, re.ASCII)
    return (
        name if is_plain and name.lower() not in ("yes", "no", "on", "off", "true", "false", "null") else _string(name)
    )


def _string(text: str) -> str:
    """In YAML's double quotes, with every character escaped that could end the line."""
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(char if char.isprintable() else f"\\U{ord(char):08x}" for char in quoted)
