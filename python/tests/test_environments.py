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
