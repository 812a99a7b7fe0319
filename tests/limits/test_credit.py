"""A credit saves the limiter work, and changes nothing that it decides."""

import random
from types import SimpleNamespace

import pytest

from binance_async.core.endpoint import CANCEL, ORDER, READ
from binance_async.limits.limiter import Limiter
from binance_async.limits.window import Slots, Window

START = 1_800_000_000_000.0


class Side:
    """A limiter with the windows of a spot order, and the calls that it has let through."""

    def __init__(self, may_recur):
        self.limiter, self.may_recur, self.flying = Limiter(), may_recur, []
        weight, orders = Window("weight", 300, 60, ""), Window("orders", 100, 10, "")
        requests, slots = Window("requests", 2000, 300), Slots(64)
        self.limits = weight, orders, requests, slots
        self.charges = {
            ORDER: ((weight, 1, True), (requests, 1, False), (orders, 1, False), (slots, 1, True)),
            CANCEL: ((weight, 1, True), (requests, 1, False)),
            READ: ((weight, 20, False), (requests, 1, False)),
        }

    def reserve(self, clock, effect):
        if ticket := self.limiter.reserve(self.charges[effect], effect, clock.now()):
            self.flying.append((effect, ticket, clock.now()))
        return ticket, ticket > self.limiter.last_tight

    def settle(self, clock, place, succeeded, count):
        effect, ticket, sent_at = self.flying.pop(place % len(self.flying))
        reports = {} if count is None else dict.fromkeys(self.limits[:2], count)
        again = self.may_recur and succeeded and effect == ORDER
        self.limiter.settle(self.charges[effect], ticket, reports, succeeded, sent_at, clock, again)

    def release(self, clock):
        self.limiter.release(self.charges[self.flying.pop()[0]], clock.now())

    def refuse(self, clock):
        self.limiter.close_gate(self.limits[1:2], clock.now() + 500)

    def resize(self, clock, size):
        with self.limiter.amending(clock):
            self.limits[1].resize(size)

    def counts(self, _):
        with self.limiter.lock:
            return [(limit.counter.used, limit.counter.in_flight) for limit in self.limits]


def next_step(chance, is_flying):
    draw = chance.random()
    if draw < 0.45 and is_flying:
        count = chance.choice([0, 3, 30, 99]) if chance.random() < 0.04 else None
        return "settle", 0, chance.random() > 0.02, count
    if draw < 0.46 and is_flying:
        return ("release",)
    if draw < 0.98:
        return "reserve", chance.choices([ORDER, CANCEL, READ], [40, 1, 1])[0]
    return chance.choice([("refuse",), ("resize", chance.choice([10, 100])), *[("counts",)] * 8])


@pytest.mark.parametrize("seed", range(20))
def test_the_same_calls_leave_with_and_without_it(seed):
    chance, time = random.Random(seed), [START]
    clock = SimpleNamespace(now=lambda: time[0], uncertainty=20.0)
    quick, plain = Side(may_recur=True), Side(may_recur=False)
    on_credit = 0
    for _ in range(3000):
        time[0] += chance.expovariate(1 / 150)
        if len(plain.flying) > 5:
            name, *arguments = "settle", 0, True, None
        else:
            name, *arguments = next_step(chance, bool(plain.flying))
        left = quick.limiter._credit.left
        assert getattr(quick, name)(clock, *arguments) == getattr(plain, name)(clock, *arguments)
        on_credit += name == "reserve" and quick.limiter._credit.left < left
    assert quick.counts(clock) == plain.counts(clock)
    assert on_credit > 50
