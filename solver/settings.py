"""What a person can change about a plan without editing the backlog."""

from typing import Annotated, Literal

from pydantic import Field

from .backlog import Amount, Model, ReleaseCount

Preference = Literal["balance", "value", "urgency", "risk", "cohesion"]


class Settings(Model):
    """Overrides for a backlog. Whatever is left out keeps the backlog's own value."""

    capacity: Annotated[Amount, Field(gt=0)] | None = None
    """The most cost that one release holds."""
    budget: Amount | None = None
    releases: ReleaseCount | Literal["auto"] | None = None
    """The expected number of releases."""
    max_releases: ReleaseCount | None = None
    weights: dict[str, Amount] = {}
    prefer: Preference | None = None
    pins: dict[str, str | None] = {}
    """Issue id to release name; None lifts the issue's pin."""
    scope: dict[str, Literal["require", "exclude"]] = {}
    fresh: bool | None = None
    """Ignore the releases that issues are in now, and the backlog's pins."""
    keep_order: bool | None = None
    seed: Annotated[int, Field(ge=0, lt=2**32)] | None = None

    def then(self, later: "Settings") -> "Settings":
        """These settings, overridden by later ones. The later word on an issue replaces one that it contradicts."""
        merged = {name: getattr(self, name) if value is None else value for name, value in later}
        pins = {key: name for key, name in self.pins.items() if later.scope.get(key) != "exclude" or name is None}
        scope = {key: rule for key, rule in self.scope.items() if rule == "require" or not later.pins.get(key)}
        return Settings(
            **merged
            | {"weights": self.weights | later.weights, "pins": pins | later.pins, "scope": scope | later.scope}
        )
