"""The fake Jira's records as API v2 shows them, in each edition."""

from datetime import timedelta, timezone

ZONE = timezone(timedelta(hours=-8))
"""The bot account's own, in which Jira writes times and reads those in JQL."""
CATEGORIES = {"To Do": ("new", "To Do"), "In Progress": ("indeterminate", "In Progress"), "Done": ("done", "Done")}
TYPES = {"Epic": 1, "Story": 0, "Task": 0, "Bug": 0, "Feature": 0, "Sub-task": -1}
PRIORITIES = {"Highest": "1", "Blocker": "10001", "High": "2", "Medium": "3", "Low": "4", "Lowest": "5"}
LINK_TYPES = {
    "Blocks": ("blocks", "is blocked by"),
    "Depends": ("depends on", "is depended on by"),
    "Relates": ("relates to", "relates to"),
    "Duplicate": ("duplicates", "is duplicated by"),
    "Sequence": ("comes ahead of", "follows"),
}


def stamp(moment):
    return moment and moment.astimezone(ZONE).isoformat(timespec="milliseconds").replace("-08:00", "-0800")


def user(jira, handle):
    shown = {"displayName": handle.replace("-", " ").title(), "active": True}
    if jira.is_cloud:
        return shown | {"accountId": handle, "accountType": "app" if handle.endswith("[bot]") else "atlassian"}
    return shown | {"name": handle, "key": f"JIRAUSER{sum(handle.encode())}"}


def issue_type(jira, name):
    shown = {"id": str(10000 + list(TYPES).index(name)), "name": name, "subtask": TYPES[name] < 0}
    return shown | {"hierarchyLevel": TYPES[name]} if jira.is_cloud else shown


def status(name):
    key, category = CATEGORIES[name]
    return {"name": name, "statusCategory": {"key": key, "name": category}}


def priority(name):
    return name and {"id": PRIORITIES[name], "name": name}


def version(record):
    shown = {"id": str(record.id), "name": record.title, "released": record.closed, "archived": record.archived}
    return shown | {"releaseDate": record.due.isoformat()} if record.due else shown


def comment(record):
    jira = record.issue.project.jira
    identified = {"identifier": "276f955c-63d7"} if jira.is_cloud else {}
    return {
        "id": str(record.id),
        "author": user(jira, record.author),
        "updateAuthor": user(jira, record.editor),
        "body": record.body,
        "created": stamp(record.created),
        "updated": stamp(record.updated),
        **({"visibility": record.visibility | identified} if record.visibility else {}),
    }


def comment_page(records, start, size):
    page = [comment(record) for record in records[start : start + size]]
    return {"comments": page, "startAt": start, "maxResults": size, "total": len(records)}


def attachment(jira, record):
    shown = {"id": str(record.id), "filename": record.name, "created": stamp(record.created)}
    return shown | {"author": user(jira, record.author)}


def issue(record, wanted):
    jira = record.project.jira
    shown = {"id": str(record.id), "key": record.key, "self": f"{jira.url}/rest/api/2/issue/{record.id}"}
    known = _SYSTEM | {field["id"]: _custom(field) for field in jira.fields}
    names = known if "*all" in wanted else [name for name in wanted if name in known]
    fields = {name: known[name](record, jira) for name in names}
    return shown | {"fields": {name: it for name, it in fields.items() if it is not None or name != "parent"}}


def _reference(record):
    return record and issue(record, ["summary", "status", "issuetype"])


def link_id(record, kind, outward, other):
    first, second = (record, other) if outward else (other, record)
    return f"{first.id}{second.id}{list(LINK_TYPES).index(kind)}"


def _link(kind, outward, other):
    phrases = dict(zip(("outward", "inward"), LINK_TYPES[kind], strict=True))
    return {"type": {"name": kind, **phrases}, "outwardIssue" if outward else "inwardIssue": _reference(other)}


def _custom(field):
    def value(record, jira):
        kind, given = field["schema"], record.fields.get(field.get("untranslatedName", field["name"]))
        if kind["custom"].endswith("gh-lexo-rank"):
            return given or f"0|i{record.number:05}:"
        if kind["custom"].endswith("gh-epic-link"):
            return record.parent.key if record.parent and record.type != "Sub-task" else None
        if given is not None and kind["type"] == "number":
            return float(given)
        if given is not None and kind["type"] in ("date", "datetime"):
            return given.isoformat() if kind["type"] == "date" else stamp(given)
        if given is not None and kind["type"] == "team":
            return {"id": "36885b3c-1bf0", "name": given, "title": given}
        return given and {"id": "10100", "value": given} if kind["type"] == "option" else given

    return value


_SYSTEM = {
    "summary": lambda it, jira: it.title,
    "description": lambda it, jira: it.body,
    "issuetype": lambda it, jira: issue_type(jira, it.type),
    "status": lambda it, jira: status(it.status),
    "resolution": lambda it, jira: it.resolution and {"name": it.resolution},
    "resolutiondate": lambda it, jira: stamp(it.closed) if it.resolution else None,
    "statuscategorychangedate": lambda it, jira: stamp(it.closed or it.created) if jira.is_cloud else None,
    "priority": lambda it, jira: priority(it.priority),
    "labels": lambda it, jira: list(it.labels),
    "components": lambda it, jira: [{"name": name} for name in it.fields.get("Components", ())],
    "parent": lambda it, jira: _reference(it.parent) if jira.is_cloud or it.type == "Sub-task" else None,
    "issuelinks": lambda it, jira: [
        {"id": link_id(it, *link)} | _link(*link) for link in it.links if not link[2].hidden
    ],
    "fixVersions": lambda it, jira: [version(record) for record in it.versions],
    "duedate": lambda it, jira: it.due and it.due.isoformat(),
    "votes": lambda it, jira: {"votes": it.votes, "hasVoted": False},
    "timeestimate": lambda it, jira: it.hours and int(it.hours * 3600),
    "timeoriginalestimate": lambda it, jira: it.hours and int(it.hours * 3600),
    "security": lambda it, jira: it.security and {"id": "10000", "name": it.security},
    "created": lambda it, jira: stamp(it.created),
    "updated": lambda it, jira: stamp(it.updated),
    "assignee": lambda it, jira: user(jira, it.assignees[0]) if it.assignees else None,
    "creator": lambda it, jira: user(jira, it.author),
    "reporter": lambda it, jira: user(jira, it.author),
    "comment": lambda it, jira: comment_page(it.comments, 0, 20 if jira.is_cloud else len(it.comments)),
    "attachment": lambda it, jira: [attachment(jira, record) for record in it.attachments],
}
