"""Every published sample of a stream or an account event, and the sandbox against the catalog."""

import asyncio
import json

import pytest

from binance_async.core.model import Model
from binance_async.options.user_events import EVENTS
from tests.options.test_trading import BID, CALL
from tests.sandbox import test_usdm_margin_wallet_catalog as usdm
from tests.sandbox.conftest import start  # noqa: F401
from tests.sandbox.raw import missing_fields
from tests.spec import views
from tests.support import shared

ONE, PAIR, EXPIRY = (CALL,), ("BTCUSDT",), {"expiration": "351228"}
LOW = CALL.lower()
STREAMS = [
    ("/public", "trades", ONE, {}, f"{LOW}@optionTrade", "trade"),
    ("/public", "book_tickers", ONE, {}, f"{LOW}@bookTicker", "bookTicker"),
    ("/public", "tickers", ONE, {}, f"{LOW}@optionTicker", "24hrTicker"),
    ("/public", "expiry_tickers", PAIR, EXPIRY, "btcusdt@optionTicker@351228", "24hrTicker"),
    ("/public", "depth", ONE, {}, f"{LOW}@depth@100ms", "depthUpdate"),
    ("/public", "partial_depth", ONE, {"speed_ms": 500}, f"{LOW}@depth20@500ms", "depthUpdate"),
    ("/market", "klines", ONE, {"interval": "1m"}, f"{LOW}@kline_1m", "kline"),
    ("/market", "mark_prices", PAIR, {}, "btcusdt@optionMarkPrice", "markPrice"),
    ("/market", "open_interest", PAIR, EXPIRY, "btcusdt@openInterest@351228", "openInterest"),
    ("/market", "all_index_prices", (), {}, "!index@arr", "indexPrice"),
    ("/market", "contract_info", (), {}, "!optionSymbol", "optionSymbol"),
]
# The name of each key of the models that are options' own, written out apart from them.
NAMES = {
    "MarkPriceEvent": """mp=mark_price i=index_price P=estimated_settle_price bo=bid_price
        ao=ask_price bq=bid_qty aq=ask_qty b=bid_iv a=ask_iv hl=high_price_limit ll=low_price_limit
        vo=mark_iv rf=risk_free_interest d=delta t=theta g=gamma v=vega""",
    "IndexPriceEvent": "p=index_price",
    "OpenInterestEvent": "o=open_interest h=open_interest_usd",
    "ContractInfoEvent": """ps=underlying qa=quote_asset d=option_side sp=strike_price u=unit
        dt=expiry_date ot=onboard_date cs=status""",
    "TradeEvent": "t=trade_id p=price q=quantity T=time X=trade_type S=side m=is_buyer_maker",
    "AccountUpdate": """eq=equity aeq=adjusted_equity b=wallet_balance m=position_value
        u=unrealized_profit i=initial_margin M=maint_margin""",
    "BalancePositionUpdate": "m=reason B=balances P=positions",
    "BalanceChange": "a=asset b=wallet_balance bc=balance_change",
    "PositionChange": "c=position_amt p=position_value a=entry_price",
    "GreekUpdate": "G=greeks",
    "Greeks": "u=underlying d=delta g=gamma t=theta v=vega",
    "RiskLevelChange": "s=status mb=margin_balance mm=maint_margin",
}
USUAL = {"E": "event_time", "T": "transaction_time", "s": "symbol"}


def check(event):
    """Every key is read, and a model of options' own reads it under the right name."""
    raw, title = event.raw, type(event).__name__
    assert "<unreadable>" not in repr(event)
    if title not in NAMES:
        keys = {*raw} | {f"{k}.{each}" for k in "ko" if type(raw.get(k)) is dict for each in raw[k]}
        unread = keys - {key for keys in event._keys.values() for key in keys}
        assert unread <= {"e", "k", "o", "k.s"} | ({*"sU", "pu"} if "Partial" in title else set())
        return
    names = USUAL | dict(pair.split("=") for pair in NAMES[title].split())
    for key in raw.keys() - {"e"}:
        value = getattr(event, names[key])
        if isinstance(value, list):
            assert [row.raw for row in value if isinstance(row, Model)] == raw[key]
            for row in value:
                check(row)
        else:
            views.check(value, type(value), raw[key], f"{title}.{names[key]}")


@pytest.mark.parametrize(("route", "method", "given", "options", "name", "kind"), STREAMS)
async def test_each_stream(sandbox, client, route, method, given, options, name, kind):
    samples = shared.load("spec/examples/options_streams.json")
    assert set(samples) == {row[-1] for row in STREAMS}
    sample = [samples[kind][0]] if method == "expiry_tickers" else samples[kind][0]
    async with getattr(client.options.streams, method)(*given, **options) as stream:
        assert stream.names == (name,)
        sandbox.usdm.publish(name, sample, route=route)

        got = await anext(stream)

    event = got[0] if isinstance(sample, list) else got
    assert event.raw == (sample[0] if isinstance(sample, list) else sample)
    check(event)


@pytest.mark.parametrize("is_wrapped", [False, True])
async def test_each_account_event(sandbox, client, is_wrapped):
    samples = shared.load("spec/examples/options_user_data.json")
    assert samples.keys() == EVENTS.keys()
    async with client.options.user_events() as events:
        for kind, (sample,) in samples.items():  # The last of them ends the connection.
            sandbox.options.publish(
                "user", {"stream": "k", "data": sample} if is_wrapped else sample
            )

            event = await anext(events)

            assert (type(event), event.raw) == (EVENTS[kind], sample)
            assert event.event_time.year > 2018
            check(event)


FIRST = {"symbol": CALL, "orderId": 2**62 + 1}
PARAMS = {
    "POST order": BID,
    "POST batchOrders": {"orders": json.dumps([BID])},
    "DELETE batchOrders": {"symbol": CALL, "orderIds": json.dumps([FIRST["orderId"]])},
    "DELETE order": FIRST,
    "GET order": FIRST,
}
REQUIRED = {"symbol": CALL, "underlying": "BTCUSDT", "currency": "USDT", "interval": "1m"}
# What the sandbox leaves out, and what a sample has only because it merges its filters.
ABSENT = {"source", "fee", "expiration", "createTime", "minQty", "maxQty", "stepSize"}


async def test_the_sandbox_has_each_weight_and_field_or_refuses_by_name(start):  # noqa: F811
    samples, served = shared.load("spec/examples/options_rest.json"), 0
    raw = None
    for operation in shared.load("spec/options_rest.json")["operations"]:
        if raw is None:
            raw = await start()
            await usdm.call(raw, "POST /eapi/v1/order", BID)
            await usdm.call(raw, "POST /eapi/v1/order", BID | {"price": 6000})
            await usdm.call(raw, "POST /eapi/v1/listenKey", {})
        await asyncio.sleep(61 - raw.sandbox.now() / 1000 % 60)
        route = f"{operation['method']} {operation['path']}"
        required = {each["name"] for each in operation["params"] if each["required"]}
        params = PARAMS.get(route.replace("/eapi/v1/", ""))
        params = params or {name: REQUIRED[name] for name in required & REQUIRED.keys()}

        answer = await usdm.call(raw, route, params)

        if answer.status == 404:
            assert (answer.code, route in answer.body["msg"]) == (-1020, True)
            continue
        served += 1
        assert answer.status == 200, (route, answer.body)
        weight = operation["weight"]
        assert usdm.used_weight(operation, answer) == usdm.weigh(weight, {"limit": 100} | params)
        assert int(answer.headers.get("X-MBX-ORDER-COUNT-10S", 0)) == operation["order_count"]
        assert type(answer.body) is type(samples[route][0]), route
        assert missing_fields(samples[route][0], answer.body) <= ABSENT, route
        raw = None if operation["mutates"] else raw
    assert served == 26
