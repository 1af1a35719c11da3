"""A snapshot of any tracker or export, read as a backlog."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from ...solver import Backlog, Budget, InputError, Issue, Link, Release, Stakeholder
from ...solver.model.backlog import MAX_ISSUES
from ...solver.model.errors import did_you_mean
from ..cells import fold
from ..config import Config
from ..dates import edge_named
from ..statuses import Statuses, with_stated_statuses
from ..tickets import Milestone, Snapshot, is_open
from .activity import Activity
from .capacity.limits import Limits
from .categories import Categories
from .config_overlay import with_limits
from .estimates.backlog_numbers import Estimates
from .estimates.conventions import Tier, Vocabulary
from .estimates.formulas import with_worked_out_value
from .evidence import Evidence
from .hand_order import positions
from .hints import hints
from .hints_on_names import hints_on_names
from .issue_dates import Dated, IssueDates, needed_by
from .links.backlog_links import Links
from .notes import Notes, quoted
from .releases.placement import inherited_pins, overruled, placements
from .releases.restrictions import kept_to_their_lines
from .releases.schedule import Schedule, note_left_open
from .releases.spellings import with_one_spelling
from .result import CONTRADICTION, Origin, Reading, Scale
from .structure import EMPTY_EPICS, OUT_OF_SCOPE, Structure
from .triage import Triage


def read_backlog(
    snapshot: Snapshot, config: Config, *, placed_by_bot: Mapping[str, str] | None = None, scale: Scale | None = None
) -> Reading:
    """`placed_by_bot` gives the release into which the bot put each issue. Any other placement is a person's."""
    notes, by_bot = Notes(), placed_by_bot or {}
    snapshot = with_worked_out_value(with_stated_statuses(snapshot, config), config)
    dates = IssueDates(snapshot, config, notes)
    snapshot = with_one_spelling(dates.applied_to(snapshot), set(by_bot.values()), notes)
    vocabulary = Vocabulary(snapshot, config)
    evidence = Evidence(snapshot, vocabulary)
    structure = Structure(snapshot.tickets, evidence, config.scope)
    if len(structure.planned) > MAX_ISSUES:
        raise InputError(
            f"{snapshot.name} has {len(structure.planned):,} open issues, and the limit is {MAX_ISSUES:,}. "
            "Narrow them with scope in the config."
        )
    today = snapshot.today
    triage = Triage(snapshot, structure, evidence, vocabulary, Statuses(config))
    estimates = Estimates(structure, evidence, triage.priorities(), config, today, notes, scale)
    links = Links(structure, evidence, config, notes)
    categories = Categories(snapshot, structure, vocabulary, triage.labels)
    schedule = Schedule(snapshot, config, set(by_bot.values()), today, categories.tags)
    names = [milestone.name for milestone in schedule.coming]
    current, pins = placements(structure.planned, names, by_bot)
    ahead = [it.name for it in schedule.coming if not (it.due and today and it.due < today)]
    pins |= inherited_pins(structure, ahead, by_bot, notes)
    origins = links.origins()
    broken = overruled(origins, pins, names)
    for link, pinned in broken.items():
        notes.add(CONTRADICTION, f"{pinned} in {pins[pinned]} needs {link.source} in {pins[link.source]}")
    dues = {milestone.name: milestone.due for milestone in schedule.coming}
    needed = needed_by(origins, {key: due for key, name in pins.items() if (due := dues[name])})
    dated = dates.of_planned(structure.planned, structure.parents, needed)
    activity, places = Activity(snapshot, structure, evidence.directory), positions(snapshot, structure.planned)
    described = {
        it.id: {"position": places.get(it.id)}
        | categories.of(it)
        | activity.of(it)
        | triage.of(it)
        | estimates.numbers[it.id]
        for it in structure.planned
    }
    issues = _issues(structure, evidence, described, links.waiting, origins, current, pins, dated)
    closed_for = {ticket.id: ticket.not_in for ticket in structure.planned if ticket.not_in}
    issues = kept_to_their_lines(
        issues, origins, schedule, lambda key: categories.tags(structure.tickets[key]), closed_for, notes
    )
    releases = tuple(_release(milestone, schedule, estimates, notes) for milestone in schedule.coming)
    finished = {name: estimates.finished(schedule.members.get(name, ())) for name in names}
    backlog = Backlog(
        today=today,
        stakeholders=tuple(Stakeholder(**person.model_dump()) for person in estimates.people),
        releases=releases,
        calendar=schedule.calendar(config),
        issues=issues,
        links=tuple(dict.fromkeys(it.model_copy(update={"kind": "before"}) if it in broken else it for it in origins)),
    )
    limits = Limits(backlog, snapshot, config, schedule, estimates, finished)
    backlog, basis = limits.applied(notes)
    _note_what_is_missing(snapshot, structure, config, notes)
    note_left_open(schedule, notes)
    labels = (label for it in structure.planned for label in it.labels if label not in categories.labels)
    fields = (name for it in structure.planned for name in it.fields if name not in categories.fields)
    labels = (label for label in labels if label not in triage.labels and not limits.teams.reads_label(label))
    fields = (name for name in fields if not (limits.teams.rules and name in limits.teams.fields))
    senses = vocabulary.labels
    unread = _counted(
        it for it in fields if not (it in vocabulary.fields or it in dates.fields or vocabulary.is_mapped(it))
    )
    unread_labels = _counted(
        it for it in labels if not (senses[it].claims or senses[it].state or senses[it].tier == Tier.CONFIG)
    )
    readable = [it for it in unread if it not in snapshot.private_fields]
    buckets = [name for name in schedule.buckets if any(map(is_open, schedule.members.get(name, ())))]
    return Reading(
        snapshot.name,
        with_limits(backlog, config),
        notes=(*snapshot.gaps, *notes.sentences()),
        capacity_note=basis,
        unit=estimates.unit,
        private=frozenset(estimates.private),
        origins=estimates.origins,
        date_origins={key: {name: it.origin for name, it in found.items()} for key, found in dated.items()},
        triage_origins={key: verdict.origin for key, verdict in triage.verdicts.items()},
        link_origins=origins,
        overruled=tuple(broken),
        unclear=tuple(links.unclear),
        unplanned=_by_reason(structure),
        unread_labels=unread_labels,
        unread_fields=unread,
        hints=(
            *hints(structure.planned, readable, config),
            *hints_on_names(unread_labels, links.unread, buckets, config),
        ),
        unread_links=_counted(links.unread.elements()),
        buckets=schedule.buckets,
        finished=finished,
        scale=estimates.scale,
        evident_scale=estimates.scale_with(ticket for tickets in finished.values() for ticket in tickets),
        forecaster=limits.forecaster,
        release_days=limits.release_days,
        last_shipped=next(reversed(schedule.history()), None),
    )


def _issues(
    structure: Structure,
    evidence: Evidence,
    described: Mapping[str, Mapping[str, Any]],
    waiting: set[str],
    links: Mapping[Link, Origin],
    current: Mapping[str, str],
    pins: Mapping[str, str],
    dated: Mapping[str, Mapping[str, Dated]],
) -> tuple[Issue, ...]:
    has_blocker = {link.target for link in links if link.kind == "blocks"}
    issues = []
    for ticket in structure.planned:
        key, states = ticket.id, evidence.states(ticket)
        issues.append(
            Issue(
                id=key,
                title=ticket.title,
                url=ticket.url,
                current=current.get(key),
                pin=pins.get(key),
                require=structure.is_required(ticket),
                exclude=ticket.excluded,
                # A blocker in the backlog is what the "blocked" label is about, and the link takes care of that.
                waiting=key in waiting or ("blocked" in states and key not in has_blocker),
                started=structure.is_started(ticket),
                created=ticket.created,
                **{name: it.day for name, it in dated.get(key, {}).items()},
                **described[key],
            )
        )
    return tuple(issues)


def _release(milestone: Milestone, schedule: Schedule, estimates: Estimates, notes: Notes) -> Release:
    if done := estimates.delivered(schedule.members.get(milestone.name, ())):
        notes.add("Finished work takes up room in {}.", milestone.name)
    return Release(name=milestone.name, due=milestone.due, done=Budget(**done) if done else None)


def _note_what_is_missing(snapshot: Snapshot, structure: Structure, config: Config, notes: Notes) -> None:
    present = {fold(name): name for ticket in snapshot.tickets for name in ticket.fields}
    for name, rule in config.fields.items():
        is_built_in = rule.target in ("due", "not_before") and edge_named(name)
        if fold(name) not in present and rule.target != "ignore" and not is_built_in and structure.planned:
            hint = did_you_mean(name, present.values())
            notes.add(f"The config maps fields that no issue has: {{}}.{hint}", quoted(name))
    for key, why in structure.unplanned.items():
        if why == EMPTY_EPICS:
            notes.add("Epics with no open issue under them are not planned: {}.", key)
        elif why == OUT_OF_SCOPE and not structure.planned:
            notes.add("No open issue is within the config's scope.")


def _by_reason(structure: Structure) -> dict[str, tuple[str, ...]]:
    keys: dict[str, list[str]] = defaultdict(list)
    for key, why in structure.unplanned.items():
        keys[why].append(key)
    return {why: tuple(group) for why, group in keys.items()}


def _counted(names: Iterable[str]) -> dict[str, int]:
    return dict(Counter(names).most_common())
