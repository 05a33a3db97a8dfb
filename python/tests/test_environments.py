"""The environments under their libraries' own checks. These are skipped where the libraries are not installed."""

import copy
import importlib.util
import unittest
import warnings

from duopoly import DuopolyTest

from bidlab import BidLabError

INSTALLED = all(importlib.util.find_spec(name) for name in ("gymnasium", "pettingzoo"))
if INSTALLED:
    import gymnasium
    from gymnasium.utils.env_checker import check_env
    from pettingzoo.test import parallel_api_test, parallel_seed_test

    from bidlab.parallel import MarketEnv
    from bidlab.single import BidderEnv
    from bidlab.spaces import to_box


@unittest.skipUnless(INSTALLED, "PettingZoo and Gymnasium are not installed.")
class Environments(DuopolyTest):
    def test_the_market_passes_the_checks_of_pettingzoo(self) -> None:
        for source in (str(self.experiment), "settlement-designs"):
            with self.subTest(source), warnings.catch_warnings():
                warnings.simplefilter("error")
                parallel_api_test(MarketEnv(source), num_cycles=1000)
                parallel_seed_test(lambda: MarketEnv(source), num_cycles=500)

    def test_the_bidder_passes_the_checks_of_gymnasium(self) -> None:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*symmetric and normalized")
            check_env(gymnasium.make("bidlab/Bidder-v0", source="settlement-designs", player="G2").unwrapped)

    def test_no_rendering_may_be_asked_for_by_name(self) -> None:
        made = gymnasium.make("bidlab/Bidder-v0", source=self.experiment, render_mode=None)
        for env in (made, copy.deepcopy(MarketEnv(self.experiment, render_mode=None))):
            self.assertIsNone(env.render_mode)
            env.close()
        with self.assertRaisesRegex(TypeError, "cannot be rendered as 'rgb_array'"):
            BidderEnv(self.experiment, render_mode="rgb_array")

    def test_no_box_of_any_market_has_equal_bounds_and_its_corners_can_be_played(self) -> None:
        envs = [MarketEnv(source) for source in (str(self.experiment), "rolling-bidding", "reserve-bidding")]

        # At a fixed tariff, a party without storage has nothing to choose.
        envs.append(MarketEnv("feeder", overrides={"settlement.rule": "fixed"}))
        self.assertTrue(any(player.actions.low == player.actions.high for player in envs[-1].client.players))
        for env in envs:
            for box in (env.state_space, *env.observation_spaces.values(), *env.action_spaces.values()):
                self.assertTrue((box.low < box.high).all(), box)
            env.reset(seed=0)
            env.step({agent: space.high for agent, space in env.action_spaces.items()})
            self.assertTrue(env.state_space.contains(env.state()))
            env.close()

    def test_a_constant_too_large_for_a_range_of_one_still_gets_a_range(self) -> None:
        box = to_box([-1e9, 0, 1e9], [-1e9, 1e-300, 1e9 + 1])
        self.assertEqual((box.high - box.low).tolist(), [64, 1, 64])

    def test_the_market_pays_each_player_by_name(self) -> None:
        env = copy.deepcopy(MarketEnv(self.experiment))
        env.reset(seed=0)
        self.assertTrue(env.state_space.contains(env.state()))
        with self.assertRaisesRegex(BidLabError, "every player"):
            env.step({"A": [1]})
        self.assertAlmostEqual(env.step({"华能": [2.125], "A": 1})[1]["华能"], 506.25)

    def test_the_bidder_meets_rivals_written_in_python(self) -> None:
        env = BidderEnv(self.experiment, "华能", rivals={"A": lambda _: [4]})
        env.reset(seed=0)
        self.assertAlmostEqual(env.step([4])[1], 800)
        self.assertAlmostEqual(env.evaluate(lambda _: [2.5]).players["华能"].best_response_gain, 0, places=5)


if __name__ == "__main__":
    unittest.main()
