"""Exchanges that differ from the sandbox in ways that Binance's documentation allows."""

import asyncio

import aiohttp
import pytest
from aiohttp import web

from binance_async import OutOfSync, Venue
from binance_async.sandbox.server.streams import StreamConnection
from tests.account.tools import calls, facts, small_pages
from tests.support.servers import serve
from tests.support.waiting import drain, until


class Front:
    """Stands before the sandbox's REST. ``edits`` maps paths to ``edit(reply, query)``."""

    def __init__(self, sandbox, http):
        self.edits, self.last = {}, {}
        self._sandbox, self._http = sandbox, http

    def get(self, path):
        async def forward(request):
            url = aiohttp.client.URL(self._sandbox.url + request.raw_path, encoded=True)
            headers = {
                k: v for k, v in request.headers.items() if k.startswith(("X-", "Content-T"))
            }
            sent = self._http.request(
                request.method, url, headers=headers, data=await request.read()
            )
            async with sent as response:
                reply = self.last[path] = await response.json()
            if response.ok and path in self.edits:
                reply = self.edits[path](reply, request.query)
            if isinstance(reply, web.Response):
                return reply
            return web.json_response(reply, status=response.status)

        return forward

    def freeze(self, seconds, replies):
        """Give these replies for a while, as a replica that has fallen behind would."""
        for path, reply in replies.items():
            self.edits[path] = lambda *_, reply=reply: reply
            asyncio.get_running_loop().call_later(seconds, self.edits.pop, path)


def not_found(*_):
    return web.Response(status=404, text="<html>Not Found</html>")


def refused(code):
    return lambda *_: web.json_response({"code": code, "msg": "No."}, status=400)


@pytest.fixture
async def front(sandbox):
    async with aiohttp.ClientSession() as http:
        yield Front(sandbox, http)


@pytest.fixture
async def client(sandbox, front):
    async with serve(front) as served:
        venue = Venue.at(served.url, ws_origin=sandbox.url.replace("http", "ws"))
        async with sandbox.client(venue=venue) as client:
            yield client


async def assert_whole(desk, account, within=60):
    await asyncio.wait_for(account.wait_synced(), within)
    assert facts(await drain(account.fills(), 20)) == facts(desk.exchange.fills)
    desk.assert_matches(account)


@pytest.mark.parametrize("answer", ["nothing", "a close"])
async def test_a_private_socket_need_not_take_requests(backend, usdm, monkeypatch, answer):
    def received(self, text):
        if answer == "a close":
            self.close("invalid request", 1008)

    monkeypatch.setattr(StreamConnection, "received", received)
    async with asyncio.timeout(30), usdm.api.live_account() as account:
        usdm.roll_over()
        await until(lambda: usdm.client.stats().reconnects)
        assert account.gaps == 0


async def test_a_refused_key_check_does_not_lengthen_the_search(spot):
    spot.sandbox.faults.fail_next(400, -1020, count=99, on="openOrderLists.status")
    async with spot.api.live_account(symbols="BTCUSDT") as account:
        await asyncio.sleep(280)
        await spot.cut(0)
        await account.wait_synced()
    asked = calls(spot.sandbox, "/myTrades")[0]
    assert asked.time - int(asked.params["startTime"]) < 150_000


async def test_futures_fills_are_found_without_the_income_history(usdm, front, caplog):
    front.edits["/fapi/v1/income"] = not_found
    async with usdm.api.live_account() as account:
        await usdm.cut()
        for side in ("BUY", "SELL"):
            await usdm.market(side, "ETHUSDT", by=usdm.other)
        await assert_whole(usdm, account)
    assert caplog.text.count("does without") == 1


async def test_it_goes_on_with_a_warning_without_the_list_of_symbols(desk, front, caplog):
    front.edits[desk.root + "/exchangeInfo"] = front.edits["/fapi/v1/income"] = not_found
    async with desk.api.live_account(symbols="ETHUSDT") as account:
        await desk.cut()
        await desk.market()
        await desk.market(symbol="ETHUSDT", by=desk.other)
        await assert_whole(desk, account)
    assert "exchangeInfo answered status 404" in caplog.text


async def test_an_older_and_barer_list_of_symbols_will_do(spot, front):
    def bare(reply, query):
        if "showPermissionSets" in query:
            return refused(-1104)()
        kept = ("symbol", "baseAsset", "quoteAsset")
        return {"symbols": [{name: each[name] for name in kept} for each in reply["symbols"]]}

    front.edits["/api/v3/exchangeInfo"] = bare
    spot.sandbox.add_symbol("NEWUSDT")
    async with spot.api.live_account() as account:
        await spot.cut()
        await spot.market("BUY", "NEWUSDT", "1", by=spot.other)
        await spot.market("SELL", "NEWUSDT", "0.999", by=spot.other)
        await assert_whole(spot, account)


async def test_allocations_that_cannot_be_read_stop_nothing(spot, front):
    routed = {"sors": [{"baseAsset": "BTC", "symbols": ["BTCUSDT"]}]}
    front.edits["/api/v3/exchangeInfo"] = lambda reply, _: reply | routed
    front.edits["/api/v3/myAllocations"] = refused(-1020)
    async with spot.api.live_account(symbols="BTCUSDT") as account:
        await spot.cut()
        await spot.market()
        await assert_whole(spot, account)


async def test_out_of_sync_names_the_read_that_keeps_failing(desk, front):
    front.edits[desk.root + desk.trades_path] = not_found
    async with desk.api.live_account(symbols="BTCUSDT") as account:
        await desk.cut(0)
        await asyncio.sleep(5)
        with pytest.raises(OutOfSync, match=f"{desk.trades_path} answered status 404"):
            account.balances  # noqa: B018
        front.edits.clear()
        await account.wait_synced()


async def test_a_full_page_may_hold_the_newest_rows(desk, front, monkeypatch):
    small_pages(monkeypatch, 3)

    def newest(reply, query):
        if "startTime" not in query:
            return reply
        start, end = int(query["startTime"]), int(query.get("endTime", 2**63))
        return [row for row in everything if start <= row["time"] <= end][-3:]

    async with desk.api.live_account() as account:
        await desk.cut(20)
        for _ in range(8):
            await desk.market()
            await asyncio.sleep(0.01)
        everything = [row.raw for row in await desk.other.my_trades(symbol="BTCUSDT")]
        front.edits[desk.root + desk.trades_path] = newest
        await assert_whole(desk, account)


async def test_a_lagging_first_snapshot_is_soon_corrected(desk, front):
    order = await desk.limit(price=49_900)
    stale = [each.raw for each in await desk.api.open_orders()]
    desk.exchange.set_price("BTCUSDT", 49_900)
    front.freeze(2, {desk.root + "/openOrders": stale})
    async with desk.api.live_account() as account:
        assert (await account.wait_for(order, 15)).status == "FILLED"
        desk.assert_matches(account)


async def test_a_lagging_snapshot_never_sets_balances_back(desk, front):
    await desk.market()
    async with desk.api.live_account() as account:
        front.freeze(7, {desk.balances_path: front.last[desk.balances_path]})
        await desk.market()
        await asyncio.sleep(0.1)
        await desk.cut(0)
        await account.wait_synced()
        desk.assert_matches(account)


async def test_an_update_time_that_never_moves_holds_nothing_up(spot, front):
    front.edits[spot.balances_path] = lambda reply, _: reply | {"updateTime": 123456789}
    async with spot.api.live_account() as account:
        await spot.market()
        await spot.cut(0)
        await spot.market()
        await assert_whole(spot, account, within=1.5)


async def test_an_order_that_rest_does_not_show_yet_is_not_called_unknown(desk, front):
    async with desk.api.live_account() as account:
        order = await desk.limit()
        waiting = asyncio.create_task(account.wait_for(order))
        await asyncio.sleep(0.1)
        front.freeze(7, {desk.root + "/openOrders": []})
        front.edits[desk.root + "/order"] = refused(-2013)
        asyncio.get_running_loop().call_later(7, front.edits.pop, desk.root + "/order")
        await desk.cut(0)
        await account.wait_synced()
        desk.assert_matches(account)
        await desk.other.cancel_order(symbol="BTCUSDT", order_id=order.order_id)
        assert (await waiting).status == "CANCELED"


async def test_a_fill_that_rest_shows_very_late_is_found_within_a_minute(desk, front):
    async with desk.api.live_account() as account:
        front.freeze(20, {desk.root + desk.trades_path: []})
        await desk.cut(1)
        await desk.market()
        await asyncio.sleep(60)
        assert facts(await drain(account.fills())) == facts(desk.exchange.fills)


async def test_events_with_only_their_event_time_are_applied(desk):
    def bare(value):
        if not isinstance(value, dict):
            return value
        return {name: bare(each) for name, each in value.items() if name not in ("T", "u")}

    async with desk.other.user_events() as stream, desk.api.live_account() as account:
        (mine,) = desk.sandbox.connections[1:]
        mine.send = lambda frame, send=mine.send: send(bare(frame))
        await desk.limit()
        await desk.market()
        await drain(stream)
        assert facts(await drain(account.fills())) == facts(desk.exchange.fills)
        desk.assert_matches(account)
        assert account.gaps == 0


async def test_a_position_that_names_no_side_is_the_one_way_position(usdm, front):
    front.edits["/fapi/v3/positionRisk"] = lambda rows, _: [
        {name: row[name] for name in ("symbol", "positionAmt", "entryPrice")} for row in rows
    ]
    await usdm.market()
    async with usdm.api.live_account() as account:
        assert account.position("BTCUSDT")
        await usdm.market("SELL")
        await until(lambda: not account.positions, 1)


async def test_a_position_that_rest_does_not_list_yet_is_not_called_flat(usdm, front):
    async with usdm.api.live_account() as account:
        front.freeze(7, {"/fapi/v3/positionRisk": []})
        await usdm.market()
        await asyncio.sleep(0.1)
        await usdm.cut(0)
        await account.wait_synced()
        usdm.assert_matches(account)

        await usdm.cut(0)
        await usdm.market("SELL")
        await assert_whole(usdm, account, within=1.5)
