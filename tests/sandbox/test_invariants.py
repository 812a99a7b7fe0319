"""Whatever is traded, assets are conserved, locks match open orders and the book never crosses."""

import asyncio
from collections import Counter
from decimal import Decimal

import aiohttp
from hypothesis import given, settings
from hypothesis import strategies as st

from binance_async.sandbox import Limits, Sandbox
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop
from tests.sandbox.raw import Raw

# ETHBTC, because its tick times its step needs rounding to eight places.
FUNDS = {"ETH": Decimal(12), "BTC": Decimal("0.7")}

prices = st.integers(5994, 6006).map(lambda ticks: f"0.0{ticks}")
sizes = st.sampled_from(["0.0173", "0.3331", "1", "2.7777", "5.0001", "11.5"])
sides = st.sampled_from(["BUY", "SELL"])
ids = st.integers(1, 12)


def params(**fields):
    return st.fixed_dictionaries(
        {name: st.just(v) if isinstance(v, str) else v for name, v in fields.items()}
    )


def request(route, **fields):
    return st.tuples(st.just(route), params(**fields))


basic = {"side": sides, "quantity": sizes}
limit = {
    **basic,
    "price": prices,
    "timeInForce": st.sampled_from(["GTC", "GTC", "GTC", "IOC", "FOK"]),
    "selfTradePreventionMode": st.sampled_from(["NONE", "EXPIRE_MAKER", "EXPIRE_BOTH"]),
}
bracket = {
    "workingType": "LIMIT",
    "workingSide": "BUY",
    "workingPrice": prices,
    "workingQuantity": sizes,
    "workingTimeInForce": "GTC",
    "pendingSide": "SELL",
    "pendingAboveType": "LIMIT_MAKER",
    "pendingAbovePrice": "0.06003",
    "pendingBelowType": "STOP_LOSS",
    "pendingBelowStopPrice": "0.05997",
}
actions = st.one_of(
    request("POST order", type="LIMIT", **limit),
    request("POST order", type="LIMIT", **basic, price=prices, timeInForce="GTC"),
    request("POST order", type="MARKET", **basic),
    request("POST order", type="MARKET", side=sides, quoteOrderQty="0.123"),
    request("POST order", type="STOP_LOSS", stopPrice=prices, **basic),
    request("POST order", type="TAKE_PROFIT_LIMIT", stopPrice=prices, **limit),
    request("POST order", type="STOP_LOSS", trailingDelta="10", **basic),
    request("POST order/oco", price=prices, stopPrice=prices, **basic),
    request("POST orderList/otoco", pendingQuantity=sizes, **bracket),
    request("POST orderList/opoco", **bracket),
    request(
        "POST order/cancelReplace",
        type="LIMIT",
        cancelReplaceMode="ALLOW_FAILURE",
        cancelOrderId=ids,
        **limit,
    ),
    request("PUT order/amend/keepPriority", orderId=ids, newQty=sizes),
    request("DELETE order", orderId=ids),
    request("set_price", price=prices),
    request("trade", **basic),
)


def check(sandbox, accounts):
    book = sandbox.book("ETHBTC")
    assert not (book.bids and book.asks) or book.bids[0][0] < book.asks[0][0]

    # What an account holds is what it began with, plus its fills, less its commissions.
    for account in accounts:
        expected = Counter(FUNDS)
        for fill in sandbox.fills:
            if fill.account is account:
                sign = 1 if fill.side == "BUY" else -1
                expected["ETH"] += sign * fill.quantity
                expected["BTC"] -= sign * fill.quote_quantity
                expected[fill.commission_asset] -= fill.commission
        for asset in FUNDS:
            balance = account.balances[asset]
            assert min(balance.free, balance.locked) >= 0
            assert balance.free + balance.locked == expected[asset]

    resting = {"BUY": Counter(), "SELL": Counter()}
    for order in sandbox.orders:
        filled = sum(fill.quantity for fill in sandbox.fills if fill.order is order)
        assert filled == order.executed_quantity <= order.quantity
        if order.is_open and order.working_time:
            resting[order.side][order.price] += order.quantity - filled
    return resting, book


async def play(liquidity, outsiders, script):
    async with (
        Sandbox(liquidity=liquidity, limits=Limits.unlimited()) as sandbox,
        aiohttp.ClientSession() as http,
    ):
        accounts = [sandbox.add_account(FUNDS) for _ in range(3)]
        traders = [Raw(sandbox, http, account) for account in accounts]
        for who, (route, fields) in script:
            if " " in route:
                assert (await traders[who].signed(route, symbol="ETHBTC", **fields)).status < 500
            elif outsiders:
                getattr(sandbox, route)("ETHBTC", **fields)
            resting, book = check(sandbox, accounts)
            if not liquidity:
                assert (dict(book.bids), dict(book.asks)) == (resting["BUY"], resting["SELL"])

        for trader in traders:
            await trader.signed("DELETE openOrders", symbol="ETHBTC")
            assert await trader.ok("GET openOrderList") == []
        assert not any(account.balances[asset].locked for account in accounts for asset in FUNDS)
        if not (liquidity or outsiders):
            for asset, amount in FUNDS.items():
                fees = sum(f.commission for f in sandbox.fills if f.commission_asset == asset)
                assert sum(each.balances[asset].free for each in accounts) + fees == 3 * amount


@settings(max_examples=40)
@given(
    world=st.sampled_from([(False, False), (False, True), (True, True)]),
    script=st.lists(st.tuples(st.integers(0, 2), actions), min_size=20, max_size=40),
)
def test_assets_are_conserved_and_the_book_never_crosses(world, script):
    with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
        runner.run(play(*world, script))
