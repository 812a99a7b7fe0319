"""A halt leaves nothing open, and no cancel is overtaken by an earlier order."""

import asyncio
from contextlib import suppress
from types import SimpleNamespace

import pytest

from binance_async import BinanceError, Halted, OrderRejected
from tests.promises.rows import needs


def still_open(desk):
    return [order for order in desk.orders if order.status in ("NEW", "WORKING")]


async def test_a_halt_cancels_its_own_orders_and_refuses_new_ones(desk, client):
    await desk.place(desk.client())
    await desk.place(client)
    await desk.place(client, client_order_id="m" * 32)
    report = await client.halt()
    assert report.is_clean
    assert len(report.cancelled) == 2
    assert still_open(desk) == desk.orders[:1]
    with pytest.raises(Halted):
        await desk.place(client)
    assert (await client.halt("all")).is_clean
    assert not still_open(desk)
    client.resume()
    await desk.place(client)
    assert len(still_open(desk)) == 1


async def test_a_halt_waits_for_an_order_that_lands_late(desk, client):
    await desk.place(client)
    desk.faults.execute_late(3, on=desk.row.route)
    placing = asyncio.ensure_future(desk.place(client))
    await asyncio.sleep(0.1)
    assert (await client.halt()).is_clean
    with suppress(BinanceError):
        await placing
    await asyncio.sleep(30)
    assert (len(desk.orders), still_open(desk)) == (2, [])


async def test_a_cancel_by_client_id_waits_for_its_order(desk, client):
    await desk.cancel(client, await desk.place(client))
    desk.faults.execute_late(3, on=desk.row.route)
    placing = asyncio.ensure_future(desk.place(client, client_order_id="m" * 32))
    await asyncio.sleep(0.1)
    late = SimpleNamespace(symbol=desk.row.order["symbol"], client_order_id="m" * 32)
    await desk.cancel(client, late)
    await placing
    assert (len(desk.orders), still_open(desk)) == (2, [])


@needs("order_limit")
@pytest.mark.parametrize("by", ["halt", "cancel_all_orders"])
async def test_queued_orders_never_go_live_after_a_stop(start, row, by):
    desk = await start(orders=10)
    client = desk.client(max_order_wait=None)
    await asyncio.sleep(11 - desk.sandbox.now() / 1000 % 10)  # A window has just begun.
    placing = [asyncio.ensure_future(desk.place(client)) for _ in range(18)]
    await asyncio.sleep(0.5)
    sent = len(desk.orders)
    assert 0 < sent <= 10
    if by == "halt":
        assert (await client.halt()).is_clean
    else:
        await row.api(client).cancel_all_orders(symbol=row.order["symbol"], **row.scope)
    outcomes = await asyncio.gather(*placing, return_exceptions=True)
    await asyncio.sleep(30)
    refused = [
        each for each in outcomes if type(each) is (Halted if by == "halt" else OrderRejected)
    ]
    assert (len(refused), len(desk.orders), still_open(desk)) == (18 - sent, sent, [])
