"""Margin streams: by listen token, and by listen key once the account has been migrated."""

import asyncio
import logging

import pytest

from binance_async import ApiError, AuthError, Client, ConfigError
from binance_async.margin import ExecutionReport, LiabilityChange
from tests.account.tools import calls
from tests.support.waiting import drain, until

ORDER = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "0.001"}


def tick(sandbox, number, symbol=None):
    sandbox.margin.publish({"e": "tick", "E": sandbox.now(), "n": number}, symbol=symbol)


async def ticks(stream):
    return [event.raw["n"] for event in await drain(stream) if event.event_type == "tick"]


async def orders_in(stream):
    return {event.order_id for event in await drain(stream) if type(event) is ExecutionReport}


@pytest.mark.parametrize("key", ["hmac", "rsa", "ed25519"])
async def test_cross_isolated_and_spot_events_stay_apart(sandbox, key):
    sandbox.margin.set_balance("USDT", 1000)
    sandbox.margin.set_balance("USDT", 1000, symbol="BTCUSDT")
    async with (
        sandbox.client(key=key) as client,
        client.margin.user_events() as cross,
        client.margin.user_events(symbol="btcusdt") as isolated,
        client.spot.user_events() as spot,
    ):
        first = await client.margin.place_order(**ORDER)
        second = await client.margin.place_order(**ORDER, is_isolated=True)

        assert await orders_in(cross) == {first.order_id}
        assert await orders_in(isolated) == {second.order_id}
        assert await orders_in(spot) == set()


async def test_a_token_is_replaced_before_it_expires_and_nothing_is_lost(
    sandbox, client, monkeypatch
):
    monkeypatch.setattr("binance_async.sandbox.margin.user_data.DAY", 10_000)
    async with client.margin.user_events() as stream:
        for number in range(300):
            tick(sandbox, number)
            await asyncio.sleep(0.1)
        assert await ticks(stream) == [*range(300)]
        assert stream.gaps == 0
    assert len(calls(sandbox, "/userListenToken")) == 4


async def test_a_token_that_ends_early_is_replaced_and_the_gap_reported(sandbox, client):
    async with client.margin.user_events() as stream:
        sandbox.margin.expire_tokens()
        await until(lambda: stream.gaps)
        tick(sandbox, 1)
        assert await ticks(stream) == [1]


async def test_a_migration_in_mid_run_moves_the_stream_to_the_listen_key(sandbox, client):
    sandbox.margin.set_balance("USDT", 1000)
    async with client.margin.user_events() as stream:
        sandbox.margin.migrate()
        await until(lambda: stream.gaps)
        await client.margin.borrow(asset="USDT", amount=10)
        events = await drain(stream)
        (connection,) = sandbox.connections

    assert connection.path == "/private/ws"
    (change,) = (event for event in events if type(event) is LiabilityChange)
    assert (change.liabilities[0].asset, change.liabilities[0].principal) == ("USDT", 10)


async def test_the_listen_key_is_kept_alive_and_replaced_when_refused(sandbox, client):
    sandbox.margin.migrate()
    async with client.margin.user_events() as stream:
        await asyncio.sleep(130)
        assert [call.status for call in calls(sandbox, "PUT /sapi/v2/margin/listen-key")] == [
            200
        ] * 2
        sandbox.margin.expire_listen_keys(announce=False)
        await until(lambda: stream.gaps, 70)
        tick(sandbox, 1)
        assert await ticks(stream) == [1]
    assert not calls(sandbox, "DELETE /sapi/v2/margin/listen-key")


@pytest.mark.parametrize("migrated", [False, True])
async def test_a_revoked_key_reaches_the_reader_and_no_secret_is_shown(
    sandbox, client, caplog, monkeypatch, migrated
):
    secret = "5ec2e7" * 10 + "0123"
    monkeypatch.setattr("secrets.token_hex", lambda size: secret)
    caplog.set_level(logging.DEBUG, "binance_async")
    if migrated:
        sandbox.margin.migrate()
    async with client.margin.user_events() as stream:
        sandbox.faults.refuse_connections(100)
        sandbox.faults.cut_sockets()
        await until(lambda: stream.gaps)
        await stream.wait_connected()
        sandbox.revoke_key("hmac")
        with pytest.raises(AuthError) as raised:
            async with asyncio.timeout(70):
                await anext(stream)

    assert "cannot connect" in caplog.text
    assert secret not in f"{caplog.text} {raised.getrepr(chain=True)} {stream}"


async def test_the_api_key_alone_is_enough(sandbox):
    api_key = sandbox.account.keys["hmac"].api_key
    async with (
        Client(api_key, venue=sandbox.venue) as client,
        client.margin.user_events() as stream,
    ):
        await asyncio.sleep(130)
        tick(sandbox, 1)
        assert (await ticks(stream), stream.gaps) == ([1], 0)


async def test_mistakes_are_named(client):
    for bad in ({"is_isolated": True}, {"symbol": "BTCUSDT", "is_isolated": False}, {"symbol": 1}):
        with pytest.raises(ConfigError, match="symbol"):
            client.margin.user_events(**bad)
    with pytest.raises(ApiError, match="userListenToken"):
        await client.margin.user_events(symbol="NOSUCH").__aenter__()


async def test_a_migrated_accounts_events_go_to_their_own_reader_only(sandbox, client):
    for symbol in ("BTCUSDT", "ETHUSDT"):
        sandbox.margin.set_balance("USDT", 1, symbol=symbol)
    sandbox.margin.migrate()
    async with (
        client.margin.user_events() as cross,
        client.margin.user_events(symbol="BTCUSDT") as btc,
        client.margin.user_events(symbol="ETHUSDT") as eth,
    ):
        for number, symbol in enumerate((None, "BTCUSDT", "ETHUSDT")):
            tick(sandbox, number, symbol)
        assert [await ticks(stream) for stream in (cross, btc, eth)] == [[0], [1], [2]]


async def test_a_migrated_stream_finds_the_form_of_address_that_delivers(sandbox, client):
    sandbox.margin.migrate()
    sandbox.margin.set_balance("USDT", 1000)
    sandbox.usdm.deliver_user_data("path")
    async with client.margin.user_events() as stream:
        for _ in range(3):
            order = await client.margin.place_order(**ORDER)
            await asyncio.sleep(4)
        assert (await orders_in(stream), stream.gaps) == ({order.order_id}, 2)


@pytest.mark.parametrize("migrated", [False, True])
async def test_live_accounts_keep_cross_and_isolated_apart_across_a_gap(
    sandbox, client, other, migrated
):
    if migrated:
        sandbox.margin.migrate()
    for symbol in (None, "BTCUSDT"):
        sandbox.margin.set_balance("USDT", 10_000, symbol=symbol)
    margin = client.margin
    resting = ORDER | {"type": "LIMIT", "time_in_force": "GTC", "price": 40_000}
    async with margin.live_account() as cross, margin.live_account(symbol="btcusdt") as isolated:
        filled, open_ = {cross: [], isolated: []}, {}
        for account, flag in ((cross, None), (isolated, True)):
            filled[account].append(await margin.place_order(**ORDER, is_isolated=flag))
            open_[account] = await margin.place_order(**resting, is_isolated=flag)
        await asyncio.sleep(10)
        sandbox.faults.refuse_connections(5, "streams" if migrated else "api")
        sandbox.faults.cut_sockets()
        unseen = ORDER | {"symbol": "ETHUSDT", "quantity": "0.1"}
        filled[cross].append(await other.margin.place_order(**unseen))
        filled[isolated].append(await other.margin.place_order(**ORDER, is_isolated=True))
        await asyncio.sleep(30)

        (pair,) = (await margin.isolated_accounts(symbols=["BTCUSDT"])).assets
        true = {cross: (await margin.account()).user_assets}
        true[isolated] = [pair.base_asset, pair.quote_asset]
        for account, stranger in ((cross, isolated), (isolated, cross)):
            assert [fill.client_order_id for fill in await drain(account.fills())] == [
                order.client_order_id for order in filled[account]
            ]
            assert [order.order_id for order in account.open_orders] == [open_[account].order_id]
            assert {name: (b.free, b.locked) for name, b in account.balances.items()} == {
                b.asset: (b.free, b.locked) for b in true[account]
            }
            assert (await account.wait_for(filled[account][0])).status == "FILLED"
            assert account.gaps == 1
            with pytest.raises(ConfigError, match="another product's or account's"):
                await account.wait_for(open_[stranger])


@pytest.mark.parametrize("symbol", [None, "BTCUSDT"])
async def test_a_margin_account_resumes_its_own_fills(sandbox, tmp_path, symbol):
    for each in (None, "BTCUSDT"):
        sandbox.margin.set_balance("USDT", 1000, symbol=each)
    async with (
        sandbox.client(journal=tmp_path / "bot.db") as client,
        client.margin.live_account(symbol=symbol, resume=True),
    ):
        placed = {
            each: await client.margin.place_order(**ORDER, is_isolated=bool(each))
            for each in (None, "BTCUSDT")
        }
    async with (
        sandbox.client(journal=tmp_path / "bot.db") as client,
        client.margin.live_account(symbol=symbol, resume=True) as account,
    ):
        (fill,) = await drain(account.fills())
    assert fill.client_order_id == placed[symbol].client_order_id
