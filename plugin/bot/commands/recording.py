"""Writes facts where the team keeps them, and says what was written. What finds no place is kept in the state."""

from collections.abc import Sequence
from math import ceil

from ....adapters.edits import Edit, SetField, SetHours, SetLabels, SetLink, SetPriority
from ....adapters.recording import Habits, Relation, edited
from ...render.document import Code, Document, Paragraph, Span
from ...render.words import amount, clip, measured, series
from ..project import Project
from ..session import Session
from ..state.facts import fact_of, fingerprint
from ..state.rules import Rule, changed, describe, fit_in_state

_LINKS = ("depends on", "ships with", "better after")


def record(session: Session, facts: Sequence[Rule], by: str) -> Document:
    """Each write is safe to repeat. Nothing is planned here."""
    before = session.project
    said = [Paragraph((_unlink if fact.kind == "unlink" else _record)(session, fact, by)) for fact in facts]
    session.update()
    return [*said, *_change_of_unit(before, session)]


def _record(session: Session, rule: Rule, by: str) -> tuple[Span, ...]:
    project, fact = session.project, fact_of(rule)
    habits, sentence = Habits(project.snapshot, project.config), clip(describe(rule, project.reading.unit), 200)
    if isinstance(fact, Relation) and fact.is_among(project.reading.link_origins):
        return (f"{sentence}: that was known already.",)
    snapshot, was_refused = project.snapshot, False
    for first, *clearing in habits.ways(fact):
        if first.on(ticket := next(it for it in snapshot.tickets if it.id == rule.subject)) == ticket:
            made = [first]
        elif not (made := [first] * _write(session, rule.subject, first)):
            was_refused = True
            continue
        made += [edit for edit in clearing if _write(session, rule.subject, edit)]
        for edit in made:
            snapshot = edited(snapshot, rule.subject, edit)
        session.project = project.seeing(snapshot, [it for it in project.rules if not rule.replaces(it)])
        return f"{sentence}: ", *series([_told(edit) for edit in made]), ".", _unit_note(rule, session.project)
    kept = rule.model_copy(update={"found": fingerprint(rule, habits)})
    session.project = project.seeing(snapshot, fit_in_state(changed(project.rules, kept, by)))
    cause = "I could not write that on the issue" if was_refused else "The issue has no place for that"
    return (f"{sentence}. {cause}, so I keep it with the plan's settings.", _unit_note(rule, session.project))


def _unlink(session: Session, rule: Rule, _: str) -> tuple[Span, ...]:
    project, ends = session.project, (rule.subject, rule.detail)
    relations = [fact_of(Rule(kind=kind, subject=a, detail=b)) for kind in _LINKS for a, b in (ends, ends[::-1])]
    relations = [it for it in relations if isinstance(it, Relation) and it.is_among(project.reading.link_origins)]
    snapshot = project.snapshot
    for relation in relations:
        for issue, edit in Habits(snapshot, project.config).removals(relation):
            snapshot = edited(snapshot, issue, edit) if _write(session, issue, edit) else snapshot
    rules = [it for it in project.rules if it.kind not in _LINKS or {it.subject, it.detail} != set(ends)]
    session.project = project.seeing(snapshot, rules)
    pair, origins = f"{ends[0]} and {ends[1]}", session.project.reading.link_origins
    if left := [origins[link].source for link in origins for it in relations if it.is_among([link])]:
        return (f"{pair} are still linked by the {left[0]}, which I could not change. Please edit that by hand.",)
    return (f"{pair} {'are no longer' if relations else 'were not'} linked.",)


def _write(session: Session, issue: str, edit: Edit) -> bool:
    is_made = session.thread.tracker.edit_issue(issue, edit)
    session.thread.writes += is_made
    return is_made


def _told(edit: Edit) -> str:
    match edit:
        case SetField(name, value):
            return f"I set its field {clip(name, 60)} to {value if isinstance(value, str) else amount(value)}"
        case SetHours():
            return "I set its time estimate"
        case SetPriority(name):
            return f"I set its priority to {clip(name, 60)}"
        case SetLink(link):
            return f"I added a {clip(link.type, 60)} link"
        case SetLabels(add, remove):
            added, removed = (" and ".join(f"'{clip(label, 60)}'" for label in it) for it in (add, remove))
            return f"I labelled it {added}{removed and f' in place of {removed}'}" if add else f"took off {removed}"


def _unit_note(rule: Rule, project: Project) -> str:
    issue = next((issue for issue in project.backlog.issues if issue.id == rule.subject), None)
    if rule.kind == "hours" and project.reading.unit == "points" and issue and "cost" not in issue.assumed:
        return " The plan counts points, though, and those are unchanged."
    return ""


def _change_of_unit(before: Project, session: Session) -> Document:
    """The estimate that makes enough of them changes what its capacity counts."""
    project = session.project
    usual = next((issue.cost for issue in project.backlog.issues if "cost" in issue.assumed), None)
    if before.reading.unit == project.reading.unit or usual is None:
        return []
    said: list[str | Code] = [
        f"Work is now counted in {project.reading.unit}, and each issue with no estimate is taken to be "
        f"{measured(usual, project.reading.unit)}."
    ]
    if (capacity := project.settings.capacity) and before.reading.unit == "issues":
        again = session.thread.command(f"capacity {ceil(capacity * usual)}")
        said += [
            f" The capacity of {amount(capacity)} now means {project.reading.unit}; ",
            again,
            " keeps it as it was.",
        ]
    return [Paragraph(tuple(said))]
