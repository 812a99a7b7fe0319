import asyncio

import pytest

from binance_async.orders.search import _Pace


@pytest.mark.parametrize("early", [1e-11, 0.001, 0.015])
async def test_a_timer_that_fires_early_does_not_start_a_burst_of_lookups(early, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(asyncio.get_running_loop(), "time", lambda: 2048 - early)
        pause = next(_Pace((32,)).pauses())

    assert pause == pytest.approx(32 + early)
