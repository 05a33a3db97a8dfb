"""The client of ``bidlab serve``. It deals in plain lists, in the order of the players."""

from __future__ import annotations

import contextlib
import json
import math
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bidlab.connection import Connection, find_executable
from bidlab.messages import BidLabError, Evaluation, Player, Step, Vector

PROTOCOL = 1

Source = str | os.PathLike[str]
Actions = Sequence[Vector | None]
"""One action per player. None leaves a seat to its stand-in."""


class Client:
    """One market, served by a process of its own.

    Args:
        source: An experiment file, the name of a built-in experiment, or a run folder.
        variant: By default the experiment's first.
        overrides: Keys of the experiment and their values, such as ``{"settlement.rule": "pay-as-bid"}``.
        run_seed: For a run folder, the seed whose saved policies are the stand-ins.
        executable: The ``bidlab`` command, if it is neither on the PATH nor in the variable BIDLAB.
    """

    def __init__(
        self,
        source: Source,
        *,
        variant: str | None = None,
        overrides: Mapping[str, Any] | None = None,
        run_seed: int = 0,
        executable: Source | None = None,
    ) -> None:
        command = [find_executable(executable), "serve", "--run-seed", str(run_seed)]
        if variant is not None:
            command += ["--variant", variant]
        for key, value in (overrides or {}).items():
            command += ["--set", f"{key}={json.dumps(value, ensure_ascii=False, default=os.fspath)}"]
        self._connection = Connection([*command, "--", os.fspath(source)])

        greeting = self._connection.ask(None)
        if greeting.get("protocol") != PROTOCOL:
            self.close()
            raise BidLabError(
                f"this package speaks protocol {PROTOCOL}, but the bidlab command speaks {greeting.get('protocol')}. "
                "Install the same version of both."
            )
        for notice in self._connection.error_output().splitlines():
            warnings.warn(notice, stacklevel=2)
        self.variant: str = greeting["variant"]
        self.steps_per_episode: int = greeting["steps_per_episode"]
        self.players = [Player.parse(player) for player in greeting["players"]]
        self._seats = {player.name: seat for seat, player in enumerate(self.players)}

    def seat_of(self, name: str) -> int:
        """A player's position in every list."""
        if name not in self._seats:
            raise BidLabError(f"there is no player '{name}'. The players are {', '.join(self._seats)}.")
        return self._seats[name]

    def reset(self, seed: int = 0) -> list[Vector]:
        """Starts an episode, which depends only on its seed and its actions, and returns the observations."""
        observations: list[Vector] = self._connection.ask({"op": "reset", "seed": int(seed)})["observations"]
        return observations

    def step(self, actions: Actions) -> Step:
        """Plays one step. A real action beyond its bounds is brought to them."""
        reply = self._send_actions("step", actions)
        return Step(reply["observations"], reply["rewards"], reply["terminated"], reply["truncated"])

    def evaluate(self, act: Callable[[list[Vector]], Actions], seed: int = 0) -> Evaluation:
        """Measures a joint policy and its Nash gap, and ends any episode under way.

        The policy is also asked about histories in which a player deviated, so it must keep no state and add no noise.
        """
        reply = self._connection.ask({"op": "evaluate", "seed": int(seed)})
        try:
            while "evaluation" not in reply:
                reply = self._send_actions("act", act(reply["observations"]))
        except BaseException:
            # The server may still be waiting for actions. Either way, it answers this with an error.
            with contextlib.suppress(BidLabError):
                self._connection.ask({"op": "abandon"})
            raise
        return Evaluation.parse(reply["evaluation"])

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _send_actions(self, op: str, actions: Actions) -> dict[str, Any]:
        try:
            return self._connection.ask({"op": op, "actions": actions})
        except ValueError:
            for player, action in zip(self.players, actions):
                if not all(map(math.isfinite, action or [])):
                    raise BidLabError(f"the action of '{player.name}' must hold finite numbers: {action}.") from None
            raise
