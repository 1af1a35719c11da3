"""What the team has finished and when, as the forecast takes it."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from statistics import fmean

from ....solver import Issue
from ....solver.forecast.forecaster import Forecaster
from ....solver.forecast.history import LONGEST_USED, RECENT_WEEKS, History, Record
from ...tickets import Snapshot, Ticket, is_open
from ...triage_words import triage_of
from ..estimates.backlog_numbers import Estimates

Part = Callable[[Ticket], float]
"""How much of a ticket counts, from 0 to 1: all of it, or one team's part."""

_SIZES_SAMPLED = 60
_FEWEST_SIZES = 5


def whole(_: Ticket) -> float:
    return 1.0


class Past:
    def __init__(self, snapshot: Snapshot, issues: Sequence[Issue], estimates: Estimates) -> None:
        self._snapshot, self._estimates = snapshot, estimates
        self._today = snapshot.today or date.max
        costs, earliest = {issue.id: issue.cost for issue in issues}, self._today - LONGEST_USED
        self._open = [(it, costs[it.id]) for it in snapshot.tickets if it.id in costs]
        closed = (it for it in snapshot.tickets if not is_open(it) and it.closed_on and it.closed_on > earliest)
        self._closed = [(it, was_done) for it in closed if (was_done := self._was_done(it)) is not None]
        self.usual_cost = self._usual_cost()

    def forecaster(self, done: Mapping[str, int] | None = None, part: Part = whole) -> Forecaster:
        records = [
            *(
                Record(it.created, size=share * cost / self.usual_cost)
                for it, cost in self._open
                if (share := part(it))
            ),
            *(
                Record(it.created, it.closed_on, was_done, share)
                for it, was_done in self._closed
                if (share := part(it))
            ),
        ]
        history = History(tuple(records), self._snapshot.history_since)
        return Forecaster(history, self._today, self.usual_cost, done)

    def _was_done(self, ticket: Ticket) -> bool | None:
        """None for what would never have been planned."""
        if not self._estimates.is_work(ticket):
            return None
        # Stale bots have long closed issues as completed, and left only their label to tell.
        return self._estimates.was_done(ticket) and "stale" not in map(triage_of, ticket.labels)

    def _usual_cost(self) -> float:
        """The mean of what was finished lately. If that was mostly not sized, it is taken to be like the backlog."""
        if self._estimates.unit == "issues":
            return 1.0
        first = self._today - timedelta(weeks=RECENT_WEEKS)
        lately = {it.id: (it.closed_on, it) for it, done in self._closed if done and it.closed_on}
        newest = sorted(lately.values(), key=lambda pair: pair[0], reverse=True)
        sample = [it for day, it in newest if first < day <= self._today][:_SIZES_SAMPLED]
        sizes = [size for it in sample if (size := self._estimates.stated_cost(it)) is not None]
        if len(sizes) < max(_FEWEST_SIZES, len(sample) / 2):
            sizes = [cost for _, cost in self._open]
        return fmean(sizes or [1]) or 1.0
