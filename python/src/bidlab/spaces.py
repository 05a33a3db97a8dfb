"""BidLab's spaces as Gymnasium's."""

from typing import Any

import gymnasium
import numpy as np

from bidlab.messages import Space


def to_gymnasium(space: Space) -> gymnasium.Space[Any]:
    """Boxes hold 32-bit numbers, which learning libraries expect."""
    if space.discrete:
        return gymnasium.spaces.Discrete(int(space.high[0]) + 1)
    return gymnasium.spaces.Box(np.array(space.low, dtype=np.float32), np.array(space.high, dtype=np.float32))
