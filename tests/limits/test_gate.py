"""The gate's states, and the pauses for 403s, from tables."""

import pytest

from binance_async.limits.firewall import Refusals
from binance_async.limits.gate import CLOSED, COLD, OPEN, PROBING, WARMING, Gate

STEPS = {
    "send": Gate.on_sent,
    "close until": Gate.close,
    "pass, sent at": lambda gate, at: gate.on_ended(at, passed=True),
    "fail, sent at": lambda gate, at: gate.on_ended(at, passed=False),
    "abandon, sent at": Gate.on_abandoned,
    "release": lambda gate, _: gate.on_unsent(),
}
PROBE = [("close until", 100), ("send", 100)]


@pytest.mark.parametrize(
    ("steps", "state", "admits_from"),
    [
        ([], COLD, 0),
        ([("send", 10)], WARMING, 1010),
        ([("send", 10), ("send", 1010)], WARMING, 1010),
        ([("send", 10), ("fail, sent at", 10)], OPEN, 0),
        ([("send", 10), ("abandon, sent at", 10)], WARMING, 1010),
        ([("close until", 100)], CLOSED, 100),
        ([("close until", 100), ("close until", 50)], CLOSED, 100),
        ([("close until", 100), ("pass, sent at", 99)], CLOSED, 100),
        (PROBE, PROBING, 5100),
        ([*PROBE, ("pass, sent at", 100)], OPEN, 0),
        ([*PROBE, ("pass, sent at", 99)], PROBING, 5100),
        ([*PROBE, ("fail, sent at", 99)], PROBING, 5100),
        ([*PROBE, ("fail, sent at", 100)], CLOSED, 100),
        ([*PROBE, ("release", 0)], CLOSED, 100),
        ([*PROBE, ("send", 5100)], PROBING, 10_100),
        ([*PROBE, ("close until", 900), ("fail, sent at", 100)], CLOSED, 900),
        ([*PROBE, ("abandon, sent at", 100), ("fail, sent at", 100)], CLOSED, 5100),
    ],
)
def test_a_gate(steps, state, admits_from):
    gate = Gate(COLD)
    for step, at in steps:
        STEPS[step](gate, at)
    assert gate.state is state
    assert gate.admits(admits_from, busy=True)
    assert not gate.admits(admits_from - 1, busy=True)


@pytest.mark.parametrize(
    ("seconds", "pauses"),
    [
        ([0, 6, 12, 18], [0, 0, 0, 0]),
        ([0, 1, 2, 3], [0, 0, 2, 0]),
        ([0, 0, 0, 2, 6, 14, 30, 62, 122], [0, 0, 2, 4, 8, 16, 32, 60, 60]),
    ],
)
def test_the_pause_that_follows_each_403(seconds, pauses):
    gate, refusals, given = Gate(OPEN), Refusals(), []
    for now in seconds:
        given.append(refusals.add(gate, now * 1000) / 1000)
        if given[-1]:
            gate.close((now + given[-1]) * 1000)
    assert given == pauses
