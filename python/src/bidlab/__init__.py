"""BidLab's electricity markets for Python's learners.

``bidlab.parallel`` has the PettingZoo environment and ``bidlab.single`` the Gymnasium one. What is exported here needs
only NumPy.
"""

from bidlab.client import Client
from bidlab.messages import BidLabError, Evaluation, Player, PlayerResult, Space, Step
from bidlab.policies import Policy, evaluate

__all__ = ["BidLabError", "Client", "Evaluation", "Player", "PlayerResult", "Policy", "Space", "Step", "evaluate"]
