"""Orders, balances and filters."""

import decimal
from decimal import Decimal

import pytest

from binance_async.sandbox import Limits
from tests.sandbox.raw import order

BTC = {"symbol": "BTCUSDT"}


@pytest.fixture
async def seller(start):
    """A trader on an empty book, with three asks: 1 at 50100, then 1 and 1 at 50000."""
    raw = await start(liquidity=False)
    for price in ("50100", "50000", "50000"):
        await raw.place("SELL", "1", price)
    return raw


@pytest.fixture
def buyer(seller):
    return seller.acting_for(seller.sandbox.add_account({"USDT": 200_000}))


def holding(raw, asset):
    balance = raw.account.balances[asset]
    return balance.free, balance.locked


def statuses(raw):
    return [placed.status for placed in raw.sandbox.orders]


def stop(side, kind, price=None, **more):
    return order(side, price=None, type=kind, stopPrice=price, **more)


async def test_the_best_price_trades_first_and_then_the_oldest_order(seller, buyer):
    result = await buyer.place("BUY", "2.5", "50200")

    assert [fill.order_id for fill in seller.sandbox.fills if fill.is_maker] == [2, 3, 1]
    assert [Decimal(fill["price"]) for fill in result["fills"]] == [50000, 50000, 50100]
    assert statuses(seller) == ["PARTIALLY_FILLED", "FILLED", "FILLED", "FILLED"]
    assert holding(buyer, "USDT") == (200_000 - 125_050, 0)
    assert holding(buyer, "BTC") == (Decimal("2.4975"), 0)
    assert holding(seller, "BTC") == (997, Decimal("0.5"))


@pytest.mark.parametrize(
    ("time_in_force", "quantity", "status", "executed", "locked"),
    [
        ("GTC", "3", "PARTIALLY_FILLED", 2, 50000),
        ("IOC", "3", "EXPIRED", 2, 0),
        ("FOK", "3", "EXPIRED", 0, 0),
        ("FOK", "2", "FILLED", 2, 0),
    ],
)
async def test_time_in_force(buyer, time_in_force, quantity, status, executed, locked):
    result = await buyer.place("BUY", quantity, "50000", timeInForce=time_in_force)

    assert (result["status"], Decimal(result["executedQty"])) == (status, executed)
    assert holding(buyer, "USDT")[1] == locked


@pytest.mark.parametrize(
    ("quote", "status", "quantity"), [("100100", "FILLED", "2.00199"), ("160000", "EXPIRED", "3")]
)
async def test_a_quote_quantity_buys_whole_steps_within_it(buyer, quote, status, quantity):
    result = await buyer.place(quantity=None, price=None, quoteOrderQty=quote)

    assert (result["status"], Decimal(result["executedQty"])) == (status, Decimal(quantity))
    assert Decimal(result["cummulativeQuoteQty"]) <= Decimal(quote)


@pytest.mark.parametrize(
    ("params", "words"),
    [
        (order(quantity="6"), "insufficient balance"),
        (order("SELL", price=None), "insufficient balance"),
        (order(price="50000", type="LIMIT_MAKER", timeInForce=None), "immediately match"),
        (stop("BUY", "STOP_LOSS", "49000"), "trigger immediately"),
        (order(price="40000.001"), "PRICE_FILTER"),
        (order(price="9999"), "PERCENT_PRICE_BY_SIDE"),
        (order(quantity="0.001001"), "LOT_SIZE"),
        (order(quantity="101", price=None), "MARKET_LOT_SIZE"),
        (order(quantity="0.0001"), "NOTIONAL"),
        (stop("BUY", "STOP_LOSS", trailingDelta=5), "TRAILING_DELTA"),
    ],
)
async def test_a_rejected_order_changes_nothing(buyer, params, words):
    answer = await buyer.signed("POST order", **params)

    assert words in answer.body["msg"]
    assert answer.code == (-1013 if words.isupper() else -2010)
    assert len(buyer.sandbox.orders) == 3
    assert holding(buyer, "USDT") == (200_000, 0)


async def test_open_orders_are_capped_and_a_halted_symbol_takes_none(start):
    raw = await start(limits=Limits(open_orders=1))
    raw.sandbox.add_symbol("OLDUSDT", price=50000, status="HALT")
    await raw.place()

    assert "MAX_NUM_ORDERS" in (await raw.signed("POST order", **order())).body["msg"]
    assert "closed" in (await raw.signed("POST order", **order(symbol="OLDUSDT"))).body["msg"]


async def test_a_client_id_is_unique_only_among_open_orders(raw, sandbox):
    await raw.place(price="50000", newClientOrderId="a")
    assert (
        "Duplicate" in (await raw.signed("POST order", **order(newClientOrderId="a"))).body["msg"]
    )

    sandbox.set_price("BTCUSDT", 49999)
    await raw.place(newClientOrderId="a")

    assert (await raw.ok("GET order", **BTC, origClientOrderId="a"))["orderId"] == 2


async def test_a_cancelled_order_answers_to_its_new_id_only(raw, sandbox):
    await raw.place(newClientOrderId="old")

    result = await raw.ok("DELETE order", **BTC, origClientOrderId="old", newClientOrderId="new")

    assert (result["origClientOrderId"], result["clientOrderId"]) == ("old", "new")
    assert (await raw.signed("GET order", **BTC, origClientOrderId="old")).code == -2013
    assert (await raw.ok("GET order", **BTC, origClientOrderId="new"))["status"] == "CANCELED"
    assert sandbox.orders[0].client_order_id == "old"
    assert holding(raw, "USDT")[1] == 0


async def test_nobody_sees_or_cancels_the_orders_of_another(seller, buyer):
    assert (await buyer.signed("GET order", **BTC, orderId=1)).code == -2013
    assert (await buyer.signed("DELETE order", **BTC, orderId=1)).code == -2011
    assert (await buyer.signed("DELETE openOrders", **BTC)).code == -2011
    assert len(await seller.ok("DELETE openOrders", **BTC)) == 3


@pytest.mark.parametrize(
    ("side", "kind", "trigger", "target"),
    [
        ("SELL", "STOP_LOSS", 48000, 45000),
        ("BUY", "STOP_LOSS", 52000, 55000),
        ("SELL", "TAKE_PROFIT", 52000, 55000),
        ("BUY", "TAKE_PROFIT", 48000, 45000),
    ],
)
async def test_a_stop_trades_where_the_price_passes_it(raw, sandbox, side, kind, trigger, target):
    await raw.ok("POST order", **stop(side, kind, trigger))
    sandbox.set_price("BTCUSDT", (50000 + trigger) // 2)
    assert not sandbox.fills

    sandbox.set_price("BTCUSDT", target)

    [fill] = sandbox.fills
    assert abs(fill.price - trigger) == Decimal("0.01")
    assert Decimal((await raw.public("ticker/price", **BTC)).body["price"]) == target


async def test_a_trailing_stop_follows_the_peak(raw, sandbox):
    await raw.ok("POST order", **stop("SELL", "TAKE_PROFIT", 51000, trailingDelta=100))
    for price in (49000, 51000, 60000, 59500):
        sandbox.set_price("BTCUSDT", price)
    assert not sandbox.fills

    sandbox.set_price("BTCUSDT", 55000)

    assert [fill.price for fill in sandbox.fills] == [Decimal("59399.99")]


async def test_a_stop_that_buys_above_its_lock_never_overdraws(raw, sandbox):
    poor = raw.acting_for(sandbox.add_account({"USDT": 5 * 51000}))
    await poor.ok("POST order", **stop("BUY", "STOP_LOSS", 51000, quantity="5"))

    sandbox.set_price("BTCUSDT", 52000)

    assert statuses(poor) == ["EXPIRED"]
    assert 0 <= holding(poor, "USDT")[0] < 1
    assert holding(poor, "USDT")[1] == 0


@pytest.mark.parametrize(
    ("mode", "target", "price", "status", "results"),
    [
        ("STOP_ON_FAILURE", 1, "41000", 200, ("SUCCESS", "SUCCESS")),
        ("STOP_ON_FAILURE", 9, "41000", 400, ("FAILURE", "NOT_ATTEMPTED")),
        ("STOP_ON_FAILURE", 1, "51000", 409, ("SUCCESS", "FAILURE")),
        ("ALLOW_FAILURE", 9, "41000", 409, ("FAILURE", "SUCCESS")),
        ("ALLOW_FAILURE", 9, "51000", 400, ("FAILURE", "FAILURE")),
    ],
)
async def test_cancel_replace_reports_each_half(raw, mode, target, price, status, results):
    await raw.place()
    new = order(price=price, type="LIMIT_MAKER", timeInForce=None)

    answer = await raw.signed(
        "POST order/cancelReplace", **new, cancelReplaceMode=mode, cancelOrderId=target
    )

    data = answer.body.get("data", answer.body)
    assert (answer.status, (data["cancelResult"], data["newOrderResult"])) == (status, results)
    old = "CANCELED" if results[0] == "SUCCESS" else "NEW"
    assert statuses(raw) == [old] + ["NEW"] * (results[1] == "SUCCESS")


async def test_an_amended_order_keeps_its_place_and_frees_funds(seller, buyer):
    amend = "PUT order/amend/keepPriority"
    assert (await seller.signed(amend, **BTC, orderId=2, newQty="2")).code == -2038

    await seller.ok(amend, **BTC, orderId=2, newQty="0.4", newClientOrderId="less")
    assert holding(seller, "BTC")[1] == Decimal("2.4")
    await buyer.place("BUY", "0.4", "50000")

    assert statuses(seller)[:3] == ["NEW", "FILLED", "NEW"]
    [record] = await seller.ok("GET order/amendments", **BTC, orderId=2)
    assert (record["newClientOrderId"], record["newQty"]) == ("less", "0.40000000")


@pytest.mark.parametrize(
    ("mode", "maker", "taker"),
    [
        ("NONE", "FILLED", "FILLED"),
        ("EXPIRE_TAKER", "NEW", "EXPIRED_IN_MATCH"),
        ("EXPIRE_MAKER", "EXPIRED_IN_MATCH", "NEW"),
        ("EXPIRE_BOTH", "EXPIRED_IN_MATCH", "EXPIRED_IN_MATCH"),
    ],
)
async def test_self_trade_prevention(raw, mode, maker, taker):
    await raw.place("BUY", price="50000")
    await raw.place("SELL", price="50000", selfTradePreventionMode=mode)

    assert statuses(raw) == [maker, taker]
    assert len(await raw.ok("GET myPreventedMatches", **BTC, orderId=1)) == (mode != "NONE")


OCO = {
    **BTC,
    "side": "SELL",
    "quantity": "0.1",
    "aboveType": "LIMIT_MAKER",
    "abovePrice": "51000",
    "belowType": "STOP_LOSS",
    "belowStopPrice": "49000",
    "listClientOrderId": "pair",
}
OLD_OCO = {name: OCO[name] for name in ("symbol", "side", "quantity", "listClientOrderId")}
OLD_OCO |= {"price": "51000", "stopPrice": "49000"}
OPOCO = {
    **BTC,
    "workingType": "LIMIT",
    "workingSide": "BUY",
    "workingPrice": "49500",
    "workingQuantity": "0.1",
    "workingTimeInForce": "GTC",
    "pendingSide": "SELL",
    "pendingAboveType": "LIMIT_MAKER",
    "pendingAbovePrice": "51000",
    "pendingBelowType": "STOP_LOSS",
    "pendingBelowStopPrice": "49000",
}


@pytest.mark.parametrize(("route", "params"), [("orderList/oco", OCO), ("order/oco", OLD_OCO)])
@pytest.mark.parametrize(
    ("price", "expected"), [(52000, ["EXPIRED", "FILLED"]), (48000, ["FILLED", "EXPIRED"])]
)
async def test_one_leg_of_an_oco_ends_the_other(raw, sandbox, route, params, price, expected):
    await raw.ok(f"POST {route}", **params)
    assert holding(raw, "BTC")[1] == Decimal("0.1")

    sandbox.set_price("BTCUSDT", price)

    assert statuses(raw) == expected
    assert holding(raw, "BTC") == (Decimal("999.9"), 0)
    assert (await raw.ok("GET orderList", origClientOrderId="pair"))[
        "listOrderStatus"
    ] == "ALL_DONE"


@pytest.mark.parametrize(
    ("route", "params"), [("order", {"orderId": 2}), ("orderList", {"listClientOrderId": "pair"})]
)
async def test_cancelling_a_list_or_one_leg_cancels_it_all(raw, route, params):
    await raw.ok("POST orderList/oco", **OCO)

    result = await raw.ok(f"DELETE {route}", **BTC, **params)

    assert [report["status"] for report in result["orderReports"]] == ["CANCELED"] * 2
    assert await raw.ok("GET openOrderList") == []
    assert holding(raw, "BTC")[1] == 0


@pytest.mark.parametrize(
    ("change", "code"),
    [({"side": "BUY"}, -1196), ({"abovePrice": "49500"}, -2010), ({"quantity": "2000"}, -1013)],
)
async def test_a_bad_oco_places_neither_leg(raw, sandbox, change, code):
    assert (await raw.signed("POST orderList/oco", **OCO | change)).code == code
    assert not sandbox.orders


@pytest.mark.parametrize(
    ("route", "params", "sold"),
    [("otoco", OPOCO | {"pendingQuantity": "0.1"}, "0.1"), ("opoco", OPOCO, "0.0999")],
)
async def test_pending_orders_start_when_the_working_one_fills(raw, sandbox, route, params, sold):
    await raw.ok(f"POST orderList/{route}", **params)
    sandbox.set_price("BTCUSDT", 52000)
    assert statuses(raw) == ["NEW", "PENDING_NEW", "PENDING_NEW"]

    sandbox.set_price("BTCUSDT", 48000)

    assert statuses(raw) == ["FILLED", "FILLED", "EXPIRED"]
    assert (sandbox.fills[1].quantity, sandbox.fills[1].price) == (
        Decimal(sold),
        Decimal("48999.99"),
    )


async def test_the_house_never_runs_dry(sandbox):
    assert [sandbox.trade("BTCUSDT", "BUY", 3) for _ in range(30)] == [3] * 30


async def test_a_seed_fixes_the_market(start):
    books = []
    for seed in (1, 1, 2):
        sandbox = (await start(seed=seed)).sandbox
        for _ in range(5):
            sandbox.step()
        books.append(sandbox.book("ETHBTC"))

    assert books[0] == books[1] != books[2]


async def test_the_callers_decimal_context_changes_nothing(start):
    async def run():
        raw = await start()
        raw.sandbox.step("BTCUSDT")
        await raw.place(quantity="1.23457", price=None)
        raw.sandbox.set_price("BTCUSDT", "49876.54")
        return (await raw.ok("GET account"))["balances"], raw.sandbox.book("BTCUSDT")

    with decimal.localcontext(prec=4, traps=[decimal.Inexact]):
        cramped = await run()

    assert cramped == await run()


async def test_cancel_replace_meets_the_count_filters_before_it_cancels(start):
    raw = await start(limits=Limits(open_orders=1))
    await raw.place()

    answer = await raw.signed(
        "POST order/cancelReplace", **order(), cancelReplaceMode="ALLOW_FAILURE", cancelOrderId=1
    )

    assert (answer.body["msg"], statuses(raw)) == ("Filter failure: MAX_NUM_ORDERS", ["NEW"])


@pytest.mark.parametrize(
    ("rest", "pending", "held"),
    [("0.00008", "NEW", ("0.00000988", "0.00011")), ("0.00006", "EXPIRED", ("0.0000999", "0"))],
)
async def test_an_opo_locks_what_it_buys_and_then_meets_the_filters(raw, rest, pending, held):
    buyer = raw.acting_for(raw.sandbox.add_account({"USDT": 100}))
    working = {"Type": "LIMIT_MAKER", "Side": "BUY", "Price": 50_000}
    working["Quantity"] = Decimal("0.00004") + Decimal(rest)
    legs = {f"working{name}": value for name, value in working.items()}
    legs.update(pendingType="LIMIT_MAKER", pendingSide="SELL", pendingPrice=50_100)
    await buyer.ok("POST orderList/opo", **BTC, **legs)

    raw.sandbox.trade("BTCUSDT", "SELL", "0.00004")
    assert holding(buyer, "BTC") == (0, Decimal("0.00003996"))
    raw.sandbox.trade("BTCUSDT", "SELL", rest)

    assert statuses(raw) == ["FILLED", pending]
    assert holding(buyer, "BTC") == tuple(map(Decimal, held))


async def test_a_stop_with_no_price_is_valued_at_the_reference_price(raw):
    stop = order("SELL", price=None, type="STOP_LOSS", stopPrice="40000")

    assert (await raw.signed("POST order", **stop | {"quantity": "0.0001"})).status == 200
    assert (await raw.signed("POST order", **stop | {"quantity": "0.00009"})).code == -1013


async def test_a_list_is_announced_as_done_after_the_fill_that_ends_it(raw, sandbox):
    prices = {"price": "50100", "stopPrice": "49000"}
    await raw.ok("POST order/oco", symbol="BTCUSDT", side="SELL", quantity="0.01", **prices)
    socket = await raw.socket()
    await socket.call("userDataStream.subscribe.signature", signed=True)

    sandbox.set_price("BTCUSDT", 50_100)

    events = [event for event in await socket.events() if "s" in event]
    assert [event.get("X") or event["l"] for event in events] == ["EXPIRED", "FILLED", "ALL_DONE"]
