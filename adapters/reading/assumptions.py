"""An applied plan keeps the capacity and the default size that it was made with, so that progress moves nothing.

They are learned again when a release ships, or when they prove far off. Finishing planned work proves nothing.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from statistics import median

from ...solver import Backlog
from ...solver.model.backlog import Amount, Model, Pace
from ...solver.model.defaults import complete
from ..config import Config
from .capacity.words import sized
from .result import Reading, Scale

FAR_OFF = 2
"""A factor. What a release delivers is commonly off by nearly that much with no change of pace."""
_TRIAL = timedelta(weeks=4)
"""For how long a capacity is given the benefit of the doubt. One slow fortnight can halve what is measured."""

Read = Callable[[Scale | None], Reading]
"""Reads the backlog by a given scale, or by its own."""


class Assumptions(Model):
    scale: Scale | None = None
    evident: Scale | None = None
    """What the estimates showed at the time, those of finished work included."""
    capacity: Amount | None = None
    capacity_note: str = ""
    teams: dict[str, Amount] = {}
    """The capacities that were learned."""
    pace: Pace | None = None
    shipped: str | None = None
    """The last release that had."""
    terms: tuple[int | None, int] | None = None
    """The stated cadence and confidence, which a capacity is for."""
    learned_on: date | None = None

    @classmethod
    def of(cls, reading: Reading, config: Config) -> "Assumptions":
        learned = (it for it in reading.backlog.teams if it.name in config.teams and not config.teams[it.name].capacity)
        shipped = reading.last_shipped
        return cls(
            scale=reading.scale,
            evident=reading.evident_scale,
            capacity=_capacity(complete(reading.backlog)) if reading.capacity_note else None,
            capacity_note=reading.capacity_note,
            teams={team.name: team.capacity for team in learned if team.capacity},
            pace=reading.backlog.pace,
            shipped=shipped and (shipped.id or shipped.name),
            terms=(config.cadence, config.confidence),
            learned_on=reading.backlog.today,
        )


def read_holding(read: Read, config: Config, held: Assumptions, has_capacity: bool) -> tuple[Reading, Assumptions, str]:
    """The reading, the assumptions in force from now on, and a sentence if that matters. `has_capacity`: one is set."""
    reading = read(held.scale)
    now = Assumptions.of(reading, config)
    if now.shipped != held.shipped and reading.last_shipped:
        cause = f"Now that {reading.last_shipped.name} has shipped"
    elif now.terms != held.terms:
        cause = "With the new cadence or confidence"
    else:
        cause = _far_off(held, now.evident, reading)
    kept = _kept(reading, held, config)
    if not cause:
        return kept, held if held.capacity else held.model_copy(update=_capacity_of(now)), ""
    fresh = read(None)
    return fresh, Assumptions.of(fresh, config), _news(cause, kept, fresh, has_capacity)


def read_like(read: Read, config: Config, earlier: Backlog, has_capacity: bool) -> Reading:
    """The same for a file. `earlier` is the backlog of a saved plan, which shows what that assumed."""
    size, stated = _default_size(earlier), _stated(earlier)
    note = "Unless you set a capacity, a release holds as much as in the previous plan."
    held = Assumptions(
        scale=Scale(usual=size) if size else None,
        evident=Scale(usual=median(stated.values())) if stated else None,
        capacity=_capacity(earlier),
        capacity_note=note,
        teams={team.name: team.capacity for team in earlier.teams if team.capacity},
        pace=earlier.pace,
        learned_on=earlier.today,
    )
    reading = read(held.scale)
    stated |= _stated(reading.backlog)
    before, shipped = (it.calendar.shipped if it.calendar else () for it in (earlier, reading.backlog))
    if shipped and shipped[-1] not in before:
        cause = f"Now that {shipped[-1]} has shipped"
    else:
        cause = _far_off(held, Scale(usual=median(stated.values())) if stated else None, reading)
    kept = _kept(reading, held, config)
    if not cause:
        return kept
    fresh = read(None)
    return replace(fresh, notes=tuple(filter(None, (_news(cause, kept, fresh, has_capacity), *fresh.notes))))


def _far_off(held: Assumptions, evident: Scale | None, reading: Reading) -> str:
    """Only a capacity that was measured can show that. The default follows the open issues' sizes."""
    if reading.unit == "issues" and not (evident and evident.unit):  # A file's few estimates say nothing of the rest.
        held, evident = held.model_copy(update={"evident": None}), None
    if (held.evident and held.evident.unit) != (evident and evident.unit) or bool(held.evident) != bool(evident):
        return "Now that work is estimated differently"
    pairs = [(held.evident.usual, evident.usual)] if held.evident and evident else []
    today = reading.backlog.today
    if not (held.learned_on and today) or today - held.learned_on >= _TRIAL:
        pace = reading.backlog.pace
        longer = pace.days / held.pace.days if pace and held.pace else 1
        capacities = [(held.capacity, _capacity(reading.backlog) if reading.capacity_note else None)]
        capacities += [(held.teams.get(team.name), team.capacity) for team in reading.backlog.teams]
        pairs += [(old and old * longer, new) for old, new in capacities]
    is_far = any(old and new and max(old / new, new / old) > FAR_OFF for old, new in pairs)
    return "As the plan's assumptions proved far off" if is_far else ""


def _kept(reading: Reading, held: Assumptions, config: Config) -> Reading:
    """What the config or a backlog file states is not an assumption."""
    backlog, notes, note = reading.backlog, reading.notes, reading.capacity_note
    is_unlimited = not any(window and window[1] for window in (backlog.release.cost, backlog.release.time))
    if held.capacity and (note or is_unlimited) and not _is_sum_of_stated_teams(backlog, config):
        least = backlog.release.cost[0] if backlog.release.cost else 0
        release = backlog.release.model_copy(update={"cost": (least, max(least, held.capacity))})
        backlog, note = backlog.model_copy(update={"release": release}), held.capacity_note
        notes = (
            tuple(note if it == reading.capacity_note else it for it in notes)
            if reading.capacity_note
            else (*notes, note)
        )
    learned = {name: it for name, it in held.teams.items() if name in config.teams and not config.teams[name].capacity}
    teams = tuple(it.model_copy(update={"capacity": learned.get(it.name, it.capacity)}) for it in backlog.teams)
    pace = held.pace and held.pace.model_copy(
        update={"capacity": held.pace.capacity and bool(note), "teams": tuple(learned)}
    )
    return replace(
        reading, backlog=backlog.model_copy(update={"teams": teams, "pace": pace}), notes=notes, capacity_note=note
    )


def _is_sum_of_stated_teams(backlog: Backlog, config: Config) -> bool:
    together = sum(team.capacity or 0 for team in backlog.teams)
    return all(team.capacity for team in config.teams.values()) and together == _capacity(backlog)


def _news(cause: str, old: Reading, new: Reading, has_capacity: bool) -> str:
    before, after = complete(old.backlog), complete(new.backlog)
    changes = [("an issue with no estimate counts as", _default_size(before), _default_size(after))]
    changes += [] if has_capacity else [("a release holds", _capacity(before), _capacity(after))]
    changes += [(f"{a.name} takes", a.capacity, b.capacity) for a, b in zip(before.teams, after.teams, strict=True)]
    said = [
        f"{words} {sized(now, new.unit)}, not {sized(was, old.unit)}"
        for words, was, now in changes
        if was and now and (was, old.unit) != (now, new.unit)
    ]
    if said and not new.private.isdisjoint(("cost", "time")):
        return f"{cause}, the capacity and the default size were learned again."
    return f"{cause}, I have learned again: {'; '.join(said)}." if said else ""


def _capacity_of(assumptions: Assumptions) -> dict[str, object]:
    return {"capacity": assumptions.capacity, "capacity_note": assumptions.capacity_note, "pace": assumptions.pace}


def _capacity(backlog: Backlog) -> float | None:
    return backlog.release.cost[1] if backlog.release.cost else None


def _default_size(backlog: Backlog) -> float | None:
    guessed = Counter(
        it.cost for it in backlog.issues if "cost" in it.assumed and (it.time is None or "time" in it.assumed)
    )
    return max(guessed, key=guessed.__getitem__, default=None)


def _stated(backlog: Backlog) -> dict[str, float]:
    return {it.id: it.cost for it in backlog.issues if "cost" in it.model_fields_set and "cost" not in it.assumed}
