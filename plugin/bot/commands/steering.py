"""Keeps changed settings and rules, plans again, and says what that did."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime

from .... import solver
from ....solver import Result
from ...render.catalogue import Catalogue
from ...render.document import Document, Folded, Paragraph, Span, Strong
from ...render.sections.changes import change_clause, gain_sentence, move_blocks
from ...render.sections.summary import delivery_clause
from ...render.words import clip, count, listed
from ..dashboard.fitting import Draft
from ..dashboard.layout import problem_blocks
from ..planner import Unplannable, still_open
from ..project import MOVED_BY_HAND, Project
from ..session import Session
from ..state.rules import Reset, Rule, changed, describe, fit_in_state
from .asked import Asked
from .command import replans

BRIEF = 2
"""The level of detail of a short answer."""
_FEW_MOVES = 5
_MOST_LOOKED_UP = 20


def with_changes(
    project: Project, changes: Iterable[Rule | Reset], by: str, overtaken: Collection[str] = ()
) -> Project:
    """`overtaken` are issues that a person has moved since the changes were asked for."""
    rules, dormant = project.rules, project.memory.rules
    for change in changes:
        change = _located(change, {}, project)
        if isinstance(change, Reset):
            dormant = changed(dormant, change, by)
        elif change.subject not in overtaken:
            change = project.stamped(change)
        rules = changed(rules, change, by)
    return project.remembering(rules=dormant).steered(fit_in_state(rules))


def _located(change: Rule | Reset, recommended: Mapping[str, str], project: Project) -> Rule | Reset:
    """An issue that is in no release is postponed from the one that is recommended for it, or else the first."""
    if isinstance(change, Reset) or change.kind != "postpone" or change.value:
        return change
    release = recommended.get(change.subject)
    return change.model_copy(update={"value": release if release in project.releases else project.coming[0]})


def steer(
    session: Session, changes: Sequence[Rule | Reset], by: str, asked: datetime, about: Sequence[str] = ()
) -> tuple[Draft, bool]:
    """The answer, and whether the changes were kept. One solve serves them all. It tells where `about` end up.

    Changes that leave no plan are refused, unless there was none before: that may take several steps to mend.
    """
    before = session.project
    changes = [_located(it, before.shown or {}, before) for it in changes]
    placed = [it.subject for it in changes if isinstance(it, Rule) and it.is_on_issue and it.subject in before.by_hand]
    if (journal := session.thread.state.journal) and journal.is_undo:  # Those moves were the bot's, whenever made.
        restored = {move.issue for move in journal.moves() if (move.target or "") == before.by_hand.get(move.issue)}
        placed = [key for key in placed if key not in restored]
    overtaken = [key for key in placed[:_MOST_LOOKED_UP] if (session.thread.tracker.moved_at(key) or asked) > asked]
    trial = with_changes(before, changes, by, overtaken)
    done = [Paragraph(_acknowledgement(changes, before, trial, overtaken))] if changes else []
    try:
        result = session.result() if _plans_alike(trial, before) else session.planner.solve(trial)
    except Unplannable as error:
        failure, is_kept = error, not _has_plans(session) or all(isinstance(it, Reset) for it in changes)
        opening = [*done, Paragraph("There is no plan yet.")] if is_kept else [Paragraph("Nothing was changed.")]
        if is_kept:
            _keep(session, trial)
        return lambda detail: [*opening, *problem_blocks(failure, trial.view(max(detail, BRIEF)))], is_kept
    _keep(session, trial)
    effect = _effect(session, result, about)
    return lambda detail: [*done, *effect(detail)], True


@replans(
    "replan",
    "Plan again now",
    wordings="""re_plan|refresh|rerun|re_run|sync|resync|recalculate|recalc|recompute|regenerate|rebuild|redo|again
        plan|update|run|retry|rebalance|reshuffle
        new|fresh|another plan""",
    harmless="again|afresh|everything|backlog|up, make|do|try|give|generate, with|from? latest|new changes|issues?",
)
def replan(asked: Asked) -> Draft:
    session = asked.session
    effect = _effect(session, session.planner.solve(session.project))
    if offers := session.current_offers():
        session.update(offers=offers.model_copy(update={"basis": "", "sealed": None}))
    return (lambda _: []) if asked.follows_change else effect  # The answer has just said what the plan is.


def _keep(session: Session, project: Project) -> None:
    offers = session.thread.state.offers
    if offers and not _plans_alike(project, session.project):
        offers = offers.model_copy(update={"overruled": True})
    session.project = project
    session.update(offers=offers, was_lost=False)


def _plans_alike(one: Project, other: Project) -> bool:
    return one.settings == other.settings and (one.reading is other.reading or one.backlog == other.backlog)


def _has_plans(session: Session) -> bool:
    try:
        return bool(session.current_offers() or session.planner.solve(session.project))
    except Unplannable:
        return False


def _acknowledgement(
    changes: Sequence[Rule | Reset], before: Project, after: Project, overtaken: Collection[str]
) -> str:
    said = [clip(describe(it, after.reading.unit), 200) + "." for it in changes if isinstance(it, Rule)]
    if resets := [change for change in changes if isinstance(change, Reset)]:
        cleared = sum(any(reset.replaces(rule) for reset in resets) for rule in before.rules)
        if cleared or not said:
            said.insert(0, f"Cleared {count(cleared, 'setting')}." if cleared else "There was nothing to clear.")
    said += [
        f"But {it.subject} was moved by hand after you wrote this, which wins."
        for it in changes
        if isinstance(it, Rule) and it.is_on_issue and after.lapse(it) == MOVED_BY_HAND and it.subject in overtaken
    ]
    given = after.overrides.settings
    options = [it.kind for it in changes if it.kind and getattr(given, it.kind.replace(" ", "_"), None) is not None]
    beaten = [f"But this run was started with its own {listed(options)}, which wins."] if options else []
    return " ".join([*said[:10], *([f"And {len(said) - 10} more."] if len(said) > 10 else []), *beaten])


def _effect(session: Session, result: Result, about: Sequence[str] = ()) -> Draft:
    """How the recommendation differs from the last one that people were told of."""
    project, best, earlier = session.project, result.plans[0], session.project.shown
    session.project = project.showing(assignment := best.assignment())
    difference = None if earlier is None else solver.compare(result.backlog, still_open(earlier, result), assignment)

    def draft(detail: int) -> Document:
        catalogue = Catalogue(result.backlog, project.view(max(detail, BRIEF)))
        delivery = delivery_clause(best, catalogue) if best.assignment() else "holds no issues"
        if difference is None:
            return [Paragraph(f"The recommended plan {delivery}.")]
        if not difference.moves:
            return [Paragraph(f"The plan stays as it is: it {delivery}.")]
        change = Strong(f"The new recommendation {change_clause(difference)}.")
        moves = move_blocks(difference, catalogue)
        summary = f"{gain_sentence(difference, catalogue)} It {delivery}."
        if len(difference.moves) <= _FEW_MOVES:
            return [Paragraph((change, summary)), *moves]
        places = [span for key in about[:_FEW_MOVES] for span in _place(key, assignment, catalogue)]
        return [Paragraph((change, *places, summary)), Folded("What moves", moves)]

    return draft


def _place(key: str, places: Mapping[str, str], catalogue: Catalogue) -> tuple[Span, ...]:
    return " ", catalogue.reference(key), f" is in {catalogue.name(places[key])}." if key in places else " is left out."
