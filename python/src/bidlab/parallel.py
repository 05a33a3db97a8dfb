"""A market as a PettingZoo environment."""

from __future__ import annotations

import random
from collections.abc import Mapping
from typing import Any

import gymnasium
import numpy as np
from gymnasium.utils import EzPickle
from numpy.typing import ArrayLike, NDArray
from pettingzoo import ParallelEnv

from bidlab.client import Client, Source
from bidlab.messages import BidLabError, Evaluation, Vector
from bidlab.policies import JointPolicy, Observation, Policy, to_observation, to_vector
from bidlab.spaces import refuse_rendering, to_box, to_gymnasium

Observations = dict[str, Observation]
Infos = dict[str, dict[str, Any]]


class MarketEnv(ParallelEnv[str, Observation, ArrayLike], EzPickle):
    """All players bid at once, and each is rewarded with its settled revenue less its true cost.

    ``source`` and ``options`` are those of :class:`bidlab.Client`. A copy has its own process, and needs a reset.
    """

    metadata: dict[str, Any] = {"name": "bidlab_v0", "render_modes": []}
    render_mode = None

    def __init__(self, source: Source, *, render_mode: str | None = None, **options: Any) -> None:
        refuse_rendering(render_mode)
        EzPickle.__init__(self, source, **options)
        self.client = Client(source, **options)
        players = self.client.players
        self.possible_agents = [player.name for player in players]
        self.agents: list[str] = []
        self.observation_spaces = {player.name: to_gymnasium(player.observations) for player in players}
        self.action_spaces = {player.name: to_gymnasium(player.actions) for player in players}
        self.state_space = to_box(
            [low for player in players for low in player.observations.low],
            [high for player in players for high in player.observations.high],
        )
        self._seeds = random.Random()
        self._seen: list[Vector] = []

    def observation_space(self, agent: str) -> gymnasium.Space[Any]:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> gymnasium.Space[Any]:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observations, Infos]:
        """Starts an episode. A seed also fixes the episodes of the resets without one that follow."""
        if seed is not None:
            self._seeds.seed(int(seed))
        observations = self._observe(self.client.reset(self._seeds.getrandbits(63)))
        self.agents = list(self.possible_agents)
        return observations, {agent: {} for agent in self.agents}

    def step(
        self, actions: Mapping[str, ArrayLike]
    ) -> tuple[Observations, dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        agents = self.agents
        if not agents:
            raise BidLabError("no episode is under way. Reset first.")
        if actions.keys() != self.action_spaces.keys():
            raise BidLabError(f"every player needs one action: expected {agents}, but got {list(actions)}.")
        step = self.client.step([to_vector(actions[agent]) for agent in agents])
        if step.terminated or step.truncated:
            self.agents = []
        return (
            self._observe(step.observations),
            dict(zip(agents, map(float, step.rewards))),
            dict.fromkeys(agents, step.terminated),
            dict.fromkeys(agents, step.truncated),
            {agent: {} for agent in agents},
        )

    def state(self) -> NDArray[np.float32]:
        """All observations end to end, for a centralised critic."""
        return np.array([value for seen in self._seen for value in seen], dtype=np.float32)

    def evaluate(self, policies: Mapping[str, Policy], seed: int = 0) -> Evaluation:
        """As :func:`bidlab.evaluate`, in this market. It ends any episode under way."""
        joint = JointPolicy(self.client, policies)
        self.agents = []
        return self.client.evaluate(joint, seed)

    def close(self) -> None:
        self.client.close()

    def _observe(self, seen: list[Vector]) -> Observations:
        self._seen = seen
        players = self.client.players
        return {player.name: to_observation(values, player.observations) for player, values in zip(players, seen)}
