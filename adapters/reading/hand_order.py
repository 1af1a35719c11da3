"""Tells an order that people gave their backlog by hand from one that only follows filing or a sorted column."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from ...solver.model.release_names import natural_order
from ..tickets import Snapshot, Ticket

_MOSTLY_UNTOUCHED = 2 / 3


def positions(snapshot: Snapshot, planned: Sequence[Ticket]) -> dict[str, int]:
    """Of the issues that were placed by hand. Each list counts from 1, since none says anything of another."""
    lists: dict[str, list[Ticket]] = defaultdict(list)
    for ticket in planned:
        if ticket.ranked_in is not None:
            lists[ticket.ranked_in].append(ticket)
    placed = (tickets[: _placed_by_hand(tickets, snapshot)] for tickets in lists.values())
    return {ticket.id: position for tickets in placed for position, ticket in enumerate(tickets, 1)}


def _placed_by_hand(tickets: Sequence[Ticket], snapshot: Snapshot) -> int:
    """How many, from the top."""
    if len(tickets) < 2:
        return 0
    runs = ((order, _longest_run(order)) for order in _automatic_orders(tickets, snapshot))
    order, untouched = max(runs, key=lambda it: len(it[1]), default=([], []))
    if len(untouched) < _MOSTLY_UNTOUCHED * len(tickets):
        return len(tickets)
    # One that was moved up stands above an untouched one that it would otherwise follow.
    gaps = zip([-1, *untouched], untouched, strict=False)
    return max(
        (at + 1 for above, below in gaps for at in range(above + 1, below) if order[at] > order[below]), default=0
    )


def _automatic_orders(tickets: Sequence[Ticket], snapshot: Snapshot) -> Iterator[list[int]]:
    """Where each ticket would stand if the list were sorted by one of its columns, either way."""
    columns: list[list[Any]] = [[tuple(natural_order(it.id)) for it in tickets]] if snapshot.has_ids else []
    columns.append([it.created for it in tickets])
    if snapshot.markup != "wiki":  # Nothing sorts Jira's Rank, and dragging an issue there updates it.
        columns.append([it.updated for it in tickets])
    for column in columns:
        uses = Counter(column)
        # Issues that were imported on one day are in order of that day however they stand.
        if None not in uses and 2 * max(uses.values()) <= len(column):
            places = {value: place for place, value in enumerate(sorted(uses))}
            yield [places[value] for value in column]
            yield [-places[value] for value in column]


def _longest_run(order: Sequence[int]) -> list[int]:
    """The indices of a longest subsequence that never falls."""
    ends: list[int] = []
    previous: list[int] = []
    for index, place in enumerate(order):
        length = bisect_right(ends, place, key=order.__getitem__)
        previous.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [index]
    run = [ends[-1]]
    while previous[run[-1]] >= 0:
        run.append(previous[run[-1]])
    return run[::-1]
