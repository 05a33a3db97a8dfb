"""What both environments need to fit Gymnasium: its spaces, and its keyword for rendering."""

from typing import Any

import gymnasium
import numpy as np

from bidlab.messages import Space, Vector


def to_gymnasium(space: Space) -> gymnasium.Space[Any]:
    if space.discrete:
        return gymnasium.spaces.Discrete(int(space.high[0]) + 1)
    return to_box(space.low, space.high)


def to_box(low: Vector, high: Vector) -> gymnasium.spaces.Box:
    """A box of 32-bit numbers, which learning libraries expect.

    A value that cannot vary gets a range of 1, since wrappers that rescale divide by the range. An action in that
    added range is brought back to its one value by the server.
    """
    bottom, top = np.array(low, dtype=np.float32), np.array(high, dtype=np.float32)
    raised = bottom + np.maximum(np.float32(1), np.abs(np.spacing(bottom)))
    return gymnasium.spaces.Box(bottom, np.where(top > bottom, top, raised))


def refuse_rendering(render_mode: str | None) -> None:
    """Raises the error on which libraries that ask for pictures by default try again without them."""
    if render_mode is not None:
        raise TypeError(f"a market cannot be rendered as {render_mode!r}. Leave render_mode at None.")
