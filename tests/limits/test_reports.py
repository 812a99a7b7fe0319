"""In a burst, orders go without the server's counts, but only while that is safe."""

import asyncio
from itertools import pairwise

import pytest

from binance_async import OrderRejected, RateLimited
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import RESTING, placements

ORDER = RESTING | {"quantity": "0.01", "time_in_force": "IOC"}


@pytest.fixture
async def sandbox():
    async with Sandbox(limits=Limits(orders=100, usdm_orders=100)) as sandbox:
        await asyncio.sleep((60_100 - sandbox.now() % 60_000) / 1000)  # No window ends meanwhile.
        yield sandbox


def asked(sandbox):
    return [each.params.get("returnRateLimits") != "false" for each in placements(sandbox)]


async def place(api, count, pause=0.0):
    for _ in range(count):
        await api.place_order(**ORDER)
        await asyncio.sleep(pause)


@pytest.mark.parametrize("product", ["spot", "usdm"])
async def test_a_burst_asks_at_first_and_again_from_half_the_limit(sandbox, client, product):
    await place(getattr(client, product), 60)
    assert asked(sandbox) == [True] * 11 + [False] * 38 + [True] * 11
    assert {u.used for u in client.usage() if u.name == f"{product} orders"} == {60}


async def test_a_steady_flow_asks_ten_times_a_second(sandbox, client):
    await place(client.spot, 45, pause=0.02)
    times = [each.time for each in placements(sandbox) if "returnRateLimits" not in each.params]
    assert len(times) < 25
    assert max(later - earlier for earlier, later in pairwise(times)) <= 100 + 20


async def test_orders_far_apart_always_ask(sandbox, client):
    await place(client.spot, 15, pause=0.25)
    assert all(asked(sandbox))


async def test_a_refusal_makes_the_next_order_ask(sandbox, client):
    await place(client.spot, 15)
    with pytest.raises(OrderRejected):
        await client.spot.place_order(**ORDER | {"quantity": "9000"})
    await place(client.spot, 1)
    assert asked(sandbox)[-2:] == [False, True]


async def test_beside_another_program_every_order_asks_and_none_is_refused(sandbox, client):
    async def until_full():
        while True:
            await place(client.with_options(max_order_wait=0).spot, 1)
            sandbox.faults.use_weight(10)

    with pytest.raises(RateLimited):
        await until_full()
    assert (all(asked(sandbox)), sandbox.status_counts[429]) == (True, 0)


async def test_another_program_that_starts_during_a_burst_is_seen(sandbox, client):
    await place(client.spot, 15)
    sandbox.faults.use_weight(20)
    await asyncio.sleep(0.1)
    await place(client.spot, 20)
    assert asked(sandbox)[14:] == [False] + [True] * 20
