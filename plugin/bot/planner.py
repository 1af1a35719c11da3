"""Asks the solver as seldom as it can: once a turn for one input, and not at all for plans that the state holds."""

from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import version
from typing import Any

from ... import solver
from ...solver import ConflictError, InputError, Plan, Result
from ...solver.model.prepare import prepare
from ...solver.model.release_names import release_names
from ...solver.model.results import Cause, Move, ValueBound
from ...solver.wording import listed
from ..render.documents.plans import plans_document
from ..render.privacy import without_amounts
from ..render.sections.changes import change_clause
from ..render.words import clip
from .project import Project
from .state.packing import digest
from .state.schema import Offer, Offers

Unplannable = (ConflictError, InputError)

_NO_NEWS: Any = {"today": True, "issues": {"__all__": {"updated"}}}
"""Any comment or write changes when an issue was updated, the bot's own included."""
_VERSION = version("milepost")
_KEPT_NOTES, _LONGEST_NOTE, _KEPT_CAUSES = 10, 400, 50


class Planner:
    def __init__(self, progress: Callable[[str], None], seal: Callable[[str], str | None]) -> None:
        self._progress, self._seal = progress, seal
        self._solved: dict[str, Result | ConflictError | InputError] = {}

    def solve(self, project: Project) -> Result:
        key = _inputs(project)
        if key not in self._solved:
            anchors = {
                "previous": project.previous,
                "shown": project.anchor,
                "new_aims": project.has_new_aims,
            }
            try:
                self._solved[key] = solver.plan(project.backlog, project.settings, **anchors, progress=self._progress)
            except Unplannable as error:
                self._solved[key] = error
        if isinstance(outcome := self._solved[key], Exception):
            raise outcome
        return outcome

    def has_solved(self, project: Project) -> bool:
        return _inputs(project) in self._solved

    def has_raised(self, error: Exception) -> bool:
        """Whether the error is the solver's, whose sentences may hold private amounts."""
        return any(outcome is error for outcome in self._solved.values())

    def are_current(self, offers: Offers, project: Project) -> bool:
        """Whether nothing that they were planned from has changed."""
        return bool(offers.sealed and offers.sealed == self.sealed(project)) or offers.basis == self.basis(project)

    def sealed(self, project: Project) -> str | None:
        return self._seal(_inputs(project)) if project.reading.private else None

    def basis(self, project: Project) -> str:
        """A fingerprint that changes whenever the plans may have.

        Private values could be found from their hash by trying each, so then it is taken of the public plans.
        """
        if not project.reading.private:
            return _inputs(project)
        try:
            result = self.solve(project)
        except Unplannable:
            return "no plan"
        places = [(issue.id, issue.current, issue.pin) for issue in project.backlog.issues]
        return digest(places, [_digest(plan) for plan in result.plans], plans_document(result, project.view(0)))

    def offers(self, project: Project, earlier: Offers | None) -> Offers:
        result, view = self.solve(project), project.view(0)
        since = {(offer.id, offer.digest): offer.since for offer in earlier.plans} if earlier else {}
        plans = tuple(
            Offer(
                id=plan.id,
                name=plan.name,
                digest=_digest(plan),
                since=since.get((plan.id, _digest(plan))),
                # The ranking would say how the private values compare.
                issues=dict(sorted(plan.assignment().items())) if view.private else plan.assignment(),
                dues={release.name: release.due for release in plan.releases if release.due and release.issues},
                leaning=None if plan.leaning == "balance" else plan.leaning,
                causes=_causes(plan),
            )
            for plan in result.plans
        )
        notes = tuple(clip(without_amounts(note, view), _LONGEST_NOTE) for note in result.notes[:_KEPT_NOTES])
        made = {"basis": self.basis(project), "sealed": self.sealed(project), "on": project.backlog.today}
        return Offers(**made, aims=project.aims, plans=plans, notes=notes, news=_news(result, earlier))


def recalled(project: Project, offers: Offers) -> Result:
    """The offers scored afresh, the applied one first. Those that there was no room to keep are left out."""
    present = {issue.id: issue.current for issue in project.backlog.issues if issue.current}
    backlog = prepare(project.backlog, project.settings, project.previous)
    plans = []
    for offer in sorted(offers.plans, key=lambda offer: offer.id != offers.applied):
        assignment = present if offer.issues is None and offer.id == offers.applied else offer.issues
        if assignment is not None:
            plan = solver.review(project.backlog, assignment, project.settings).plan
            change = solver.compare(backlog, present, assignment) if present else None
            change = change and change.model_copy(update={"moves": _with_causes(change.moves, offer)})
            plans.append(
                plan.model_copy(
                    update={"id": offer.id, "name": offer.name, "leaning": offer.leaning or "balance", "change": change}
                )
            )
    unknown = ValueBound(value=0, proved=False)
    return Result(backlog=backlog, plans=tuple(plans), value_bound=unknown, notes=offers.notes)


def has_writes(plan: Plan) -> bool:
    return bool(plan.change.moves if plan.change else plan.assignment())


def still_open(assignment: Mapping[str, str], result: Result | Project) -> dict[str, str]:
    planned = {issue.id for issue in result.backlog.issues}
    return {key: release for key, release in assignment.items() if key in planned}


def _causes(plan: Plan) -> dict[str, Cause]:
    """The release that a cause names is the move's own, which a rename keeps up to date."""
    causes = (
        [(it.issue, it.cause) for it in plan.change.moves if it.cause and it.cause.kind != "new"] if plan.change else []
    )
    return {key: it.model_copy(update={"release": None, "issues": it.issues[:2]}) for key, it in causes[:_KEPT_CAUSES]}


def _with_causes(moves: Sequence[Move], offer: Offer) -> tuple[Move, ...]:
    new = Cause(kind="new") if offer.id == "A" else None
    return tuple(
        it.model_copy(update={"cause": offer.causes.get(it.issue, None if it.source else new)}) for it in moves
    )


def _news(result: Result, earlier: Offers | None) -> str:
    """Nothing after an apply, since the plan then opens with how it differs from what is in place."""
    best = result.plans[0]
    if earlier is None or earlier.applied or earlier.plans[0].issues is None:
        return ""
    if earlier.plans[0].digest == _digest(best):
        return earlier.news
    difference = solver.compare(result.backlog, still_open(earlier.plans[0].issues, result), best.assignment())
    keys = [clip(move.issue, 40) for move in difference.moves]
    return f"Against the previous recommendation, it {change_clause(difference)}: {listed(keys)}." if keys else ""


def _digest(plan: Plan) -> str:
    return digest(sorted(plan.assignment().items()))


def _inputs(project: Project) -> str:
    settings = [(name, sorted(it.items()) if isinstance(it, dict) else it) for name, it in project.settings]
    backlog = project.backlog.model_dump_json(exclude=_NO_NEWS), _what_the_day_decides(project)
    return digest(_VERSION, backlog, settings, project.previous, project.reading.notes, project.reading.unit)


def _what_the_day_decides(project: Project) -> object:
    """A day that passes is no news. Releases run short of days and forecasts age, though, so a week is."""
    backlog, forecaster = project.backlog, project.reading.forecaster
    today, dues = backlog.today, [due for _, due in release_names(backlog, len(backlog.releases) + 1) if due]
    overdue = [(due, due < today) for due in dues] if today else []
    if forecaster and not forecaster.too_thin and backlog.issues:
        return forecaster.standing().today, overdue
    return (today.isocalendar()[:2], overdue) if today and dues else None
