"""Applies settings to a backlog, so that everything after this reads the backlog alone."""

from collections.abc import Collection, Mapping

from .backlog import MAX_RELEASES, Backlog, Issue, Link, Pace, Release, Stakeholder, Team, Windows
from .days import dated_from_today, side_releases, with_closed_releases, with_room_left
from .defaults import complete
from .emergencies import with_emergencies_rushed
from .errors import InputError, did_you_mean
from .facts import Facts, reachable
from .release_lines import with_parallel_lines
from .release_names import natural_order, release_names
from .settings import Settings

EVERYONE = "everyone"


def prepare(backlog: Backlog, settings: Settings | None = None, previous: Mapping[str, str] | None = None) -> Backlog:
    """The backlog as it is planned. Preparing it again changes nothing."""
    settings = settings or Settings()
    backlog = with_parallel_lines(backlog, settings)
    beside = side_releases(backlog)
    steered = [*settings.pins, *settings.scope, *settings.not_in]
    require_known("an issue of this backlog", steered, {issue.id for issue in backlog.issues})
    backlog = backlog.model_copy(
        update={
            "issues": tuple(_steered(issue, settings, previous or {}) for issue in backlog.issues),
            "links": _distinct(backlog.links),
            "stakeholders": _stakeholders(backlog, settings),
            "teams": _teams(backlog, settings),
            "pace": _pace(backlog.pace, settings),
            "budget": backlog.budget.model_copy(update={} if settings.budget is None else {"cost": settings.budget}),
            "max_releases": settings.max_releases or backlog.max_releases,
        }
    )
    backlog = _naming_used_releases(dated_from_today(backlog), settings)
    backlog = complete(_with_capacity(backlog, settings.capacity), len(settings.rolled_over))
    backlog = _with_holds_lifted(with_closed_releases(_with_release_rules(backlog, settings)))
    limited_by_hand = {it.name for it in backlog.releases if it.cost or it.time or it.teams}
    return with_emergencies_rushed(with_room_left(backlog, beside), limited_by_hand, settings.pins)


def require_known(kind: str, names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"'{name}' is not {kind}.{did_you_mean(name, known)}")


def _steered(issue: Issue, settings: Settings, previous: Mapping[str, str]) -> Issue:
    changes: dict[str, object] = {}
    if settings.fresh:
        changes |= {"current": None, "pin": None}
    elif issue.id in previous:
        changes["current"] = previous[issue.id]
    if rule := settings.scope.get(issue.id):
        changes |= {"require": rule == "require", "exclude": rule == "exclude"}
        if rule == "exclude":
            changes["pin"] = None
    held_in = changes.get("pin", issue.pin) or changes.get("current", issue.current)
    if barred := (*settings.not_in.get(issue.id, ()), *(name for name in settings.rolled_over if name == held_in)):
        changes["not_in"] = tuple(dict.fromkeys((*issue.not_in, *barred)))
        if issue.pin in barred:
            changes |= {"pin": None, "current": changes.get("current", issue.current or issue.pin)}
    if issue.id in settings.pins and settings.pins[issue.id] not in settings.rolled_over:
        changes["pin"] = settings.pins[issue.id]
        if changes["pin"] and rule != "exclude":
            changes["exclude"] = False
    if "pin" in changes:
        changes["rushed"] = False
    return issue.model_copy(update=changes) if changes else issue


def _with_holds_lifted(backlog: Backlog) -> Backlog:
    """What a person has placed or required is not on hold, and nor is what that needs."""
    if not any(issue.on_hold for issue in backlog.issues):
        return backlog
    wanted = reachable((it.id for it in backlog.issues if it.pin or it.require), Facts(backlog).blockers)
    issues = (
        it.model_copy(update={"on_hold": None}) if it.on_hold and it.id in wanted else it for it in backlog.issues
    )
    return backlog.model_copy(update={"issues": tuple(issues)})


def _pace(pace: Pace | None, settings: Settings) -> Pace | None:
    """A capacity that is set is no longer a learned one."""
    if pace is None:
        return None
    teams = tuple(name for name in pace.teams if name not in settings.team_capacities)
    return pace.model_copy(update={"capacity": pace.capacity and settings.capacity is None, "teams": teams})


def _distinct(links: Collection[Link]) -> tuple[Link, ...]:
    kept: dict[tuple[str, ...], Link] = {}
    for link in links:
        ends = (link.source, link.target)
        if link.source != link.target:
            kept.setdefault((link.kind, *(sorted(ends) if link.kind == "with" else ends)), link)
    return tuple(kept.values())


def _stakeholders(backlog: Backlog, settings: Settings) -> tuple[Stakeholder, ...]:
    people = backlog.stakeholders
    names = [person.name for person in people]
    listed = ", ".join(names) or "none are set; list them in the config"
    require_known(f"a stakeholder ({listed})", settings.weights, names)
    if isinstance(settings.releases, int) and not people:
        people = (Stakeholder(name=EVERYONE),)
    expects = (
        {} if settings.releases is None else {"expects": None if settings.releases == "auto" else settings.releases}
    )
    people = tuple(p.model_copy(update={"weight": settings.weights.get(p.name, p.weight)} | expects) for p in people)
    if people and not any(person.weight for person in people):
        raise InputError("Every stakeholder has weight 0, so nothing has any value. Give one a weight above 0.")
    # Someone who counts for nothing has no say in the number of releases either.
    return tuple(person if person.weight else person.model_copy(update={"expects": None}) for person in people)


def _teams(backlog: Backlog, settings: Settings) -> tuple[Team, ...]:
    names = [team.name for team in backlog.teams]
    require_known(
        f"a team ({', '.join(names) or 'none are set; list them in the config'})", settings.team_capacities, names
    )
    return tuple(
        team.model_copy(update={"capacity": settings.team_capacities.get(team.name, team.capacity)})
        for team in backlog.teams
    )


def _naming_used_releases(backlog: Backlog, settings: Settings) -> Backlog:
    """Lists the releases that pins, settings and present assignments refer to."""
    pins = dict.fromkeys([*settings.capacities, *settings.frozen, *settings.rolled_over], "A setting names")
    pins |= {issue.pin: f"{issue.id} is pinned to" for issue in backlog.issues if issue.pin}
    present = {issue.current for issue in backlog.issues if issue.current}
    if pins.keys() | present <= {release.name for release in backlog.releases}:
        return backlog
    upcoming = release_names(backlog, MAX_RELEASES)
    places = {name: place for place, (name, _) in enumerate(upcoming)}
    if present and not backlog.releases and backlog.calendar is None and present.isdisjoint(places):
        adopted = tuple(Release(name=name) for name in sorted(present, key=natural_order)[:MAX_RELEASES])
        return _naming_used_releases(backlog.model_copy(update={"releases": adopted}), settings)
    for name, mention in pins.items():
        if name not in places:
            nearest = list(places)[: len(backlog.releases) + 3]
            raise InputError(
                f"{mention} '{name}', which is not a release. "
                f"The next releases are {', '.join(nearest)}.{did_you_mean(name, nearest)}"
            )
    further = upcoming[len(backlog.releases) : max((places[name] + 1 for name in pins), default=0)]
    added = (Release(name=name, due=due) for name, due in further)
    return backlog.model_copy(update={"releases": (*backlog.releases, *added)})


def _with_capacity(backlog: Backlog, capacity: float | None) -> Backlog:
    if capacity is None:
        return backlog

    def capped(windows: Windows, high: float) -> Windows:
        low = windows.cost[0] if windows.cost else 0
        if low > high:
            raise InputError(f"Capacity {capacity:g} is below the minimum of {low:g} a release. Use {low:g} or more.")
        return windows.model_copy(update={"cost": (low, high)})

    releases = tuple(
        capped(r, capacity if r.cost[1] is None else min(capacity, r.cost[1])) if r.cost else r
        for r in backlog.releases
    )
    return backlog.model_copy(update={"release": capped(backlog.release, capacity), "releases": releases})


def _with_release_rules(backlog: Backlog, settings: Settings) -> Backlog:
    def ruled(release: Release) -> Release:
        name = release.name
        changes: dict[str, object] = {
            "frozen": name in settings.rolled_over or settings.frozen.get(name, release.frozen)
        }
        if (capacity := settings.capacities.get(name)) is not None:
            changes["cost"] = (min(capacity, (release.cost or backlog.release.cost or (0,))[0]), capacity)
        return release.model_copy(update=changes)

    return backlog.model_copy(update={"releases": tuple(map(ruled, backlog.releases))})
