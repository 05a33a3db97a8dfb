"""What ``bidlab serve`` says, as typed values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

Vector = list[float]


class BidLabError(Exception):
    """BidLab refused a request or could not be run. The message gives the cause and the remedy."""


@dataclass(frozen=True)
class Space:
    """Vectors between two bounds; if discrete, one whole number between them."""

    low: Vector
    high: Vector
    discrete: bool


@dataclass(frozen=True)
class Player:
    """One seat of a market."""

    name: str
    observations: Space
    actions: Space
    action_labels: list[str]
    truthful_action: Vector | None
    stand_in: str
    """The algorithm that plays this seat when it is given no action."""

    @staticmethod
    def parse(fields: dict[str, Any]) -> Player:
        return Player(
            name=fields["name"],
            observations=Space(**fields["observations"]),
            actions=Space(**fields["actions"]),
            action_labels=fields["action_labels"],
            truthful_action=fields["truthful_action"],
            stand_in=fields["stand_in"],
        )


class Step(NamedTuple):
    """The outcome of one step, with lists in the order of the players."""

    observations: list[Vector]
    rewards: Vector
    terminated: bool
    truncated: bool


@dataclass(frozen=True)
class PlayerResult:
    """How one player fared, in money per episode."""

    profit: float
    best_response_gain: float
    mean_action: Vector


@dataclass(frozen=True)
class Evaluation:
    """The outcome of frozen policies, as in a run's summary.json."""

    nash_gap: float | None
    """What the players could gain by deviating alone, as a fraction of their profits; None if nobody profits."""
    nash_gap_is_lower_bound: bool
    metrics: dict[str, float | None]
    players: dict[str, PlayerResult]
    warnings: list[str]

    @staticmethod
    def parse(fields: dict[str, Any]) -> Evaluation:
        return Evaluation(
            nash_gap=fields["metrics"]["nash_gap"],
            nash_gap_is_lower_bound=fields["nash_gap_is_lower_bound"],
            metrics=fields["metrics"],
            players={
                player["name"]: PlayerResult(player["profit"], player["best_response_gain"], player["mean_action"])
                for player in fields["players"]
            },
            warnings=fields["warnings"],
        )
