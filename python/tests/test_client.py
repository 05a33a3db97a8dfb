"""The protocol client against the real ``bidlab`` command."""

import gc
import json
import math
import subprocess
import unittest
from typing import Any
from unittest import mock

from duopoly import DuopolyTest

import bidlab
from bidlab import BidLabError, Client
from bidlab.connection import find_executable


class Playing(DuopolyTest):
    def open(self, **options: Any) -> Client:
        client = Client(self.experiment, **options)
        self.addCleanup(client.close)
        client.reset()
        return client

    def assert_rewards(self, client: Client, actions: bidlab.client.Actions, expected: list[float]) -> None:
        client.reset()
        self.assertEqual([round(reward, 6) for reward in client.step(actions).rewards], expected)

    def test_the_greeting_describes_the_players(self) -> None:
        client = self.open()
        self.assertEqual([player.name for player in client.players], ["A", "华能"])
        self.assertEqual(client.players[0].actions, bidlab.Space([0], [4], discrete=False))
        self.assertEqual(client.players[0].truthful_action, [1])
        self.assertEqual(client.variant, "nodal")

    def test_rewards_are_the_profits_worked_by_hand(self) -> None:
        client = self.open()
        self.assert_rewards(client, [[1], [1]], [450, 450])
        self.assert_rewards(client, [[2.125], [1]], [506.25, 569.53125])

    def test_an_action_beyond_its_bounds_is_brought_to_them(self) -> None:
        self.assert_rewards(self.open(), [[9], [4]], [800, 800])

    def test_variants_and_overrides_change_the_market(self) -> None:
        self.assert_rewards(self.open(variant="as-bid"), [[1], [1]], [0, 0])
        self.assert_rewards(self.open(overrides={"settlement.rule": "pay-as-bid"}), [[1], [1]], [0, 0])

    def test_an_empty_seat_is_played_by_the_scripted_agent_or_else_truthfully(self) -> None:
        self.assert_rewards(self.open(), [[2.125], None], [506.25, 569.53125])
        scripted = self.open(overrides={"agents": {"algorithm": "fixed-markup", "markup": 4}})
        self.assert_rewards(scripted, [[4], None], [800, 800])

    def test_an_episode_ends_when_the_greeting_says_and_then_needs_a_reset(self) -> None:
        client = self.open()
        steps = [client.step([[1], [1]]) for _ in range(client.steps_per_episode)]
        self.assertEqual([step.terminated or step.truncated for step in steps], [False] * (len(steps) - 1) + [True])
        with self.assertRaisesRegex(BidLabError, "Reset first"):
            client.step([[1], [1]])

    def test_a_bad_action_is_named_and_the_episode_goes_on(self) -> None:
        client = self.open()
        for actions, message in [([[1], [1, 2]], "华能"), ([[math.nan], [1]], "'A' must hold finite"), ([[1]], "2 act")]:
            with self.assertRaisesRegex(BidLabError, message):
                client.step(actions)  # type: ignore[arg-type]
        self.assertAlmostEqual(client.step([[1], [1]]).rewards[0], 450)


class Evaluating(DuopolyTest):
    def test_truthful_offers_are_an_eighth_from_equilibrium(self) -> None:
        result = bidlab.evaluate(self.experiment, {"A": lambda _: 1.0})
        self.assertAlmostEqual(result.nash_gap or 0, 56.25 / 450, places=6)

    def test_the_equilibrium_has_no_gap(self) -> None:
        result = bidlab.evaluate(self.experiment, dict.fromkeys(["A", "华能"], lambda _: [16 / 7]))
        self.assertEqual(round(result.metrics["nash_gap"] or 0, 8), 0)
        self.assertAlmostEqual(result.metrics["mean_price"] or 0, (100 + 320 / 7) / 3)

    def test_a_policy_that_raises_leaves_the_client_usable(self) -> None:
        with Client(self.experiment) as client:
            with self.assertRaises(ZeroDivisionError):
                client.evaluate(lambda _: [[1 / 0], None])
            with self.assertRaisesRegex(BidLabError, "2 actions"):
                client.evaluate(lambda _: [])
            client.reset()
            self.assertAlmostEqual(client.step([None, None]).rewards[0], 450)

    def test_saved_policies_give_the_figures_of_their_run(self) -> None:
        run = self.folder / "run"
        settings = ["--set", "agents.algorithm=q-learning", "--set", "training.episodes=50", "--seeds", "2"]
        command = [find_executable(), "run", str(self.experiment), "--variant", "nodal", "--out", str(run), *settings]
        subprocess.run(command, check=True, capture_output=True)
        saved = json.loads((run / "summary.json").read_text(encoding="utf-8"))["runs"][1]

        result = bidlab.evaluate(run, {}, run_seed=1, seed=1)

        self.assertEqual(result.nash_gap, saved["metrics"]["nash_gap"])
        self.assertEqual(result.players["A"].mean_action, saved["players"][0]["mean_action"])
        with self.assertRaisesRegex(BidLabError, "seeds 0 to 1"):
            Client(run, run_seed=2)
        with self.assertRaisesRegex(BidLabError, "other players or offers"):
            Client(run, overrides={"offers.range": [0, 2]})


class Connecting(DuopolyTest):
    def test_a_bad_experiment_raises_the_message_of_the_command(self) -> None:
        with self.assertRaisesRegex(BidLabError, "nodal"):
            Client(self.experiment, variant="nodl")

    def test_a_missing_command_says_how_to_get_it(self) -> None:
        with self.assertRaisesRegex(BidLabError, "set BIDLAB"):
            Client(self.experiment, executable=self.folder / "absent")

    def test_another_protocol_is_refused(self) -> None:
        with mock.patch("bidlab.client.PROTOCOL", 0), self.assertRaisesRegex(BidLabError, "same version"):
            Client(self.experiment)

    def test_a_server_that_dies_is_an_error_and_not_a_hang(self) -> None:
        client = Client(self.experiment)
        client._connection._process.kill()
        with self.assertRaisesRegex(BidLabError, "stopped"):
            client.reset()
        with self.assertRaisesRegex(BidLabError, "closed"):
            client.reset()

    def test_the_server_ends_with_its_client(self) -> None:
        process = Client(self.experiment)._connection._process
        gc.collect()
        self.assertEqual(process.poll(), 0)


if __name__ == "__main__":
    unittest.main()
