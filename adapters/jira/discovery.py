"""What differs from site to site: the ids of the fields worth reading, and the priority scheme."""

from ..cells import fold
from ..config import Config
from .api import shaped
from .custom import EPIC_LINK, POINTS, is_epic_link_name, is_points_name
from .shapes import FieldInfo, Listing, Named
from .site import PAGE_SIZE, Site

_RANK = "Rank"
_BY_TYPE = {"jsw-story-points": POINTS, "gh-epic-link": EPIC_LINK, "gh-lexo-rank": _RANK}


def wanted_fields(site: Site, config: Config) -> dict[str, str]:
    """Shown names by id. A large site has thousands of fields, and a plan uses a handful."""
    fields = shaped(list[FieldInfo], site.api.get("field"))
    configured = {fold(name) for name in (*config.mapped_fields(), config.jira.rank_field) if name}
    wanted = {}
    for field in fields:
        if {fold(field.id), fold(field.name)} & configured:
            wanted[field.id] = field.name
        elif field.id.startswith("customfield_") and (name := _known_name(field)):
            wanted[field.id] = name
    if not any(map(is_points_name, wanted.values())) and (estimate := _board_estimate(site)):
        wanted.setdefault(estimate, POINTS)
    return wanted


def _known_name(field: FieldInfo) -> str | None:
    """In English where Jira knows it, since it shows names in the account's language."""
    for name in field.name, field.untranslated_name:
        if is_points_name(name) or is_epic_link_name(name) or name == _RANK:
            return name
    by_type = _BY_TYPE.get(field.kind.custom.rpartition(":")[2])
    return by_type or (field.name if field.kind.type in ("number", "option") else None)


def _board_estimate(site: Site) -> str | None:
    """The custom field that the project's first Scrum board estimates with, whatever the team calls it."""
    boards = shaped(Listing, site.api.ask("/rest/agile/1.0/board", projectKeyOrId=site.key, type="scrum") or {})
    for board in boards.values[:1]:
        match site.api.ask(f"/rest/agile/1.0/board/{board.id}/configuration"):
            case {"estimation": {"field": {"fieldId": str(field)}}} if field.startswith("customfield_"):
                return field
    return None


def priority_scheme(site: Site) -> tuple[str, ...]:
    """Most urgent first: the project's own where the site tells, else all of the site's."""
    everything = shaped(list[Named], site.api.ask("priority") or [])
    own = _own_priority_ids(site)
    return tuple(it.name for it in [it for it in everything if it.id in own] or everything)


def _own_priority_ids(site: Site) -> set[str]:
    if site.is_cloud:
        found = site.api.ask("priority/search", projectId=site.project.id, maxResults=PAGE_SIZE)
        return {priority.id for priority in shaped(Listing, found or {}).values}
    match site.api.ask(f"project/{site.key}/priorityscheme"):
        case {"optionIds": list(ids)}:
            return set(map(str, ids))
    return set()
