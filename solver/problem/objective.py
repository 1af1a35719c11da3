"""What a plan is worth: a sum of parts, in the three shapes that the searches understand."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from .graph import Floats, Ints


class Places(NamedTuple):
    """Issue by release: a group in a slot is worth its amount, times its curve there."""

    amount: Floats
    curves: Floats
    """One or more rows, with an entry for each slot."""
    row: Ints | int = 0
    """Which curve each group has."""


class Pairs(NamedTuple):
    groups: Ints
    amount: Floats
    """What each pair costs if its first ships later, if it ships earlier, and if either is left out."""


class Opening(NamedTuple):
    amount: Floats
    """What each release costs if it holds anything."""


Part = Places | Pairs | Opening


def score(part: Part, slots: Ints, out: int) -> float:
    match part:
        case Places(amount, curves, row):
            return float((amount * curves[row, slots]).sum())
        case Pairs(groups, amount):
            first, second = slots[groups].T
            is_out = np.maximum(first, second) == out
            return -float(
                amount[np.column_stack([(first > second) & ~is_out, (first < second) & ~is_out, is_out])].sum()
            )
        case Opening(amount):
            return -float(amount[np.bincount(slots, minlength=out + 1)[:out] > 0].sum())


@dataclass(frozen=True, eq=False)
class Objective:
    groups: int
    horizon: int
    parts: tuple[Part, ...] = ()
    unit: float = 1.0
    """How large its amounts are, beside those for which the parameters are given."""
    queue: Ints | None = None
    turns: Ints | None = None
    """Where some groups go by rank: the order of all, and the slot in which each one's turn comes."""

    def plus(self, part: Part, weight: float = 1) -> Self:
        return replace(self, parts=(*self.parts, part._replace(amount=weight * part.amount)))

    def of(self, slots: Ints) -> float:
        return sum(score(part, slots, self.horizon) for part in self.parts)

    def places(self, slots: slice | list[int] = slice(None)) -> Floats:
        """What each group is worth in each of these slots."""
        worth = np.zeros((self.groups, len(np.arange(self.horizon + 1)[slots])))
        for part in self.parts:
            if isinstance(part, Places):
                worth += part.amount[:, None] * part.curves[:, slots][part.row]
        return worth

    def gains(self) -> Floats:
        """What each group gains by being in the first release rather than left out."""
        return self.places([0, self.horizon]) @ [1.0, -1.0]

    def pairs(self) -> Pairs:
        parts = [
            Pairs(np.zeros((0, 2), np.int64), np.zeros((0, 3))),
            *(it for it in self.parts if isinstance(it, Pairs)),
        ]
        return Pairs(np.vstack([it.groups for it in parts]), np.vstack([it.amount for it in parts]))

    def opening(self) -> Floats:
        return sum((it.amount for it in self.parts if isinstance(it, Opening)), np.zeros(self.horizon))
