"""The date and the source of chance, which a backtest replaces so that it can be repeated."""

import random
import secrets
import time
from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple


class Simulation(NamedTuple):
    #: In epoch seconds.
    wall_time: Callable[[], float]
    random: random.Random


#: Set in a backtest's tasks and callbacks alone, never for the process.
CURRENT: ContextVar[Simulation | None] = ContextVar("simulation", default=None)


def wall_time() -> float:
    simulation = CURRENT.get()
    return simulation.wall_time() if simulation else time.time()


def uniform(low: float, high: float) -> float:
    simulation = CURRENT.get()
    return simulation.random.uniform(low, high) if simulation else random.uniform(low, high)


def token_hex(size: int) -> str:
    simulation = CURRENT.get()
    return simulation.random.randbytes(size).hex() if simulation else secrets.token_hex(size)
