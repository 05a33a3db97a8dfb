"""Prints the steps a second of the 30-bus game through the client and, if installed, through PettingZoo."""

import importlib.util
import os
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from bidlab import Client

EXPERIMENT = "{case: thirty-bus, offers: {vary: intercept, range: [0, 3]}}"
STEPS = 50_000


def measure(name: str, step: Callable[[int], None], close: Callable[[], None]) -> None:
    """The processor time is that of both processes, with the server's start; other work disturbs it little."""
    start, processor_start = time.perf_counter(), sum(os.times()[:4])
    for count in range(STEPS):
        step(count)
    seconds = time.perf_counter() - start
    close()
    processor_seconds = sum(os.times()[:4]) - processor_start
    print(f"{name}: {STEPS / seconds:,.0f} steps a second, {STEPS / processor_seconds:,.0f} a processor-second")


def through_client(experiment: Path) -> None:
    with Client(experiment) as client:
        offers = [[[random.uniform(0, 3)] for _ in client.players] for _ in range(1000)]
        client.reset()

        def step(count: int) -> None:
            result = client.step(offers[count % len(offers)])
            if result.terminated or result.truncated:
                client.reset(count)

        measure("Client", step, client.close)


def through_pettingzoo(experiment: Path) -> None:
    from bidlab.parallel import MarketEnv

    env = MarketEnv(experiment)
    offers = [{agent: np.random.uniform(0, 3, 1) for agent in env.possible_agents} for _ in range(1000)]

    def step(count: int) -> None:
        if not env.agents:
            env.reset()
        env.step(offers[count % len(offers)])

    measure("MarketEnv", step, env.close)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "thirty-bus.yaml")
        path.write_text(EXPERIMENT)
        through_client(path)
        if importlib.util.find_spec("pettingzoo"):
            through_pettingzoo(path)
