"""Says what was guessed about a backlog, and how to replace the guesses."""

from collections import defaultdict
from collections.abc import Sequence

from ...solver.backlog import Backlog, Issue
from .view import View
from .words import amount, clip, listed, measured

_EXAMPLES = {"cost": "cost:5", "value": "value:8", "urgency": "urgency:7", "risk": "risk:4", "time": "time:3"}
_NOUNS = {"cost": "size", "time": "time estimate"}
_NAMED = 3


def assumption_notes(backlog: Backlog, view: View | None = None) -> list[str]:
    """One sentence for each set of issues that lack the same fields, then one on how to fill them in."""
    view = view or View()
    fields_by_issues: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for field in _EXAMPLES:
        if keys := tuple(issue.id for issue in backlog.issues if field in issue.assumed):
            fields_by_issues[keys].append(field)
    if not fields_by_issues:
        return []
    notes = [_note(backlog, keys, fields, view) for keys, fields in fields_by_issues.items()]
    examples = [_EXAMPLES[field] for fields in fields_by_issues.values() for field in fields]
    return [*notes, f"For a better plan, give issues labels or fields such as {listed(examples)}."]


def _note(backlog: Backlog, keys: Sequence[str], fields: Sequence[str], view: View) -> str:
    nouns = listed([_NOUNS.get(field, field) for field in fields], last="or")
    total = len(backlog.issues)
    if len(keys) == total:
        return f"No issue gives its {nouns}, so all are taken as equal."
    if not all(map(view.shows, fields)):
        return f"Some issues have no {nouns}: a typical one is assumed."
    named = listed([clip(key, view.limits.title) for key in keys[:_NAMED]] + list(keys[_NAMED:]), _NAMED)
    if len(keys) <= _NAMED:
        who = f"{named} {'has' if len(keys) == 1 else 'have'} no {nouns}"
    else:
        who = f"{len(keys):,} of {total:,} issues have no {nouns} ({named})"
    guessed = [issue for issue in backlog.issues if fields[0] in issue.assumed]
    return f"{who}: assumed {listed([_guess(guessed, field, view) for field in fields])}."


def _guess(issues: Sequence[Issue], field: str, view: View) -> str:
    first = getattr(issues[0], field)
    if not isinstance(first, int | float) or any(getattr(issue, field) != first for issue in issues):
        return {"cost": "a size that fits the other estimates", "time": "a time in proportion to size"}.get(
            field, f"a middling {field}"
        )
    return measured(first, view.unit) if field == "cost" else f"{field} {amount(first)}"
