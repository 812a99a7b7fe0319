"""Never banned: orders keep to their limit, and a refusal stops the traffic behind it."""

import asyncio

import pytest

from binance_async import Banned, RateLimited
from tests.promises.rows import needs


@needs("order_limit")
async def test_a_burst_of_orders_keeps_to_the_limit_and_uses_it(start):
    desk = await start(orders=5)
    client, began = desk.client(max_order_wait=None), desk.sandbox.now()

    await asyncio.gather(*(desk.place(client) for _ in range(18)))

    assert (len(desk.orders), desk.refusals) == (18, 0)
    assert 20_000 < desk.sandbox.now() - began < 42_000


@needs("order_limit")
async def test_an_order_that_cannot_wait_is_refused_unsent(start):
    desk = await start(orders=2, seconds=3600)
    desk.sandbox.advance(3602 - desk.sandbox.now() / 1000 % 3600)
    client = desk.client(max_order_wait=1)
    for _ in range(2):
        await desk.place(client)

    with pytest.raises(RateLimited, match="not sent"):
        await desk.place(client)

    assert (len(desk.orders), desk.refusals) == (2, 0)


async def test_nothing_is_sent_into_the_wait_of_a_429(desk):
    client = desk.client(max_order_wait=None)
    await desk.place(client)
    desk.faults.fail_next(429, -1003, retry_after=20, on=desk.row.route)
    began = desk.sandbox.now()

    refused = asyncio.create_task(desk.place(client))
    await asyncio.sleep(1)
    await asyncio.gather(refused, *(desk.place(client) for _ in range(4)))

    assert (len(desk.orders), desk.refusals) == (6, 1)
    assert not [each for each in desk.sandbox.requests if 500 < each.time - began < 19_500]


async def test_nothing_is_sent_into_a_ban(desk, client):
    await desk.place(client)
    desk.faults.ban(300)
    for _ in range(3):
        with pytest.raises(Banned):
            await desk.place(client)
    assert desk.refusals == 1

    await asyncio.sleep(305)
    await desk.place(client)
    assert len(desk.orders) == 2
