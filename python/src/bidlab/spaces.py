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


def to_observation_space(space: Space) -> gymnasium.Space[Any]:
    """A value that never varies gets a range of 1, since wrappers that rescale observations divide by it."""
    high = [top if top > bottom else bottom + 1 for bottom, top in zip(space.low, space.high)]
    return to_gymnasium(space if space.discrete else Space(space.low, high, discrete=False))
