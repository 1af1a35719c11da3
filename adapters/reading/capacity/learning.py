"""How much a release holds when nobody has said: what the team finishes of the work that it already knows of."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from math import log
from statistics import median, quantiles

from ....solver import Issue, Release
from ....solver.forecast.forecaster import Forecaster
from ....solver.model.defaults import default_capacity
from ....solver.wording import listed
from ...tickets import Milestone, Ticket
from ..estimates.backlog_numbers import Estimates
from ..releases.schedule import RECENT, Schedule
from .history import Part, whole
from .words import rounded, sized, span

_FEWEST_ISSUES = 3
_LEAST_SHARE_TRACKED = 0.25
_LONGER = 4
_ALIKE = 1.25
"""Lengths of release within this factor count as one."""
_DEFAULT = "a release holds about ten typical issues unless you set a capacity"


@dataclass(frozen=True)
class Learned:
    cost: float
    basis: str
    """What it is, as a clause."""
    remark: str = ""
    is_pace: bool = True
    """Whether it was measured over time."""


class Capacities:
    def __init__(
        self,
        schedule: Schedule,
        estimates: Estimates,
        cadence: int | None,
        confidence: int,
        finished_on: Sequence[date],
    ) -> None:
        """`finished_on` has a day for each issue that was done, in a release or not."""
        self._finished_on = finished_on
        self._schedule, self._estimates, self._confidence = schedule, estimates, confidence
        self.days = cadence or _usual_gap([*schedule.history(), *schedule.coming])
        """The length of a release."""

    def of_a_release(
        self, forecaster: Forecaster, issues: Sequence[Issue], releases: Sequence[Release]
    ) -> tuple[Learned | None, str]:
        """The capacity, if anything shows one, and a sentence or two on where it comes from."""
        usual = median(issue.cost for issue in issues)
        if learned := self.learned(forecaster, usual) or _filled(issues, releases):
            size = f"{sized(learned.cost, self._estimates.unit)}, " if self.shows_sizes else ""
            sentence = f"Unless you set a capacity, a release holds {size}{learned.basis}. {learned.remark}"
            return learned, sentence.strip()
        if forecaster.too_thin:
            return None, f"With too little finished work to measure, {_DEFAULT}."
        return None, f"Nothing says how long a release is, so {_DEFAULT} or a cadence."

    def learned(self, forecaster: Forecaster, usual: float, part: Part = whole) -> Learned | None:
        """From the pace, or failing that from past releases. `usual` is the cost of a usual open issue."""
        if self.days and not forecaster.too_thin:
            return self._from_the_pace(forecaster, self.days, usual)
        learned = self._from_past_releases(part)
        # Releases that held less than one usual issue were not tracked here.
        return learned if learned and learned.cost >= usual else None

    @property
    def shows_sizes(self) -> bool:
        return self._estimates.private.isdisjoint(("cost", "time"))

    def _from_the_pace(self, forecaster: Forecaster, days: int, usual: float) -> Learned:
        cost, length = forecaster.cost_done(days, self._confidence), span(days)
        if cost < usual or not cost:
            basis = f"one usual issue, though the team may finish less of its known backlog in {length}"
            return Learned(usual or 1.0, basis)
        basis = f"what the team finishes of its known backlog in {length} with a chance of {self._confidence}%"
        # In tenths, so that the sentence does not change with every issue.
        unfiled = min(90, 10 * round(10 * forecaster.pace.unfiled_share(days)))
        remark = f"That leaves room for work not yet filed, which is about {unfiled}% of what it finishes."
        return Learned(rounded(cost), basis, remark if unfiled else "")

    def _from_past_releases(self, part: Part) -> Learned | None:
        past = [(it, self._finished(it)) for it in self._schedule.history()[-3 * RECENT :]]
        costs = {it.name: cost for it, tickets in past if (cost := self._stated_total(tickets, part))}
        names = list(costs)[-RECENT:]
        if sum(bool(part(it)) for release, tickets in past if release.name in names for it in tickets) < _FEWEST_ISSUES:
            return None
        if not self._hold_the_work([(release, tickets) for release, tickets in past if release.name in names]):
            return None
        delivered = [costs[name] for name in names]
        if len(names) == 1:
            cost, basis = delivered[0], f"what {names[0]} delivered"
        elif self._confidence == 50:
            cost, basis = median(delivered), f"the median of what {listed(names)} delivered"
        else:
            cost = quantiles(delivered, n=100, method="inclusive")[99 - self._confidence]
            basis = f"what {listed(names)} delivered, at a confidence of {self._confidence}%"
        if (
            self.days
            and (took := _usual_gap(self._schedule.history()))
            and not 1 / _ALIKE <= took / self.days <= _ALIKE
        ):
            cost, basis = cost * self.days / took, f"{basis}, taken over {span(self.days)} in place of {span(took)}"
        if (known := _known_share(past[-RECENT - 1 :])) == 1:
            return Learned(rounded(cost), basis)
        remark = "That leaves room for work not yet filed."
        return Learned(rounded(cost * known), f"{basis}, less the {1 - known:.0%} that was filed on the way", remark)

    def _hold_the_work(self, past: Sequence[tuple[Milestone, Sequence[Ticket]]]) -> bool:
        """Releases that hold only a sliver of what was finished in their time say nothing of the team's pace."""
        days = sorted(it.closed_on for _, tickets in past for it in tickets if it.closed_on)
        in_their_time = sum(days[0] <= day <= days[-1] for day in self._finished_on) if days else 0
        return len(days) >= _LEAST_SHARE_TRACKED * in_their_time

    def growth(self, forecaster: Forecaster) -> float:
        """The power of a release's length by which the team gets through its known backlog."""
        if not self.days or forecaster.too_thin:
            return 1
        usual, longer = (forecaster.cost_done(days, self._confidence) for days in (self.days, _LONGER * self.days))
        return round(min(1, log(longer / usual, _LONGER)), 1) if longer >= usual > 0 else 1

    def _finished(self, release: Milestone) -> tuple[Ticket, ...]:
        return self._estimates.finished(self._schedule.members.get(release.name, ()))

    def _stated_total(self, tickets: Sequence[Ticket], part: Part) -> float:
        """0 if most sizes would be guesses. Otherwise the issues without one count as their release's average."""
        shares = [(share, self._estimates.stated_cost(it)) for it in tickets if (share := part(it))]
        sized = [(share, cost) for share, cost in shares if cost is not None]
        if not sized or 2 * len(sized) < len(shares):
            return 0
        return sum(share * cost for share, cost in sized) * len(shares) / len(sized)


def _filled(issues: Sequence[Issue], releases: Sequence[Release]) -> Learned | None:
    """The bot's own placements do not count, or each plan would set the size of the next."""
    pinned: dict[str | None, float] = defaultdict(float)
    for issue in issues:
        pinned[issue.pin] += issue.cost
    filled = {it.name: pinned[it.name] + ((it.done and it.done.cost) or 0) for it in releases if it.name in pinned}
    if len(filled) > 1 and (cost := median(filled.values())) > default_capacity(issues):
        return Learned(rounded(cost), f"the median of what people put in {listed(list(filled))}", is_pace=False)
    return None


def _known_share(past: Sequence[tuple[Milestone, Sequence[Ticket]]]) -> float:
    """Of the work in these releases, what had been filed when the one before shipped. 1 if the dates do not tell."""
    known = [
        ticket.created <= began
        for (earlier, _), (release, tickets) in pairwise(past)
        if (began := earlier.closed_on or earlier.due) and (ended := release.closed_on or release.due)
        for ticket in tickets
        if ticket.created and began < ended and ticket.created <= ended
    ]
    return sum(known) / len(known) if len(known) >= _FEWEST_ISSUES else 1


def _usual_gap(releases: Sequence[Milestone]) -> int | None:
    days = sorted({day for it in releases if (day := it.due or it.closed_on)})[-RECENT - 1 :]
    return min(round(median((b - a).days for a, b in pairwise(days))), 730) if len(days) > 1 else None
