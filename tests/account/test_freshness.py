"""An account that is behind, or whose stream leaves its events out, never passes for current."""

import asyncio

import pytest

from binance_async import ConfigError, OutOfSync
from binance_async.sandbox import Sandbox
from tests.account.tools import Desk, calls, facts, is_stale
from tests.support.waiting import drain, until

FORMS = ["query", "events", "path"]


async def assert_whole(desk, account):
    await account.wait_synced()
    assert facts(await drain(account.fills())) == facts(desk.exchange.fills)
    desk.assert_matches(account)


async def test_a_quiet_account_stays_young_and_has_no_gap(desk):
    async with desk.api.live_account() as account, desk.api.user_events() as stream:
        for _ in range(40):
            await asyncio.sleep(1.7)
            assert account.in_sync
            assert 0 <= account.age == stream.age < 1.5
        assert account.gaps == 0
    assert not account.in_sync


async def test_a_throttled_socket_is_out_of_sync_within_max_age_and_is_replaced(desk):
    async with desk.api.live_account(max_age=2) as account:
        desk.sandbox.faults.throttle_sockets(400)
        for number in range(60):
            await desk.limit(price=40_000 + number, by=desk.other)
            await asyncio.sleep(0.2)
            if account.in_sync:
                assert len(account.open_orders) >= number - 10
        await assert_whole(desk, account)
        assert account.gaps == 1


async def test_the_first_read_after_a_stop_raises_until_it_has_caught_up(desk):
    async with desk.api.live_account() as account, desk.api.live_account(max_age=None) as lax:
        await desk.limit()
        desk.exchange.set_price("BTCUSDT", 48_000)
        asyncio.get_running_loop()._skipper.now += 30  # No callback runs meanwhile.
        with pytest.raises(OutOfSync, match="max_age"):
            account.open_orders  # noqa: B018
        assert account.age >= 30
        assert not is_stale(lax)
        await assert_whole(desk, account)


async def test_the_age_goes_on_growing_until_a_gap_is_made_up_for(desk):
    async with desk.api.live_account() as account:
        await desk.cut(20)
        await asyncio.sleep(10)
        assert 10 < account.age < 12
        await account.wait_synced()
        assert account.age < 2


async def test_an_order_that_draws_no_event_brings_a_new_connection_in_3_seconds(desk):
    async with desk.api.live_account() as account, desk.api.user_events() as stream:
        await desk.market()
        await asyncio.sleep(10)
        desk.sandbox.faults.mute("user")
        await desk.market(by=desk.other)
        await desk.limit()
        await asyncio.sleep(2.9)
        assert (account.gaps, stream.gaps) == (0, 0)
        assert account.age > 2.8
        await asyncio.sleep(0.3)
        assert (account.gaps, stream.gaps) == (1, 1)
        await assert_whole(desk, account)
        await desk.market()
        assert not (await anext(account.fills())).recovered


async def test_orders_of_other_products_and_refused_ones_need_no_event(spot, usdm):
    spot.sandbox.margin.set_balance("USDT", 1000)
    async with spot.api.live_account() as account:
        await usdm.market()
        await spot.market(by=spot.client.margin)
        await spot.api.test_order(symbol="BTCUSDT", side="BUY", type="MARKET", quantity="0.01")
        for _ in range(2):
            await asyncio.gather(*(spot.limit(by=spot.api) for _ in range(5)))
            await spot.api.cancel_all_orders(symbol="BTCUSDT")
        await asyncio.sleep(10)
        assert account.gaps == 0


@pytest.mark.parametrize("form", FORMS)
async def test_the_form_of_address_that_delivers_is_found_and_kept(usdm, form):
    usdm.exchange.deliver_user_data(form)
    async with usdm.api.live_account() as account:
        for _ in range(3):
            await usdm.market()
            await asyncio.sleep(4)
        await assert_whole(usdm, account)
        assert account.gaps == FORMS.index(form)
    async with usdm.api.user_events() as stream:
        await usdm.cut(0)
        await stream.wait_connected()
        order = await usdm.market()
        assert (await anext(stream)).order_id == order.order_id


async def test_a_silent_address_is_found_out_by_another_programs_fills(usdm):
    usdm.exchange.deliver_user_data("path")
    async with usdm.api.live_account() as account:
        for side in ("BUY", "BUY"):
            await usdm.market(side, "ETHUSDT", by=usdm.other)
            await asyncio.sleep(40)
        await assert_whole(usdm, account)
        await usdm.market(by=usdm.other)
        assert not (await asyncio.wait_for(anext(account.fills()), 1)).recovered


async def test_a_dead_socket_is_not_held_against_its_form_of_address(usdm):
    usdm.exchange.deliver_user_data("query")
    async with usdm.api.user_events() as stream:
        usdm.sandbox.faults.silence_sockets()
        await usdm.market()
        await until(lambda: stream.gaps, 5)
        await stream.wait_connected()
        order = await usdm.market()
        assert (await asyncio.wait_for(anext(stream), 1)).order_id == order.order_id


@pytest.mark.parametrize("canceller", ["this client", "another program"])
async def test_once_wait_for_returns_the_account_agrees(desk, canceller):
    desk.exchange.add_symbol("OWNUSDT", levels=0)
    async with desk.api.live_account() as account:
        order = await desk.limit("BUY", 100, "10", symbol="OWNUSDT")
        desk.exchange.trade("OWNUSDT", "SELL", "1")
        await asyncio.sleep(10)
        desk.sandbox.faults.mute("user")
        desk.exchange.trade("OWNUSDT", "SELL", "2")
        by = desk.api.rest if canceller == "this client" else desk.other
        cancelled = await by.cancel_order(symbol="OWNUSDT", order_id=order.order_id)

        final = await account.wait_for(cancelled, 4)

        assert (final.status, final.executed_qty) == ("CANCELED", 3)
        assert account.open_orders == []
        fills = await drain(account.fills(), 0)
        assert facts(fills) == facts(desk.exchange.fills)
        assert {fill.client_order_id for fill in fills} == {order.client_order_id}


async def test_wait_for_a_filled_reply_waits_for_its_fill_and_balances(desk):
    async with desk.api.live_account() as account:
        (connection,) = desk.sandbox.connections
        delays = iter(range(1, 99))
        connection.send = lambda frame, send=connection.send: asyncio.get_running_loop().call_later(
            next(delays) / 10, send, frame
        )
        await account.wait_for(await desk.limit(price=50_100, new_order_resp_type="RESULT"))
        desk.assert_matches(account)
        assert facts(await drain(account.fills(), 0)) == facts(desk.exchange.fills)
        assert account.gaps == 0


async def test_one_refusal_of_a_good_key_ends_nothing(desk):
    subscribing = "POST /fapi/v1/listenKey"
    if desk.product == "spot":
        subscribing = "userDataStream.subscribe.signature"
    async with desk.api.live_account() as account:
        for operation in (desk.balances_path, subscribing):
            desk.sandbox.faults.fail_next(401, -2015, on=operation)
        await desk.cut(0)
        await desk.market()
        await assert_whole(desk, account)
    assert desk.sandbox.status_counts[401] == 2


@pytest.mark.parametrize("junk", [{"message": "maintenance"}, {}])
async def test_a_gateways_junk_is_not_taken_for_the_account(desk, junk):
    reads = [desk.trades_path, "/openOrders", "/order", "/exchangeInfo"]
    paths = [desk.balances_path, *(desk.root + path for path in reads)]
    if desk.product == "usdm":
        paths += ["/fapi/v3/positionRisk", "/fapi/v1/income"]
    async with desk.api.live_account() as account:
        gone, _ = await desk.limit(price=49_900), await desk.limit()
        await desk.cut()
        desk.exchange.set_price("BTCUSDT", 49_900)
        await desk.market(symbol="ETHUSDT", by=desk.other)
        for path in paths:
            desk.sandbox.faults.junk_next(200, junk, on=f"GET {path}")
        assert (await account.wait_for(gone)).status == "FILLED"
        await assert_whole(desk, account)


async def test_a_stop_that_expires_as_it_triggers_stays_open(usdm):
    async with usdm.api.live_account() as account, usdm.api.user_events() as stream:
        order = await usdm.limit(price=49_900)
        new = (await anext(stream)).raw
        waiting = asyncio.create_task(account.wait_for(order))
        for change in ({"x": "EXPIRED", "X": "EXPIRED", "er": "8"}, {}):
            usdm.exchange.publish("user", new | {"o": new["o"] | change})
            await asyncio.sleep(10)
            assert [each.status for each in account.open_orders] == ["NEW"]
        usdm.exchange.set_price("BTCUSDT", 49_900)
        assert (await waiting).status == "FILLED"
        assert account.gaps == 0


async def test_what_was_executed_decides_whether_a_report_is_a_fill(desk):
    def relabel(value):
        if not isinstance(value, dict):
            return value
        label = {"x": "CALCULATED" if desk.product == "spot" else "SETTLED"}
        return {name: relabel(each) for name, each in value.items()} | (
            label if "x" in value else {}
        )

    async with desk.api.live_account() as account:
        (connection,) = desk.sandbox.connections
        connection.send = lambda frame, send=connection.send: send(relabel(frame))
        await desk.market()
        await assert_whole(desk, account)
        assert account.gaps == 0


async def test_a_venue_with_listen_keys_only():
    async with Sandbox(listen_keys_only=True) as sandbox, sandbox.client() as client:
        desk = Desk("spot", sandbox, client, client)
        async with client.spot.live_account() as account:
            await asyncio.sleep(130)
            await desk.market()
            assert not (await anext(account.fills())).recovered
            assert account.gaps == 0
        assert [call.status for call in calls(sandbox, "PUT /api/v3/userDataStream")] == [200] * 2


async def test_a_refused_symbol_is_forgotten(desk):
    async with desk.api.live_account():
        with pytest.raises(Exception, match="-1121"):
            await desk.market(symbol="BTCUSDX")
        await desk.cut(0)
        await asyncio.sleep(400)
    asked = [call.params["symbol"] for call in calls(desk.sandbox, desk.trades_path)]
    assert asked.count("BTCUSDX") <= 1


async def test_a_bug_in_applying_an_event_is_not_called_a_malformed_event(
    spot, monkeypatch, caplog
):
    async with spot.api.live_account() as account:
        monkeypatch.setattr("binance_async.live.account.reports._fill", lambda report: 1 + None)
        await spot.market()
        await assert_whole(spot, account)
    assert spot.client.stats().malformed_frames == 0
    assert "TypeError" in caplog.text


@pytest.mark.parametrize("bad", [{"max_age": 0}, {"max_age": "5"}, {"since": 1.7e9}, {"resume": 1}])
async def test_bad_settings_are_named(desk, bad):
    with pytest.raises(ConfigError, match=next(iter(bad))):
        desk.api.live_account(**bad)
