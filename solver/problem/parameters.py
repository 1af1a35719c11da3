"""Every constant that steers the search. An average issue in the first release is worth about 2.5."""

from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Parameters:
    # What plans are worth
    haste: float = 0.6
    """What urgency, risk and the like are worth one release later."""
    prefer_share: float = 0.7
    """How far `prefer` shifts the recommendation towards an alternative."""
    stub_share: float = 0.15
    """Opening a release costs what this share of one is worth, filled with poor work."""
    late_price: float = 12
    """For missing a due date, by the issue's bulk."""

    turn_price: float = 0.2
    """What work that goes by rank loses for missing its turn by one release, as a share of an average issue."""
    early_share: float = 0.05
    """What it gains by shipping early, which only fills spare room."""

    # Re-planning
    move_price: float = 2
    """For a move that cutting the present order again does not call for."""
    running_firmness: float = 2
    """How many times that it is to join a release that is under way."""
    outdoes_by: float = 1.5
    """How many times as much for its size an issue with stated amounts must give, to go ahead of planned work."""
    clear_gain: float = 1
    """By how much a fresh plan must be better, for that."""
    bid_price: float = 0.1
    """For that move, and for each slip that makes room for it."""
    slip_price: float = 0.05
    """For a move that cutting the order again does call for."""
    far_price: float = 6
    """For each release beyond the next to which work slips, unless that cut has it so."""
    shown_price: float = 0.3
    """For changing which issues were proposed to join an applied plan."""
    tie_price: float = 0.01
    """For a move where only pointless ones are to be spared."""
    slight_gain: float = 0.3
    """Less than this is no sign of what a team prefers."""

    # What is offered
    most_plans: int = 5
    alternative_share: float = 0.2
    """Of a release, how much an alternative to an applied plan brings forward."""
    most_moved_share: float = 0.5
    """Of an applied plan, the most that an alternative to it places differently."""
    different_share: float = 0.1
    """Of the issues that are free to move, how many an alternative places differently from each plan before it."""
    least_value_share: float = 0.6
    """Of the recommendation's early value, what an alternative must keep."""
    least_gain_share: float = 0.08
    """By how much it must beat the recommendation at what it is named for."""
    least_value_gain: float = 0.001
    """The same for the plan of most value, which people can check against the bound."""

    # The annealer
    steps_per_group: int = 2_000
    small: int = 120
    """Groups. Larger problems start nearer their best, so they run cooler and get fewer steps for each."""
    hot: float = 0.15
    cold: float = 0.008
    stages: int = 2_000
    rebate: float = 0.9
    toll_rise: float = 0.03
    toll_fall: float = 0.003
    candidate_room: float = 4
    """Moves start only from the best work, up to this many times what a plan can hold."""

    # How the work is shared out
    phase_steps: int = 100
    """For each group, in each of the two phases that give the starts."""
    alternative_effort: float = 0.25
    blend_effort: float = 0.03
    replan_effort: float = 0.5
    """Shares of a full search."""
    close_enough: float = 0.002
    """The gap to the bound at which one search for value will do, for each team. Wider gaps earn further rounds."""
    telling_gap: float = 0.025
    """A gap wider than this, or a quarter of it before the third round, says more of the bound than of the plan."""
    recombining_effort: float = 3
    """A share of a full search, on the few groups that the best plans place differently."""
    pursuit_heat: float = 2
    """How much hotter the later searches start, so that they leave the first one's valley."""
    most_rounds: int = 3
    groups_in_rounds: int = 3_000
    """Rounds times groups."""

    def __post_init__(self) -> None:
        for field in fields(self):
            number = getattr(self, field.name)
            is_share = field.name.endswith("share") or field.name in ("haste", "rebate", "toll_fall")
            if number <= 0 or (is_share and number >= 1):
                raise ValueError(f"{field.name} must be above 0{' and below 1' * is_share}, not {number}")
        if self.cold >= self.hot:
            raise ValueError("cold must be below hot")


PARAMETERS = Parameters()
