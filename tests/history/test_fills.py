"""``history.fills``: one kind of row, on all of a product's symbols."""

from decimal import Decimal
from operator import attrgetter

import pytest

from binance_async import ApiError, ConfigError
from binance_async.spot import AccountFill
from tests.options.test_live import BID

DAY = 86_400
MARKETS = {
    "spot": ("ETHUSDT", "BTCUSDT", "0.01"),
    "margin": ("ETHUSDT", "BTCUSDT", "0.01"),
    "usdm": ("ETHUSDT", "BTCUSDT", "0.02"),
    "coinm": ("ETHUSD_PERP", "BTCUSD_PERP", "3"),
    "portfolio.um": ("ETHUSDT", "BTCUSDT", "0.02"),
    "portfolio.cm": ("ETHUSD_PERP", "BTCUSD_PERP", "3"),
    "portfolio.margin": ("ETHUSDT", "BTCUSDT", "0.01"),
}


@pytest.fixture(params=MARKETS)
async def desk(request, client):
    if request.param.endswith("margin"):
        await client.wallet.transfer(type="MAIN_MARGIN", asset="USDT", amount=5000)
    return attrgetter(request.param)(client), *MARKETS[request.param]


async def buy(product, symbol, quantity, **more):
    return await product.place_order(
        symbol=symbol, side="BUY", type="MARKET", quantity=quantity, **more
    )


def asked(sandbox):
    return [request for request in sandbox.requests if "Trades" in request.name]


async def test_fills_of_all_symbols_come_oldest_first(sandbox, desk):
    product, first, second, quantity = desk
    placed, times = [], []
    for symbol in (first, second, second, first):
        times.append(sandbox.now())
        placed.append((symbol, (await buy(product, symbol, quantity)).order_id))
        sandbox.advance(3 * DAY)

    async def read(**arguments):
        return [(f.symbol, f.order_id) async for f in product.history.fills(**arguments)]

    assert await read() == placed
    assert await read(start=times[1] - 1000, end=times[3] - 1000) == placed[1:3]
    assert await read(symbols=[first.lower(), first]) == placed[::3]
    assert await read(symbols=second) == placed[1:3]
    assert await read(symbols=[]) == []


async def test_a_past_fill_equals_the_live_one(sandbox, desk):
    product, _, symbol, quantity = desk
    async with product.live_account() as account:
        await buy(product, symbol, quantity)
        live = await anext(account.fills())
    sandbox.advance(1)
    (past,) = [fill async for fill in product.history.fills()]
    assert (type(past), past) == (AccountFill, live)
    assert past.to_dict()["quantity"] == Decimal(quantity)


async def test_options_have_the_same_fills(sandbox, client):
    async with client.options.live_account() as account:
        await client.options.place_order(**BID | {"price": 6000})
        live = await anext(account.fills())
    sandbox.advance(1)
    assert [fill async for fill in client.options.history.fills()] == [live]


async def test_a_spot_symbol_that_was_never_traded_costs_one_request(sandbox, client):
    sandbox.advance(4 * DAY)
    start = sandbox.now() - 3 * DAY * 1000
    assert [fill async for fill in client.spot.history.fills(start=start)] == []
    assert len(asked(sandbox)) == len((await client.spot.exchange_info()).symbols)


async def test_futures_ask_only_about_what_was_traded(sandbox, client):
    await buy(client.usdm, "BTCUSDT", "0.01")
    await client.usdm.place_order(symbol="BTCUSDT", side="SELL", type="MARKET", quantity="0.01")
    sandbox.advance(1)
    fills = client.usdm.history.fills(start=sandbox.now() - 60_000)
    assert [fill.side async for fill in fills] == ["BUY", "SELL"]
    assert len(asked(sandbox)) == 1


async def test_a_futures_fill_that_left_no_income_is_found(sandbox, client):
    await buy(client.usdm, "BTCUSDT", "0.01")
    sandbox.advance(1)
    sandbox.faults.junk_next(200, [], on="/fapi/v1/income")
    assert [fill.symbol async for fill in client.usdm.history.fills()] == ["BTCUSDT"]


async def test_margin_has_isolated_fills_too(sandbox, client):
    await client.wallet.transfer(type="MAIN_MARGIN", asset="USDT", amount=5000)
    await client.wallet.transfer(
        type="MARGIN_ISOLATEDMARGIN", asset="USDT", amount=2000, to_symbol="BTCUSDT"
    )
    await buy(client.margin, "BTCUSDT", "0.01", is_isolated=True)
    sandbox.advance(1)
    await buy(client.margin, "BTCUSDT", "0.02")
    sandbox.advance(1)
    for is_isolated, wanted in {None: [1, 2], True: [1], False: [2]}.items():
        for symbols in (None, ["BTCUSDT"]):
            fills = client.margin.history.fills(is_isolated=is_isolated, symbols=symbols)
            assert [fill.quantity * 100 async for fill in fills] == wanted


async def test_a_symbol_that_cannot_be_read_is_named(client):
    with pytest.raises(ApiError) as caught:
        await anext(client.spot.history.fills(symbols=["NOSUCH"]))
    assert "NOSUCH" in caught.value.__notes__[-1]


@pytest.mark.parametrize("bad", [{"symbols": [""]}, {"symbols": [1]}, {"start": 2, "end": 1}])
async def test_bad_arguments_raise_at_the_call(client, bad):
    with pytest.raises(ConfigError):
        client.spot.history.fills(**bad)


async def test_the_allocations_of_routed_orders_are_among_the_fills(sandbox, client):
    before = sandbox.now()
    sandbox.advance(10)
    order = await buy(client.spot, "BTCUSDT", "0.01")
    sandbox.advance(10)
    row = {"symbol": "BTCUSDT", "allocationType": "SOR", "orderId": 77, "isBuyer": False}
    row |= {"price": "50000", "qty": "0.1", "quoteQty": "5000", "isMaker": False}
    row |= {"commission": "5", "commissionAsset": "USDT"}
    times = before + 1000, before + 15_000
    rows = [row | {"allocationId": number, "time": time} for number, time in enumerate(times)]
    routes = {"sors": [{"baseAsset": "BTC", "symbols": ["BTCUSDT"]}]}
    sandbox.faults.edit_next_reply(lambda info: info | routes, on="exchangeInfo", count=9)
    sandbox.faults.edit_next_reply(lambda _: rows, on="myAllocations")

    fills = [fill async for fill in client.spot.history.fills(symbols=["BTCUSDT", "ETHUSDT"])]

    assert [(fill.order_id, fill.allocation_id) for fill in fills] == [
        (77, 0),
        (order.order_id, None),
        (77, 1),
    ]
    assert (fills[0].trade_id, fills[0].side, fills[0].quote_quantity) == (-1, "SELL", 5000)
    assert [r.params["symbol"] for r in sandbox.requests if "Allocations" in r.name] == ["BTCUSDT"]
