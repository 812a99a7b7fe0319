"""The order in which waiting calls go, with no socket."""

import asyncio

import pytest

from binance_async import Unavailable
from binance_async.core.endpoint import CANCEL, ORDER, READ
from binance_async.limits.clock import Clock
from binance_async.limits.limiter import Limiter
from binance_async.limits.window import Window


class Bench:
    def __init__(self):
        self.limiter, self.clock, self.granted = Limiter(), Clock(), []
        self.clock.zero -= self.clock.now() % 60_000 - 1000
        self.windows = {name: Window(name, 100, 60, headroom=0.02) for name in "ab"}

    def charge(self, cost, window="a"):
        return ((self.windows[window], cost, False),)

    async def call(self, name, priority, cost, window="a"):
        charge = self.charge(cost, window)
        ticket = await self.limiter.wait(charge, priority, self.clock, None, name)
        self.granted.append(name)
        self.limiter.settle(charge, ticket, {}, True, self.clock.now(), self.clock)


@pytest.mark.parametrize(
    ("spent", "calls", "at_once", "later"),
    [
        (100, [("r", READ, 1), ("o", ORDER, 1), ("c", CANCEL, 1), ("p", ORDER, 1)], "", "copr"),
        (98, [("r", READ, 1), ("h", CANCEL, 2)], "h", "r"),
        (90, [("o", ORDER, 20), ("p", ORDER, 1), ("c", CANCEL, 1)], "c", "op"),
        (100, [("c", CANCEL, 1), ("r", READ, 1, "b")], "r", "c"),
    ],
    ids=["urgent, then oldest", "the reserve", "no overtaking among equals", "another window"],
)
async def test_who_goes_first(spent, calls, at_once, later):
    bench = Bench()
    await bench.call("", ORDER, spent)
    waiting = asyncio.gather(*(bench.call(*call) for call in calls))
    await asyncio.sleep(1)
    assert "".join(bench.granted) == at_once
    await waiting
    assert "".join(bench.granted) == at_once + later


@pytest.mark.parametrize(("error", "raised"), [(KeyError(), KeyError), (None, Unavailable)])
async def test_a_withdrawn_call_raises_and_makes_way(error, raised):
    bench = Bench()
    await bench.call("", ORDER, 90)
    large, small = (asyncio.create_task(bench.call(n, ORDER, c)) for n, c in [("l", 20), ("s", 1)])
    await asyncio.sleep(1)
    bench.limiter.dismiss("l", error)
    with pytest.raises(raised):
        await large
    await asyncio.wait_for(small, 1)
    assert bench.windows["a"].counter.used == 91


async def test_under_half_means_every_window_and_no_pause():
    bench = Bench()
    both = bench.charge(1, "a") + bench.charge(1, "b")

    def is_under_half():
        return bench.limiter.is_under_half(both, bench.clock.now())

    await bench.call("", ORDER, 49, "b")
    assert is_under_half()
    await bench.call("", ORDER, 1, "b")
    assert not is_under_half()
    await asyncio.sleep(60)
    assert is_under_half()
    bench.limiter.close_gate([bench.windows["a"]], bench.clock.now() + 1000)
    assert not is_under_half()
