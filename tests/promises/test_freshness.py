"""Never silently stale: a live account is current, or says that it is not."""

import asyncio

import pytest

from binance_async import OutOfSync
from tests.support.waiting import drain

NEEDS = "fill"


async def test_a_silent_connection_is_out_of_sync_within_max_age_and_loses_no_fill(desk, client):
    async with desk.live_account(client, max_age=2) as account:
        order = await desk.place(client)
        await asyncio.sleep(1)
        assert [each.order_id for each in account.open_orders] == [order.order_id]
        desk.faults.silence_sockets()
        desk.row.fill(desk.sandbox)

        await asyncio.sleep(2.1)
        with pytest.raises(OutOfSync):
            account.open_orders  # noqa: B018
        await account.wait_synced()

        assert account.open_orders == []
        assert [(f.order_id, f.recovered) for f in await drain(account.fills())] == [
            (order.order_id, True)
        ]


async def test_an_order_that_draws_no_event_is_noticed(desk, client):
    async with desk.live_account(client) as account:
        desk.faults.mute("user")
        order = await desk.place(client)

        await asyncio.sleep(4)
        await account.wait_synced()

        assert account.gaps == 1
        assert [each.order_id for each in account.open_orders] == [order.order_id]


async def test_a_fill_between_two_runs_is_delivered_by_the_second(desk, tmp_path):
    first = desk.client(journal=tmp_path / "bot.db")
    async with desk.live_account(first, resume=True):
        order = await desk.place(first)
    await first.close()
    await asyncio.sleep(5)
    desk.row.fill(desk.sandbox)
    await asyncio.sleep(60)

    async with desk.live_account(desk.client(journal=tmp_path / "bot.db"), resume=True) as account:
        await asyncio.sleep(1)
        assert [fill.order_id for fill in await drain(account.fills())] == [order.order_id]
