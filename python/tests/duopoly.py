"""A market small enough to solve by hand, for all the tests.

Two sellers have marginal cost 10 + q, and demand is p = 100 - q. Offering intercepts a1 and a2, seller i makes p - ai,
so p = (100 + a1 + a2) / 3. Truthful offers give p = 40, and each 30 MW for a profit of 30 * 30 / 2 = 450 an hour.
Against a rival's a, a seller faces p = (100 + a - q) / 2 and does best with q = (80 + a) / 4, earning q * q.
That is 506.25 against a = 10. So the best intercept is 20 + a / 8, and the equilibrium 160 / 7.
"""

import tempfile
import unittest
from pathlib import Path

EXPERIMENT = """
case:
  generators:
    - {name: A, marginal_cost: 10, marginal_cost_slope: 1, max_mw: 100}
    - {name: 华能, marginal_cost: 10, marginal_cost_slope: 1, max_mw: 100}
  loads:
    - {max_price: 100, price_slope: 1}
offers: {vary: intercept, range: [0, 4]}
seeds: 1
variants:
  nodal: {}
  as-bid: {settlement: {rule: pay-as-bid}}
"""


class DuopolyTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.experiment = self.folder / "duo poly.yaml"
        self.experiment.write_text(EXPERIMENT, encoding="utf-8")
