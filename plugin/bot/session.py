"""One turn's working state, and the steps that commands, auto mode and the command line share."""

from collections.abc import Callable, Mapping
from datetime import datetime

from ...adapters.tracker import Superseded, WriteRefused
from ...solver import MilepostError, Result
from ..render.document import Document
from .apply.copies import check_copies
from .apply.journal import apply_journal, arrived, moves_to, snapshot_after, undo_journal
from .apply.reports import progress_document
from .apply.writing import carry_out, give_way
from .dashboard.layout import frame, plans_draft, problem_draft
from .dashboard.planning_issue import PlanningIssue
from .planner import Planner, Unplannable, recalled
from .project import Project
from .state.packing import digest
from .state.rules import Rule
from .state.schema import AUTO_MODE, Journal, Offer, Offers


class Session:
    def __init__(
        self, thread: PlanningIssue, project: Project, planner: Planner, progress: Callable[[str], None]
    ) -> None:
        self.thread, self.project, self.planner, self._progress = thread, project, planner, progress
        self.problem: MilepostError | None = None
        self.notices: Document = []
        """What this turn has to say at the top of the comment."""
        self.finished: list[Journal] = []

    def update(self, **changes: object) -> None:
        self.thread.state = self.project.kept_in(self.thread.state).but(**changes)

    def current_offers(self) -> Offers | None:
        """The saved offers, if nothing that they were planned from has changed."""
        offers = self.thread.state.offers
        return offers if offers and self.planner.are_current(offers, self.project) else None

    def replan(self) -> Offers:
        """Puts newly planned offers in the state. They count as unseen until a later turn finds them saved."""
        offers = self.planner.offers(self.project, self.thread.state.offers)
        self.update(offers=offers)
        return offers

    def result(self) -> Result:
        """The plans that the comment shows, or will at the end of this turn."""
        offers = self.current_offers()
        is_kept = offers and offers.plans[0].issues is not None and not self.planner.has_solved(self.project)
        return recalled(self.project, offers) if offers and (offers.applied or is_kept) else self._solved()

    def journal_for(
        self, offer: Offer, by: str, comment: int | None = None, assignment: Mapping[str, str] | None = None
    ) -> Journal:
        """The writes that would put the offer in place. One that the state had no room for is planned again."""
        project, dues = self.project, offer.dues
        if assignment is None and (assignment := offer.issues) is None:
            offer = next(it for it in self.planner.offers(project, None).plans if it.id == offer.id)
            assignment, dues = offer.issues or {}, offer.dues
        moves = moves_to(assignment, project.backlog, project.snapshot, self.thread.style.several_releases)
        blank = Journal(
            plan=f"{offer.id} ({offer.name})",
            by=by,
            comment=comment,
            earlier=project.memory.applied,
            earlier_leaning=project.leaning,
            causes={move.issue: offer.causes[move.issue] for move in moves if move.issue in offer.causes},
        )
        return apply_journal(blank, moves, dues, project.snapshot, project.placed)

    def journal_to_undo(self, by: str, comment: int | None = None) -> Journal | None:
        last = self.thread.state.journal
        if last is None or (last.is_undo and not last.refusal):
            return None
        if last.is_undo:
            again = {"by": by, "comment": comment, "is_pending": True, "unreached": 0, "refusal": ""}
            return last.model_copy(update=again)
        return undo_journal(last, by, comment, self.project.snapshot, self.project.placed)

    def run(self, journal: Journal, offer: Offer | None = None) -> Journal:
        """Saves the journal, then makes its writes. Raises WriteRefused, with nothing written, if they would fail."""
        self.thread.tracker.check_access(journal.after, bool(journal.releases or journal.dates))
        check_copies(self.thread.tracker, journal)
        current = self.current_offers()
        project = self.project
        # A rule that a person's edit has overruled must not come back once the issue has moved again.
        project = project.steered(
            it for it in project.rules if it.subject not in journal.after or not project.lapse(it)
        )
        if offer:
            leaning = offer.leaning and Rule(kind="applied", value=offer.leaning, by=journal.by[:60])
            project = project.leaning_to(leaning).showing(offer.issues)
        elif journal.is_undo and not journal.is_of_dates and all(rule.kind != "prefer" for rule in project.rules):
            project = project.leaning_to(journal.earlier_leaning)
        # The assumptions are those of the project as it was planned, and the scope is what the moves leave.
        by_a_person = journal.by != AUTO_MODE
        if offer and not project.memory.applied:
            project = project.remembering(applied=project.as_applied(by_a_person).model_copy(update={"scope": None}))
        elif journal.is_undo:
            project = project.remembering(applied=journal.earlier)
        expected = project.after(journal, snapshot_after(project.snapshot, journal, journal.moves()))
        if offer:
            project = project.remembering(applied=expected.as_applied(by_a_person))
        state = project.kept_in(self.thread.state).but(
            journal=journal,
            is_paused=self.thread.state.is_paused if journal.is_of_dates else journal.is_undo,
            was_lost=False,
        )
        if offer and current:
            # The offers stand until something else changes, so that applying again finds nothing to do.
            standing: dict[str, object] = {"applied": offer.id, "basis": self.planner.basis(expected), "news": ""}
            standing |= {"sealed": self.planner.sealed(expected)}
            state = state.but(offers=current.model_copy(update=standing))
        self.thread.state, self.project = self.thread.checked(state), project
        self.thread.save(lambda _: progress_document(journal, self.thread.style))
        return self.finish(journal)

    def accept(self) -> None:
        """A person has applied a plan that is in place already."""
        if any(issue.current for issue in self.project.backlog.issues) and not self.project.memory.applied:
            self.project = self.project.remembering(applied=self.project.as_applied(by_a_person=True))
        self.update(is_paused=False, was_lost=False)

    def finish(self, journal: Journal, begun: datetime | None = None) -> Journal:
        """Makes whichever of a saved journal's writes are still missing. `begun` is when an earlier turn saved it."""
        thread, snapshot = self.thread, self.project.snapshot
        written = carry_out(thread.tracker, journal, snapshot, begun, self._progress)
        done = written.journal
        thread.writes += written.writes
        made = [*arrived(done, snapshot), *written.found, *written.moves]
        self.project = self.project.after(done, snapshot_after(snapshot, done, made, written.ids))
        self.update(journal=done, is_paused=thread.state.is_paused or bool(done.refusal))
        self.problem = WriteRefused(done.refusal) if done.refusal else self.problem
        self.finished.append(done)
        try:
            self.publish()
        except Superseded:
            give_way(thread.tracker, written, PlanningIssue(thread.tracker).state.journal)
            raise
        return done

    def publish(self) -> None:
        """Brings the comment up to date. If neither the plans' inputs nor its text have changed, nothing is solved."""
        thread, offers = self.thread, self.current_offers()
        if offers:
            changes: dict[str, object] = {"overruled": False}
            if (sealed := self.planner.sealed(self.project)) and sealed != offers.sealed:
                changes |= {"sealed": sealed, "on": self.project.backlog.today}
            self.update(offers=offers.model_copy(update=changes))
            if thread.shows(self._source()):
                thread.save()
                return
        try:
            result = recalled(self.project, offers) if offers and offers.applied else self._solved()
        except Unplannable as error:
            self.problem, self.notices = self.problem or error, []
            self.update(offers=None)
            draft = problem_draft(error, self.project, thread)
            thread.save(lambda detail: self._framed(draft(detail), detail))
            return
        if not (offers and offers.applied):
            self.replan()
        self.project = self.project.showing(result.plans[0].assignment())
        draft = plans_draft(result, self.project, thread)
        thread.save(lambda detail: self._framed(draft(detail), detail), self._source())

    def _solved(self) -> Result:
        return self.planner.solve(self.project)

    def _framed(self, middle: Document, detail: int) -> Document:
        return [*self.notices, *frame(middle, self.project, self.thread, detail)]

    def _source(self) -> str:
        offers = self.thread.state.offers
        return digest(offers and (offers.basis, offers.applied), self._framed([], 0))
