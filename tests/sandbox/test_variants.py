"""Where sources disagree or the exchange has changed, the sandbox can play each version."""

import asyncio
from decimal import Decimal as D
from urllib.parse import urlencode

import pytest

from binance_async import ConfigError
from binance_async.sandbox import Limits
from tests.sandbox.raw import order, sign

BTC = "BTCUSDT"
OTO = {
    "symbol": BTC,
    "workingType": "LIMIT",
    "workingTimeInForce": "GTC",
    "workingSide": "SELL",
    "workingPrice": "50100",
    "workingQuantity": "1",
    "pendingType": "MARKET",
    "pendingSide": "BUY",
    "pendingQuantity": "1",
}


async def signed(raw, route, **params):
    method, path = route.split()
    query = urlencode({"timestamp": raw.sandbox.now(), **params})
    return await raw.send(method, f"{path}?{query}&signature={sign(raw.key, query)}")


async def next_minute(sandbox):
    await asyncio.sleep(61 - sandbox.now() / 1000 % 60)


@pytest.mark.parametrize(("shared", "counts"), [(False, (21, 8)), (True, (26, 28))])
async def test_futures_weight_is_counted_apart_or_as_one(raw, sandbox, shared, counts):
    sandbox.usdm.share_weight(shared)
    await next_minute(sandbox)
    socket = await raw.socket("/ws-fapi/v1")  # 5

    await raw.send("GET", f"/fapi/v1/depth?symbol={BTC}&limit=1000")  # 20
    cancel = await signed(raw, "DELETE /fapi/v1/order", symbol=BTC, orderId=1)  # 1, on both
    reply = await socket.call("depth", {"symbol": BTC, "limit": 5})  # 2

    assert (int(cancel.headers["X-MBX-USED-WEIGHT-1M"]), reply["rateLimits"][0]["count"]) == counts


async def test_a_neighbour_can_fill_the_sockets_count_alone(raw, sandbox):
    await next_minute(sandbox)
    socket = await raw.socket("/ws-fapi/v1")
    sandbox.faults.use_weight(2400, on="/fapi/v1/ping", transport="ws")

    assert (await socket.call("ticker.price"))["status"] == 429
    assert (await raw.send("GET", "/fapi/v1/ping")).status == 200


@pytest.mark.parametrize("forms", [None, ["path"], ["query"], ["events"], []])
async def test_every_form_of_address_connects_and_the_chosen_ones_deliver(raw, sandbox, forms):
    key = (await raw.send("POST", "/fapi/v1/listenKey")).body["listenKey"]
    tails = {
        "path": f"/{key}",
        "query": f"?listenKey={key}",
        "events": f"?listenKey={key}&events=A/C",
    }
    sockets = {form: await raw.socket(f"/private/ws{tail}") for form, tail in tails.items()}
    if forms is not None:
        sandbox.usdm.deliver_user_data(*forms)

    for name in "AB":
        sandbox.usdm.publish("user", {"e": name})

    for form, socket in sockets.items():
        wanted = "" if forms is not None and form not in forms else "AB"
        heard = "".join(event["e"] for event in await socket.drain())
        assert heard == (wanted[:1] if form == "events" else wanted)


async def test_futures_trades_come_by_the_public_route_only(raw, sandbox):
    public, market = [await raw.socket(f"{r}/ws/btcusdt@trade") for r in ("/public", "/market")]

    sandbox.usdm.trade(BTC, "BUY", "0.002")

    [trade] = await public.drain()
    assert (trade["e"], D(trade["q"]), trade["m"]) == ("trade", D("0.002"), False)
    assert await market.drain() == []


async def test_all_market_streams_can_carry_a_coinm_row(raw, sandbox):
    tickers = await raw.socket("/market/ws/!miniTicker@arr")
    tops = await raw.socket("/public/ws/!bookTicker")
    sandbox.usdm.include_coinm_rows()

    sandbox.usdm.trade(BTC, "BUY", "0.01")

    [rows] = await tickers.drain(1.5)
    for each in (rows, await tops.drain()):
        assert [(row["s"], row["st"]) for row in each] == [(BTC, 1), ("BTCUSD_PERP", 2)]
    assert (D(rows[1]["v"]), D(rows[1]["q"])) == (5, D("0.01"))


async def test_a_venue_can_have_listen_keys_only(start):
    raw = await start(listen_keys_only=True)
    refused = await (await raw.socket()).call("userDataStream.subscribe.signature", signed=True)
    key = (await raw.send("POST", "/api/v3/userDataStream")).body["listenKey"]
    socket, named = await raw.socket(f"/ws/{key}"), f"/api/v3/userDataStream?listenKey={key}"

    await raw.place()

    assert refused["status"] == 400
    assert (await socket.drain())[0]["e"] == "executionReport"
    answers = [await raw.send(verb, named) for verb in ("PUT", "DELETE", "PUT")]
    assert [answer.code for answer in answers] == [None, None, -1125]


async def test_the_margin_key_labels_the_events_of_each_account(raw, sandbox):
    sandbox.margin.set_balance("BTC", 1, symbol=BTC)
    key = (await raw.send("POST", "/sapi/v2/margin/listen-key")).body["listenKey"]
    socket = await raw.socket(f"/private/ws?listenKey={key}")

    for symbol in (None, BTC, "ETHUSDT"):
        sandbox.margin.set_balance("USDT", 5, symbol=symbol)

    events = [event for event in await socket.drain() if event["e"] == "balanceUpdate"]
    assert [(e["is"], e.get("s")) for e in events] == [
        (False, None),
        (True, BTC),
        (True, "ETHUSDT"),
    ]


@pytest.mark.parametrize("migrated", [False, True])
async def test_a_migrated_margin_account_has_new_order_rules(raw, sandbox, migrated):
    sandbox.margin.set_balance("BTC", 0)
    if migrated:
        sandbox.margin.migrate()
    route, sell = "POST /sapi/v1/margin/order", {"symbol": BTC, "side": "SELL", "quantity": "0.1"}

    await signed(raw, f"{route}/oto", **OTO, sideEffectType="AUTO_BORROW_REPAY")
    sandbox.set_price(BTC, 50_100)
    assert (sandbox.margin.debt("BTC").principal == 1) == migrated

    bought = await signed(raw, route, **order("BUY", "0.3", None))
    assert (bought.body["fills"][0]["commission"] is None) == migrated

    stop = await signed(raw, route, **sell, type="STOP_LOSS", stopPrice="40000")
    oco = await signed(raw, f"{route}/oco", **sell, price="60000", stopPrice="40000")
    assert [stop.code, oco.code] == [-3116 if migrated else None] * 2


async def test_margin_has_order_limits_of_its_own(start):
    raw = await start(limits=Limits(margin_orders=1, margin_orders_window=60))
    await next_minute(raw.sandbox)

    codes = [(await signed(raw, "POST /sapi/v1/margin/order", **order())).code for _ in range(2)]
    usage = (await signed(raw, "GET /sapi/v1/margin/rateLimit/order")).body[0]

    assert codes == [None, -1015]
    assert (usage["interval"], usage["limit"], usage["count"]) == ("MINUTE", 1, 1)
    assert (await raw.ok("GET rateLimit/order"))[0]["limit"] == 100


@pytest.mark.parametrize(("prefix", "code"), [("/api/v3", -1013), ("/fapi/v1", -4014)])
async def test_a_tick_can_grow_while_the_market_runs(raw, sandbox, prefix, code):
    controls, route = sandbox if prefix == "/api/v3" else sandbox.usdm, f"POST {prefix}/order"
    controls.set_price(BTC, "50000.3")
    assert (await signed(raw, route, **order(price="49000.5"))).status == 200

    controls.set_tick(BTC, 1)
    controls.step(BTC)

    assert (await signed(raw, route, **order(price="49000.5"))).code == code
    listed = (await raw.send("GET", f"{prefix}/exchangeInfo")).body["symbols"][0]
    assert D(listed["filters"][0]["tickSize"]) == 1
    bids, asks, _ = controls.book(BTC)
    assert [price for price, _ in bids + asks if price % 1] == [D("49000.5")]
    with pytest.raises(ConfigError, match="tick"):
        controls.set_tick(BTC, 0)


async def test_an_unfilled_order_is_archived_90_days_after_it_ends(raw, sandbox):
    await raw.place()
    await raw.ok("DELETE openOrders", symbol=BTC)
    await raw.place()
    await raw.place(price=None)

    sandbox.advance(91 * 86400)

    answers = [await raw.signed("GET order", symbol=BTC, orderId=n) for n in (1, 2, 3)]
    assert [answer.code for answer in answers] == [-2026, None, None]
