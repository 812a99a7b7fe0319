import asyncio
import itertools
import os
import signal
import socket

import pytest
from hypothesis import settings

from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop
from tests.support.orders import place_prepared

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

os.environ["BINANCE_ASYNC_STATE"] = "off"  # For processes that start outside any one test.
_test_numbers = itertools.count()


def pytest_asyncio_loop_factories(config, item):
    if item.get_closest_marker("realtime"):
        return {"real": asyncio.new_event_loop}
    return {"virtual": VirtualTimeLoop}


@pytest.fixture
async def sandbox():
    from binance_async.sandbox import Sandbox

    async with Sandbox() as sandbox:
        yield sandbox


@pytest.fixture
async def client(sandbox):
    async with sandbox.client() as client:
        yield client


@pytest.fixture(params=["picows", "websockets"])
def backend(request, monkeypatch):
    """Run a test once on each WebSocket back end. List it before ``client``."""
    pytest.importorskip(request.param)
    monkeypatch.setenv("BINANCE_ASYNC_WEBSOCKET", request.param)
    return request.param


@pytest.fixture(params=["direct", "prepared"])
def both_ways(request, monkeypatch):
    """Run a test a second time, with each ``place_order`` going by ``prepare_order``."""
    from binance_async import coinm, spot, usdm

    if request.param == "prepared":
        for product in (spot.Spot, usdm.Usdm, coinm.Coinm):
            monkeypatch.setattr(product, "place_order", place_prepared)


@pytest.fixture(autouse=True)
def _loopback_only(monkeypatch):
    """A client made without a venue points at production, and must fail here rather than try."""
    resolve = socket.getaddrinfo

    def guarded(host, *args, **kwargs):
        if host not in (None, "", "localhost", "127.0.0.1", "::1"):
            pytest.fail(f"a test tried to reach {host}")
        return resolve(host, *args, **kwargs)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)


@pytest.fixture(autouse=True)
def _no_inherited_bans(monkeypatch, tmp_path_factory):
    """A ban outlives its client, and a later test's server may be given the same port."""
    monkeypatch.setattr("binance_async.limits.budgets._hosts", {})
    folder = str(tmp_path_factory.getbasetemp() / "state" / str(next(_test_numbers)))
    monkeypatch.setenv("BINANCE_ASYNC_STATE", folder)
    monkeypatch.setenv("XDG_STATE_HOME", folder)  # Some tests clear every BINANCE_ variable.


@pytest.fixture(autouse=True)
def _ctrl_c_interrupts():
    """A shell starts a background job with Ctrl-C ignored, and its children inherit that."""
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
