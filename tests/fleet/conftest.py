import os
import signal
import sys
from contextlib import AsyncExitStack, ExitStack
from pathlib import Path
from subprocess import PIPE, Popen

import pytest

from binance_async.limits import budgets
from binance_async.sandbox import Limits, Sandbox
from tests.fleet.server import PROGRAM, RedisServer
from tests.fleet.tools import LONG


@pytest.fixture(scope="package")
def parent():
    """The process that forks workers. It starts early, to do its imports while other tests run."""
    pytest.importorskip("redis")
    if PROGRAM is None:
        pytest.skip("neither redis-server nor valkey-server is on PATH")
    command, root = [sys.executable, "-m", "tests.fleet.worker"], Path(__file__).parents[2]
    with Popen(command, stdin=PIPE, stdout=PIPE, cwd=root, start_new_session=True) as process:
        yield process
        os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def start_redis(parent):
    with ExitStack() as stack:
        yield lambda *options: stack.enter_context(RedisServer(*options))


@pytest.fixture
def redis(start_redis):
    return start_redis()


@pytest.fixture
async def sandbox(request):
    """Its clock stands early in a day, so that no long window ends during a test."""
    marks = {"weight": 1000, "weight_window": LONG, "orders": 40, "orders_window": LONG}
    async with Sandbox(limits=Limits(**marks | getattr(request, "param", {}))) as sandbox:
        sandbox.advance(86400 - sandbox.now() / 1000 % 86400 + 2)
        yield sandbox
    budgets.forget(sandbox.url)


@pytest.fixture
async def member(sandbox, redis):
    """Makes clients that, like separate processes, have nothing in common but Redis."""
    async with AsyncExitStack() as stack:

        def make(**options):
            budgets.forget(sandbox.url)
            client = sandbox.client(**{"shared_limits": redis.url, "max_wait": 5} | options)
            stack.push_async_callback(client.close)
            for product in ("spot", "sapi", "usdm", "coinm"):
                client._wiring.session(product)
            return client

        yield make


@pytest.fixture(autouse=True)
def frequent_reports(monkeypatch):
    """Saves a second in each test that waits for a report. Other processes keep the real pace."""
    monkeypatch.setattr("binance_async.limits.fleet.member._REPORT_SECONDS", 0.2)
