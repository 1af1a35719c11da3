"""One turn's working state, and the steps that commands, auto mode and the command line share."""

from collections.abc import Callable, Mapping

from ...adapters.tracker import Superseded, WriteRefused
from ...solver import MilepostError, Result
from ..render.document import Document
from .board import Board
from .dashboard import frame, plans_draft, problem_draft
from .journal import apply_journal, arrived, moves_to, snapshot_after, undo_journal
from .packing import digest
from .planner import Planner, Unplannable, recalled
from .project import Project
from .reports import progress_document
from .state import Journal, Offer, Offers
from .writing import carry_out, give_way


class Session:
    def __init__(self, board: Board, project: Project, planner: Planner, progress: Callable[[str], None]) -> None:
        self.board, self.project, self.planner, self._progress = board, project, planner, progress
        self.problem: MilepostError | None = None
        self.notices: Document = []
        """What this turn has to say at the top of the comment."""
        self.finished: list[Journal] = []
        self.told = board.state.offers.leading.issues if board.state.offers else None
        """The recommendation that people last heard of."""

    def update(self, **changes: object) -> None:
        self.board.state = self.board.state.but(placed=self.project.placed, rules=self.project.rules, **changes)

    def current_offers(self) -> Offers | None:
        """The saved offers, if nothing that they were planned from has changed."""
        offers = self.board.state.offers
        return offers if offers and offers.basis == self.planner.basis(self.project) else None

    def replan(self) -> Offers:
        """Puts newly planned offers in the state. They count as unseen until a later turn finds them saved."""
        offers = self.planner.offers(self.project, self.board.state.offers)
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
        moves = moves_to(assignment, project.backlog, project.snapshot, self.board.style.several_releases)
        blank = Journal(plan=f"{offer.id} ({offer.name})", by=by, comment=comment)
        return apply_journal(blank, moves, dues, project.snapshot, project.placed)

    def journal_to_undo(self, by: str, comment: int | None = None) -> Journal | None:
        last = self.board.state.journal
        if last is None or (last.is_undo and not last.refusal):
            return None
        if last.is_undo:
            again = {"by": by, "comment": comment, "is_pending": True, "unreached": 0, "refusal": ""}
            return last.model_copy(update=again)
        return undo_journal(last, by, comment, self.project.snapshot)

    def run(self, journal: Journal, offer: Offer | None = None) -> Journal:
        """Saves the journal, then makes its writes. Raises WriteRefused, with nothing written, if they would fail."""
        self.board.tracker.check_access(journal.after, bool(journal.releases))
        current = self.current_offers()
        project = self.project
        # A rule that a person's edit has overruled must not come back once the issue has moved again.
        project = project.steered(
            it for it in project.rules if it.subject not in journal.after or not project.lapse(it)
        )
        state = self.board.state.but(
            journal=journal, rules=project.rules, placed=project.placed, is_paused=journal.is_undo, was_lost=False
        )
        if offer and current:
            # The offers stand until something else changes, so that applying again finds nothing to do.
            expected = project.after(journal, snapshot_after(project.snapshot, journal, journal.moves()))
            applied = {"applied": offer.id, "basis": self.planner.basis(expected), "news": ""}
            state = state.but(offers=current.model_copy(update=applied))
        self.board.state, self.project = self.board.checked(state), project
        self.board.save(lambda _: progress_document(journal, self.board.style))
        return self.finish(journal)

    def finish(self, journal: Journal) -> Journal:
        """Makes whichever of a saved journal's writes are still missing."""
        board, snapshot = self.board, self.project.snapshot
        written = carry_out(board.tracker, journal, snapshot, self._progress)
        done = written.journal
        board.writes += written.writes
        self.project = self.project.after(done, snapshot_after(snapshot, done, arrived(done, snapshot) + written.moves))
        self.update(journal=done, is_paused=board.state.is_paused or bool(done.refusal))
        self.problem = WriteRefused(done.refusal) if done.refusal else self.problem
        self.finished.append(done)
        try:
            self.publish()
        except Superseded:
            give_way(board.tracker, written, Board(board.tracker).state.journal)
            raise
        return done

    def publish(self) -> None:
        """Brings the comment up to date. If neither the plans' inputs nor its text have changed, nothing is solved."""
        board, offers = self.board, self.current_offers()
        if offers:
            self.update(offers=offers.model_copy(update={"overruled": False}))
            if board.shows(self._source()):
                board.save()
                return
        try:
            result = recalled(self.project, offers) if offers and offers.applied else self._solved()
        except Unplannable as error:
            self.problem, self.notices = self.problem or error, []
            self.update(offers=None)
            draft = problem_draft(error, self.project, board)
            board.save(lambda detail: self._framed(draft(detail), detail))
            return
        if not (offers and offers.applied):
            self.replan()
        self.told = result.plans[0].assignment()
        draft = plans_draft(result, self.project, board)
        board.save(lambda detail: self._framed(draft(detail), detail), self._source())

    def _solved(self) -> Result:
        return self.planner.solve(self.project)

    def _framed(self, middle: Document, detail: int) -> Document:
        return [*self.notices, *frame(middle, self.project, self.board, detail)]

    def _source(self) -> str:
        offers = self.board.state.offers
        return digest(offers and (offers.basis, offers.applied), self._framed([], 0))
