"""Each fill once: none lost, none repeated, and none from before the entry."""

import asyncio
import gc
import sys
from decimal import localcontext

import pytest

from binance_async import ApiError, Overflow
from binance_async.live.account import fills as account_fills
from binance_async.live.account import search as account_search
from binance_async.live.account import state as account_state
from tests.account.tools import calls, facts, small_pages
from tests.support.waiting import drain, until

DAY = 86_400


async def assert_all_came(desk, account, skipped=0, quiet=30):
    await account.wait_synced()
    fills = await drain(account.fills(), quiet)
    assert fills
    assert facts(fills) == facts(desk.exchange.fills[skipped:])
    return fills


async def test_fills_run_from_the_entry_even_if_asked_for_later(desk):
    await desk.market()
    before = len(desk.exchange.fills)
    async with desk.api.live_account() as account:
        await desk.market("SELL")
        await desk.cut()
        await desk.market("BUY")
        await account.wait_synced()
        await desk.market("SELL")
        fills = await assert_all_came(desk, account, before)

    assert [fill.recovered for fill in fills] == [False, True, False]


async def test_a_recovered_fill_equals_the_one_that_the_stream_brought(desk):
    async with getattr(desk.client, desk.product).live_account() as cut_off:
        (connection,) = desk.sandbox.connections
        async with desk.other.live_account() as whole:
            connection.silence()
            await desk.market()
            await desk.market("SELL")
            (heard, read) = await drain(whole.fills()), await drain(cut_off.fills(), 40)
    assert heard == read
    assert [fill.recovered for fill in (*heard, *read)] == [False, False, True, True]


@pytest.mark.parametrize("round_trip", [False, True])
async def test_another_programs_trades_on_a_symbol_never_seen_are_found(desk, round_trip):
    async with desk.api.live_account() as account:
        await desk.cut()
        desk.exchange.add_symbol("NEWUSDT")
        await desk.market("BUY", "NEWUSDT", "1", by=desk.other)
        if round_trip:  # Spot takes its commission out of what was bought.
            await desk.market(
                "SELL", "NEWUSDT", "0.999" if desk.product == "spot" else "1", by=desk.other
            )
        with localcontext(prec=4):
            await assert_all_came(desk, account, quiet=0.1)


async def test_a_round_trip_among_many_symbols_is_found_after_it_is_in_sync(spot):
    for number in range(40):
        spot.sandbox.add_symbol(f"C{number}USDT", levels=1)
    async with spot.api.live_account() as account:
        await spot.cut()
        await spot.market("BUY", "C35USDT", "1", by=spot.other)
        await spot.market("SELL", "C35USDT", "0.999", by=spot.other)
        await account.wait_synced()
        assert not await drain(account.fills(), 1)
        await assert_all_came(spot, account, quiet=60)
    asked = {call.params["symbol"] for call in calls(spot.sandbox, "/myTrades")}
    assert "C39USDT" not in asked, "the search ends once the balances add up"


async def test_a_symbol_that_this_client_traded_in_the_gap_needs_no_guessing(spot):
    spot.sandbox.add_symbol("NEWUSDT")
    async with spot.api.live_account() as account:
        await spot.cut()
        await spot.market("BUY", "NEWUSDT", "1")
        await spot.market("SELL", "NEWUSDT", "0.999")
        await assert_all_came(spot, account)
    assert {call.params["symbol"] for call in calls(spot.sandbox, "/myTrades")} == {"NEWUSDT"}


async def test_no_symbol_is_guessed_at_when_the_balances_add_up(spot):
    async with spot.api.live_account(symbols="ethusdt") as account:
        spot.sandbox.account.deposit("BNB", 5)
        await spot.market()
        await spot.limit()
        await spot.cut()
        await spot.market("SELL")
        await assert_all_came(spot, account)
    asked = {call.params["symbol"] for call in calls(spot.sandbox, "/myTrades")}
    assert asked == {"BTCUSDT", "ETHUSDT"}


async def test_the_search_after_a_deposit_comes_to_an_end(spot):
    async with spot.api.live_account() as account:
        await spot.cut()
        spot.sandbox.account.deposit("USDT", 5)
        await asyncio.sleep(60)
        asked = len(calls(spot.sandbox, "/myTrades"))
        await asyncio.sleep(60)
        assert 0 < asked == len(calls(spot.sandbox, "/myTrades"))
        spot.assert_matches(account)


async def test_an_attempt_on_a_symbol_that_does_not_exist_stops_nothing(desk):
    async with desk.api.live_account() as account:
        with pytest.raises(ApiError):
            await desk.market(symbol="TYPOUSDT")
        await desk.cut()
        await desk.market()
        await assert_all_came(desk, account)


async def test_both_sides_of_self_trades_come_across_page_edges(spot, monkeypatch):
    small_pages(monkeypatch, 3)
    spot.sandbox.add_symbol("OWNUSDT", levels=0)
    order = {"symbol": "OWNUSDT", "self_trade_prevention_mode": "NONE"}
    async with spot.api.live_account() as account:
        for number in range(6):
            if number == 1:
                await spot.cut()
            await spot.limit("BUY", 100, "1", **order)
            await spot.limit("SELL", 100, "1", **order)
        assert len(await assert_all_came(spot, account)) == 12


async def test_an_outage_longer_than_a_span_and_a_page_overflows_nothing(desk):
    desk.exchange.add_symbol("OWNUSDT", levels=0, min_notional=0)
    async with desk.api.live_account(max_queue=10) as account:
        fills = account.fills()
        await desk.limit("BUY", 100, "10", symbol="OWNUSDT")
        await desk.cut()
        for trades in (1, 0, 1, 1100, 1):
            for _ in range(trades):
                desk.exchange.trade("OWNUSDT", "SELL", "0.001")
            desk.sandbox.advance(8 * DAY)
        await account.wait_synced()
        came = await drain(fills, 30)

    assert [fill.trade_id for fill in came] == [fill.trade_id for fill in desk.exchange.fills]
    assert len(came) == 1103


async def test_a_fill_that_rest_shows_late_is_still_found(spot):
    async with spot.api.live_account() as account:
        await spot.cut()
        await spot.market()
        listed = spot.exchange.fills[0].order.trader.blotters["BTCUSDT"].fills
        hidden = listed.pop()
        await account.wait_synced()
        listed.append(hidden)
        await spot.market()
        await assert_all_came(spot, account)


async def test_a_fill_that_the_stream_skipped_is_noticed_by_the_next(desk):
    desk.exchange.add_symbol("OWNUSDT", levels=0)
    async with desk.api.live_account() as account:
        await desk.limit("BUY", 100, "10", symbol="OWNUSDT")
        await asyncio.sleep(6)
        desk.sandbox.faults.drop_events(99, "user")
        desk.exchange.trade("OWNUSDT", "SELL", "1")
        desk.sandbox.faults.clear()
        await asyncio.sleep(200)
        desk.exchange.trade("OWNUSDT", "SELL", "1")
        await until(lambda: account.gaps, 1)
        await assert_all_came(desk, account)


async def test_fills_heard_while_rest_is_down_are_not_piled_up(desk, monkeypatch):
    monkeypatch.setattr(account_search, "_HELD_FROM_STREAM", 2)
    async with desk.api.live_account() as account:
        await desk.market()
        desk.sandbox.faults.delay_next_reply(5, on=desk.root + desk.trades_path)
        await desk.cut(0)
        await until(lambda: calls(desk.sandbox, desk.trades_path))
        for _ in range(5):
            await desk.market()
        fills = await assert_all_came(desk, account, quiet=0.1)
    assert [fill.recovered for fill in fills] == [False] * 3 + [True] * 3


async def test_a_late_first_reader_gets_more_fills_than_the_queue_holds(desk, monkeypatch):
    monkeypatch.setattr(account_fills, "SEEN_KEPT", 2)
    await desk.market()
    async with desk.api.live_account(max_queue=3) as account:
        for symbol in ("BTCUSDT", "ETHUSDT") * 4:
            await desk.market(symbol=symbol)
        await asyncio.sleep(1)
        desk.sandbox.faults.latency(1)
        assert not await drain(account.fills(), 0.1), "a cancelled read loses nothing"
        await desk.market(symbol="ETHUSDT")
        await assert_all_came(desk, account, 1)
    assert desk.client.stats().dropped == 0


async def test_a_reader_that_falls_behind_gets_overflow_and_the_state_goes_on(desk):
    async with desk.api.live_account(max_queue=2) as account:
        fills = account.fills()
        for _ in range(3):
            await desk.market()
        await asyncio.sleep(0.1)
        assert facts([await anext(fills), await anext(fills)]) == facts(desk.exchange.fills[:2])
        with pytest.raises(Overflow):
            await anext(fills)
        desk.assert_matches(account)


async def test_microsecond_times_work(sandbox):
    async with sandbox.client(microseconds=True) as client, client.spot.live_account() as account:
        order = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "0.01"}
        await client.spot.place_order(**order)
        sandbox.faults.silence_sockets()
        await client.spot.rest.place_order(**order)
        assert facts(await drain(account.fills(), 40)) == facts(sandbox.fills)


async def test_allocations_of_a_routed_order_are_told_apart(spot):
    async with spot.api.user_events() as stream:
        await spot.market()
        report = (await drain(stream))[1].raw | {"i": 99, "t": -1, "X": "PARTIALLY_FILLED"}
    async with spot.api.live_account() as account:
        for number, total in ((0, "0.01"), (1, "0.02"), (1, "0.02")):
            spot.sandbox.publish("user", report | {"a": number, "z": total})
        fills = await drain(account.fills())
        await spot.cut()
        await account.wait_synced()
    assert [(fill.trade_id, fill.allocation_id) for fill in fills] == [(-1, 0), (-1, 1)]
    assert calls(spot.sandbox, "/myAllocations")


async def test_memory_is_bounded_when_nobody_reads_fills(spot, monkeypatch):
    monkeypatch.setattr(account_fills, "SEEN_KEPT", 100)
    monkeypatch.setattr(account_state, "ENDED_KEPT", 100)
    async with spot.api.user_events() as stream:
        await spot.market()
        new, trade, _ = (event.raw for event in await drain(stream))

    async def blocks_after(orders):
        for number in orders:
            spot.sandbox.publish("user", new | {"i": number})
            spot.sandbox.publish("user", trade | {"i": number, "t": number})
        await asyncio.sleep(1)
        gc.collect()
        return sys.getallocatedblocks()

    async with spot.api.live_account(max_queue=100) as account:
        warm = await blocks_after(range(10, 1000))
        assert await blocks_after(range(1000, 5000)) - warm < 1000
        assert (account.open_orders, account.gaps, spot.client.stats().dropped) == ([], 0, 0)
