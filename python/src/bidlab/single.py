"""One player's view of a market, as a Gymnasium environment."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import gymnasium
from gymnasium.utils import EzPickle
from numpy.typing import ArrayLike

from bidlab.client import Client, Source
from bidlab.messages import BidLabError, Evaluation, Vector
from bidlab.policies import JointPolicy, Observation, Policy, to_observation, to_vector
from bidlab.spaces import refuse_rendering, to_gymnasium


class BidderEnv(gymnasium.Env[Observation, ArrayLike], EzPickle):
    """One player bids against rivals that do not learn.

    Args:
        source: An experiment, whose scripted agents are the rivals, or a run folder, whose saved policies are.
        player: The one that learns. By default the first.
        rivals: Policies in Python for some of the rivals, by name.
        render_mode: Only None, since nothing is drawn.
        options: Those of :class:`bidlab.Client`.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self,
        source: Source,
        player: str | None = None,
        rivals: Mapping[str, Policy] | None = None,
        *,
        render_mode: str | None = None,
        **options: Any,
    ) -> None:
        refuse_rendering(render_mode)
        EzPickle.__init__(self, source, player, rivals, **options)
        self.client = Client(source, **options)
        self._seat = 0 if player is None else self.client.seat_of(player)
        self.player = self.client.players[self._seat]
        self._rivals = dict(rivals or {})
        if self.player.name in self._rivals:
            raise BidLabError(f"'{self.player.name}' is the player, so it cannot also be among the rivals.")
        self._play_rivals = JointPolicy(self.client, self._rivals)
        self.observation_space = to_gymnasium(self.player.observations)
        self.action_space = to_gymnasium(self.player.actions)
        self._seen: list[Vector] = []

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        return self._observe(self.client.reset(self.np_random.integers(2**63))), {}

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        if not self._seen:
            raise BidLabError("no episode is under way. Reset first.")
        actions = self._play_rivals(self._seen)
        actions[self._seat] = to_vector(action)
        step = self.client.step(actions)
        return self._observe(step.observations), float(step.rewards[self._seat]), step.terminated, step.truncated, {}

    def evaluate(self, policy: Policy, seed: int = 0) -> Evaluation:
        """As :func:`bidlab.evaluate`, for this player's policy against its rivals. It ends any episode under way."""
        return self.client.evaluate(JointPolicy(self.client, {**self._rivals, self.player.name: policy}), seed)

    def close(self) -> None:
        self.client.close()

    def _observe(self, seen: list[Vector]) -> Observation:
        self._seen = seen
        return to_observation(seen[self._seat], self.player.observations)


gymnasium.register("bidlab/Bidder-v0", entry_point="bidlab.single:BidderEnv")
