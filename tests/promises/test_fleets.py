"""Clients that have nothing in common but Redis keep to one limit between them."""

import pytest

from binance_async.core.products import products
from binance_async.limits import budgets
from tests.fleet.server import PROGRAM, RedisServer
from tests.fleet.tools import LONG, exhaust

NEEDS = "order_limit in_fleet"
pytestmark = pytest.mark.realtime


@pytest.fixture(scope="module")
def redis():
    pytest.importorskip("redis")
    if PROGRAM is None:
        pytest.skip("neither redis-server nor valkey-server is on PATH")
    with RedisServer() as server:
        yield server


@pytest.fixture(autouse=True)
def _frequent_reports(monkeypatch):
    monkeypatch.setattr("binance_async.limits.fleet.member._REPORT_SECONDS", 0.2)


def member(desk, redis):
    budgets.forget(desk.sandbox.url)
    client = desk.client(shared_limits=redis.url, max_wait=5)
    for record in products():  # A session joins its budgets when it is made.
        client._wiring.session(record.name)
    return client


async def test_two_members_share_the_order_limit(start, redis):
    redis.ask("FLUSHALL")
    desk = await start(orders=12, seconds=LONG)
    desk.sandbox.advance(LONG + 2 - desk.sandbox.now() / 1000 % LONG)

    placed = await exhaust(desk.place, member(desk, redis), member(desk, redis), each=3)

    assert (placed, len(desk.orders), desk.refusals) == (12, 12, 0)
