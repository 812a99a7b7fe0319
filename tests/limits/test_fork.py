"""A forked child starts from what its parent knew, and from none of what it was doing."""

import asyncio
import os
import signal
import threading

import pytest

from binance_async import Banned
from binance_async.limits import budgets

pytestmark = [
    pytest.mark.realtime,
    pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]


def fork(work):
    """Return an awaitable of the child's exit code."""
    if not (child := os.fork()):
        code = 1
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(20)
            asyncio.run(work())
            code = 0
        finally:
            os._exit(code)
    return asyncio.to_thread(lambda: os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


async def test_a_child_forked_during_ten_deep_snapshots_makes_its_own_client(sandbox, client):
    async def child():
        async with sandbox.client(max_wait=5) as own:
            await own.spot.depth(symbol="BTCUSDT", limit=5000)

    await client.spot.ping()
    sandbox.faults.latency(0.2)
    snapshots = asyncio.gather(
        *(client.spot.depth(symbol="BTCUSDT", limit=5000) for _ in range(10))
    )
    await asyncio.sleep(0.05)
    assert await fork(child) == 0
    await snapshots
    assert set(sandbox.status_counts) == {200}


async def test_a_child_keeps_a_ban_and_no_lock_that_another_thread_held(sandbox, client):
    async def child():
        async with sandbox.client() as own:
            with pytest.raises(Banned, match="not sent"):
                await own.spot.ping()

    def hold():
        with budgets._hosts_lock, client._wiring.session("spot").limiter.lock:
            held.set()
            forked.wait(20)

    sandbox.faults.ban(120)
    with pytest.raises(Banned):
        await client.spot.ping()
    held, forked = threading.Event(), threading.Event()
    threading.Thread(target=hold).start()
    held.wait(20)
    exit_code = fork(child)
    forked.set()
    assert (await exit_code, sandbox.status_counts[418]) == (0, 1)
