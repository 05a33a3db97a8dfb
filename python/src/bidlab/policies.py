"""Policies written in Python, and their distance from equilibrium."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bidlab.client import Client, Source
from bidlab.messages import Evaluation, Space, Vector

Observation = NDArray[np.float32] | np.int64
Policy = Callable[[Any], ArrayLike]
"""One player's behaviour: from its observation to its action."""


def to_observation(values: Vector, space: Space) -> Observation:
    return np.int64(values[0]) if space.discrete else np.array(values, dtype=np.float32)


def to_vector(action: ArrayLike) -> Vector:
    vector: Vector = np.asarray(action, dtype=np.float64).ravel().tolist()
    return vector


class JointPolicy:
    """Policies for some players by name. The other seats are left to their stand-ins."""

    def __init__(self, client: Client, policies: Mapping[str, Policy]) -> None:
        self._players = client.players
        self._policies = {client.seat_of(name): policy for name, policy in policies.items()}

    def __call__(self, observations: list[Vector]) -> list[Vector | None]:
        actions: list[Vector | None] = [None] * len(observations)
        for seat, policy in self._policies.items():
            actions[seat] = to_vector(policy(to_observation(observations[seat], self._players[seat].observations)))
        return actions


def evaluate(source: Source, policies: Mapping[str, Policy], *, seed: int = 0, **options: Any) -> Evaluation:
    """The outcome and Nash gap of policies, by player. Players without one are played by their stand-ins.

    Policies must keep no state and add no noise. ``options`` are those of :class:`Client`.
    """
    with Client(source, **options) as client:
        return client.evaluate(JointPolicy(client, policies), seed)
