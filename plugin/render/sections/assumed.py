"""Says what was guessed about a backlog, and how to replace the guesses."""

from collections import defaultdict
from collections.abc import Sequence

from ....solver.model.backlog import Backlog, Issue
from ..view import View
from ..words import amount, clip, listed, measured

_EXAMPLES = {"cost": "cost:5", "value": "value:8", "urgency": "urgency:7", "risk": "risk:4", "time": "time:3"}
_NOUNS = {"cost": "size", "time": "time estimate", "risk": "risk rating"}
_VARYING = {"cost": "a size that fits the other estimates", "time": "a time in proportion to size"}
_NAMED = 3
_OFTEN = 0.1
"""The share of issues that must lack a field before filling it in is worth advising."""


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
    often = [fields for keys, fields in fields_by_issues.items() if len(keys) >= _OFTEN * len(backlog.issues)]
    if examples := [_EXAMPLES[field] for fields in often for field in fields]:
        notes.append(f"For a better plan, give issues labels or fields such as {listed(examples)}.")
    return notes


def _note(backlog: Backlog, keys: Sequence[str], fields: Sequence[str], view: View) -> str:
    nouns = listed([_NOUNS.get(field, field) for field in fields], last="or")
    total = len(backlog.issues)
    if len(keys) == total:
        return f"No issue gives its {nouns}, so all are taken as equal."
    if not all(map(view.shows, fields)):
        return f"Some issues have no {nouns}: a typical one is assumed."
    named = listed([clip(key, view.limits.title) for key in keys], _NAMED)
    if len(keys) <= _NAMED + 1:
        who = f"{named} {'has' if len(keys) == 1 else 'have'} no {nouns}"
    else:
        who = f"{len(keys):,} of {total:,} issues have no {nouns} ({named})"
    guessed = [issue for issue in backlog.issues if fields[0] in issue.assumed]
    guesses = [_guess(guessed, field, view, named=len(fields) > 1) for field in fields]
    return f"{who}: assumed {listed(guesses)}{' (marked ~)' if 'cost' in fields else ''}."


def _guess(issues: Sequence[Issue], field: str, view: View, *, named: bool) -> str:
    first = getattr(issues[0], field)
    if not isinstance(first, int | float) or any(getattr(issue, field) != first for issue in issues):
        return _VARYING.get(field, f"a middling {field}")
    if field == "cost":
        return "a usual size" if view.unit == "issues" else measured(first, view.unit)
    return f"{field} {amount(first)}" if named else amount(first)
