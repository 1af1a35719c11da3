"""The named plans. Each is a row of weights on the terms."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

from ..model.results import Measures
from ..model.settings import Preference
from .terms import USUAL, Weights

_ALWAYS = {"thrift": 1, "deadlines": 1, "releases": 1}
_GROUND = _ALWAYS | {
    "value": 1,
    "urgency": 1,
    "high_urgency": 0.5,
    "top": 4,
    "cohesion": 0.1,
    "newness": 0.05,
    "drift": 0.1,
    "turn": 1,
}


@dataclass(frozen=True, eq=False)
class Leaning:
    key: Preference
    name: str
    weights: Weights
    term: str = "value"
    """The term that it is named for."""
    shows: Callable[[Measures], float] | None = None
    """The number by which a reader sees that it beats the recommendation."""

    def towards(self, other: "Leaning", share: float) -> Self:
        names = {**self.weights, **other.weights}
        mixed = {it: (1 - share) * self.weights.get(it, 0) + share * other.weights.get(it, 0) for it in names}
        return replace(self, weights=mixed)


BALANCED = Leaning("balance", "Balanced", {**_GROUND, **USUAL})
VALUE = Leaning("value", "Most value soonest", _ALWAYS | {"value": 2.5, "urgency": 1e-3, "cohesion": 1e-4})

ALTERNATIVES = (
    VALUE,
    Leaning(
        "urgency",
        "Urgent first",
        _GROUND | {"value": 0.1, "urgency": 2, "high_urgency": 2.5, "cohesion": 0.03},
        "high_urgency",
        lambda it: it.urgent_first,
    ),
    Leaning(
        "risk", "Risk first", _GROUND | {"value": 0.8, "urgency": 0.6, "risk": 2.5}, "risk", lambda it: it.risky_first
    ),
    Leaning("bugs", "Bugs first", _GROUND | {"bugs": 4}, "bugs", lambda it: it.bugs_first),
    Leaning("demand", "Most asked for", _GROUND | {"demand": 2}, "demand", lambda it: it.demand_first),
    Leaning("themes", "One theme at a time", _GROUND | {"themes": 16, "top": 2}, "themes", lambda it: -it.themes_first),
    Leaning(
        "cohesion",
        "Most cohesive",
        _GROUND | {"urgency": 0.8, "risk": 0.1, "cohesion": 1.6},
        "cohesion",
        lambda it: -it.pairs_split - it.orders_broken,
    ),
    Leaning("features", "Features first", _GROUND | {"features": 4}, "features", lambda it: it.features_first),
    Leaning(
        "quick", "Quick wins", _GROUND | {"quick": 6, "high_urgency": 0, "top": 0}, "quick", lambda it: it.issues_first
    ),
)
"""In the order in which they are offered."""

LEANINGS = {leaning.key: leaning for leaning in (BALANCED, *ALTERNATIVES)}
