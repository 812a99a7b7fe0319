"""Symbol rules: rounding, checking and the cache."""

import asyncio
import decimal
import inspect
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer
from hypothesis import given, settings
from hypothesis import strategies as st

from binance_async import (
    ApiError,
    Client,
    ConfigError,
    FilterViolation,
    OrderRejected,
    SymbolRules,
    Unavailable,
    Venue,
)
from binance_async.margin.product import Margin
from binance_async.spot.product import Spot
from binance_async.usdm.product import Usdm
from tests.support import shared


def make(futures=False, **filters):
    entries = [{"filterType": name, **fields} for name, fields in filters.items()]
    return SymbolRules({"symbol": "ABCUSDT", "filters": entries}, futures=futures)


def lot(step, low="0", high="0"):
    return {"stepSize": str(step), "minQty": str(low), "maxQty": str(high)}


def prices(tick, low="0", high="0"):
    return {"tickSize": str(tick), "minPrice": str(low), "maxPrice": str(high)}


def violation(rules, **order):
    try:
        assert rules.check(**order) is None
    except FilterViolation as error:
        return error
    return None


SPOT = make(
    NEW_KIND={"limit": "?"},
    PRICE_FILTER=prices("0.01000000", "0.01000000", "1000.00000000"),
    LOT_SIZE=lot("0.00100000", "0.00100000", "900.00000000"),
    MARKET_LOT_SIZE=lot("0.00000000", "0.00000000", "50.00050000"),
    NOTIONAL={
        "minNotional": "5.00000000",
        "applyMinToMarket": True,
        "maxNotional": "9000.00000000",
        "applyMaxToMarket": False,
    },
    PERCENT_PRICE_BY_SIDE={
        "bidMultiplierDown": "0.2",
        "bidMultiplierUp": "1.2",
        "askMultiplierDown": "0.8",
        "askMultiplierUp": "5",
    },
    ICEBERG_PARTS={"limit": 3},
    TRAILING_DELTA={
        "minTrailingAboveDelta": 10,
        "maxTrailingAboveDelta": 2000,
        "minTrailingBelowDelta": 20,
        "maxTrailingBelowDelta": 1000,
    },
    MAX_NUM_ORDERS={"maxNumOrders": 0},
)
FUTURES = make(
    futures=True,
    PRICE_FILTER=prices("0.10", "0.25", "1000"),
    LOT_SIZE=lot("0.001", "0.001", "1000"),
    MIN_NOTIONAL={"notional": "100"},
    PERCENT_PRICE={"multiplierUp": "1.05", "multiplierDown": "0.95"},
)


@pytest.mark.parametrize(
    ("value", "step", "expected"),
    [
        (0.08, "0.00001000", "0.08"),
        (2.6, "1.00000000", "2"),
        ("1.23456789123", "0.00000000", "1.23456789123"),
        (0.29, "0.01", "0.29"),
        ("1.74", "0.25", "1.5"),
        (Decimal("5E+4"), "10", "50000"),
        ("0.0004", "0.001", "0"),
        ("0." + "9" * 90, "0.001", "0.999"),
    ],
)
def test_amounts_round_down_exactly(value, step, expected):
    rules = make(LOT_SIZE=lot(step), PRICE_FILTER=prices(step))

    assert str(rules.round_quantity(value)) == str(rules.round_price(value)) == expected


@given(
    st.decimals(0, 1000, places=4),
    st.sampled_from(["0.001", "0.002", "0.25", "3"]),
    st.sampled_from([name for name in dir(decimal) if name[:6] == "ROUND_" and "05" not in name]),
)
def test_each_rounding_mode_agrees_with_decimals_own(value, step, rounding):
    expected = (value / Decimal(step)).quantize(1, rounding) * Decimal(step)

    assert make(PRICE_FILTER=prices(step)).round_price(value, rounding=rounding) == expected


@pytest.mark.parametrize(
    ("rounding", "expected"), [("EVEN", (2, 2)), ("UP", (2, 3)), ("DOWN", (1, 2))]
)
def test_halves_go_the_way_of_the_mode(rounding, expected):
    rules, mode = make(LOT_SIZE=lot(1)), f"ROUND_HALF_{rounding}"

    assert tuple(rules.round_quantity(x, rounding=mode) for x in (1.5, 2.5)) == expected


def test_futures_steps_count_from_the_minimum():
    assert FUTURES.round_price("100") == Decimal("99.95")
    assert FUTURES.round_price("100", rounding=decimal.ROUND_UP) == Decimal("100.05")
    assert FUTURES.round_price("0.01") == 0


def test_a_market_quantity_lies_on_both_steps():
    rules = make(LOT_SIZE=lot("0.4"), MARKET_LOT_SIZE=lot("0.6"))

    assert rules.round_quantity("2.3") == 2
    assert rules.round_quantity("2.3", market=True) == Decimal("1.2")
    assert SPOT.round_quantity("1.2345", market=True) == Decimal("1.234")


def test_the_callers_decimal_context_changes_nothing():
    def results():
        rules = SymbolRules(SPOT.raw)
        error = violation(rules, side="BUY", price="123.45", quantity="0.00123456")
        band = violation(rules, side="BUY", price="999.99", reference_price="123.4567")
        rounded = rules.round_price("987.65432"), FUTURES.round_quantity(123.45678, market=True)
        return repr(rounded), str(error), str(band)

    expected = results()
    with decimal.localcontext(prec=4, rounding=decimal.ROUND_UP, traps=[decimal.Inexact]):
        assert results() == expected


def test_a_rounding_mode_cannot_be_mistaken_for_the_market_flag():
    with pytest.raises(TypeError, match="positional"):
        SPOT.round_quantity("1.2345", decimal.ROUND_UP)


def test_filters_are_found_by_type_and_unknown_ones_are_kept():
    assert next(iter(SPOT.filters)) == "NEW_KIND"
    assert SPOT.filters["NEW_KIND"]["limit"] == "?"
    assert repr(SPOT) == "SymbolRules('ABCUSDT', tick_size=0.01, step_size=0.001, min_notional=5)"
    assert make().check(side="BUY", type="LIMIT", price="0.123", quantity=7) is None


MARKET = {"type": "MARKET", "price": None}
NEAR_100 = {"reference_price": 100}
SMALL = {**MARKET, "quantity": "0.5", **NEAR_100}


@pytest.mark.parametrize(
    ("rules", "changes", "expected"),
    [
        (SPOT, {}, None),
        (SPOT, {"price": "100.006"}, "PRICE_FILTER price 100.01"),
        (SPOT, {"price": 0}, "PRICE_FILTER price 0.01"),
        (SPOT, {"price": 2000}, "PRICE_FILTER price 1000"),
        (SPOT, {"price": "5.001", "quantity": "0.9999"}, "PRICE_FILTER price 5.01"),
        (SPOT, {"price": 2000, **NEAR_100}, "PRICE_FILTER price 120"),
        (SPOT, {"price": 121, **NEAR_100}, "PERCENT_PRICE_BY_SIDE price 120"),
        (SPOT, {"price": 121, "side": "SELL", **NEAR_100}, None),
        (SPOT, {"price": 79, "side": "SELL", **NEAR_100}, "PERCENT_PRICE_BY_SIDE price 80"),
        (SPOT, {"stop_price": "99.999"}, "PRICE_FILTER stop_price 100"),
        (SPOT, {"quantity": "0.0001"}, "LOT_SIZE quantity 0.05"),
        (SPOT, {"quantity": "0.05"}, None),
        (SPOT, {"price": 3, "quantity": 1}, "NOTIONAL quantity 1.667"),
        (SPOT, {"quantity": 91}, "NOTIONAL quantity 90"),
        (SPOT, {"price": "0.01", "quantity": 1000}, "LOT_SIZE quantity 900"),
        (SPOT, {**MARKET, "quantity": 60}, "MARKET_LOT_SIZE quantity 50"),
        (SPOT, {**MARKET, "quantity": "0.001"}, None),
        (SPOT, {**MARKET, "quantity": "0.001", **NEAR_100}, "NOTIONAL quantity 0.05"),
        (SPOT, {**MARKET, "quantity": 50, "reference_price": 1000}, None),
        (SPOT, {**MARKET, "quantity": None, "quote_order_qty": 4}, "NOTIONAL quote_order_qty 5"),
        (
            SPOT,
            {**MARKET, "quantity": None, "quote_order_qty": 100 / 3},
            "quoteAssetPrecision quote_order_qty 33.33333333",
        ),
        (SPOT, {**MARKET, "reference_price": "0.001"}, "NOTIONAL quantity None"),
        (SPOT, {"iceberg_qty": "0.5"}, "ICEBERG_PARTS iceberg_qty 0.667"),
        (SPOT, {"type": "STOP_LOSS_LIMIT", "trailing_delta": 15}, None),
        (
            SPOT,
            {"type": "TAKE_PROFIT_LIMIT", "trailing_delta": 15},
            "TRAILING_DELTA trailing_delta 20",
        ),
        (FUTURES, {}, "PRICE_FILTER price 99.95"),
        (FUTURES, {"price": "50.05", **NEAR_100}, None),
        (FUTURES, {"price": "110.05", **NEAR_100}, "PERCENT_PRICE price 104.95"),
        (FUTURES, {"price": "50.05", "side": "SELL", **NEAR_100}, "PERCENT_PRICE price 95.05"),
        (FUTURES, SMALL, "MIN_NOTIONAL quantity 1"),
        (FUTURES, {**SMALL, "reduce_only": True}, None),
        (FUTURES, {**SMALL, "side": "BUY", "position_side": "SHORT"}, None),
        (FUTURES, {**SMALL, "side": "SELL", "position_side": "LONG"}, None),
        (FUTURES, {**SMALL, "side": "BUY", "position_side": "LONG"}, "MIN_NOTIONAL quantity 1"),
        (FUTURES, {**MARKET, "trigger_price": "7.01"}, "PRICE_FILTER trigger_price 7.05"),
    ],
)
def test_check_names_the_filter_and_the_nearest_value(rules, changes, expected):
    order = {"side": "BUY", "type": "LIMIT", "price": 100, "quantity": 2} | changes

    error = violation(rules, **order)

    assert (error and f"{error.filter} {error.parameter} {error.nearest}") == expected
    if error:
        assert error.filter in str(error)
        assert (f"passes is {error.nearest}." if error.nearest else "No quantity") in str(error)
        assert vars(pickle.loads(pickle.dumps(error))) == vars(error)


tenths = st.integers(0, 60).map(lambda n: Decimal(n) / 10)
steps = st.integers(1, 9).map(lambda n: Decimal(n) / 10)


@settings(max_examples=250)
@given(
    st.booleans(),
    st.lists(st.tuples(steps, tenths, tenths.map(lambda x: x * 3)), min_size=2, max_size=2),
    tenths,
    st.sampled_from(["0.7", "3"]),
    st.decimals("0.01", 20, places=2),
)
def test_the_nearest_quantity_is_what_trying_every_value_finds(futures, lots, least, price, size):
    notional = {"notional": str(least), "minNotional": str(least), "applyToMarket": True}
    rules = make(
        futures, LOT_SIZE=lot(*lots[0]), MARKET_LOT_SIZE=lot(*lots[1]), MIN_NOTIONAL=notional
    )

    def passes(quantity):
        return quantity * Decimal(price) >= least and all(
            low <= quantity <= (high or quantity) and not (quantity - low * futures) % step
            for step, low, high in lots
        )

    error = violation(rules, side="BUY", type="MARKET", quantity=size, reference_price=price)

    assert (error is None) == passes(size)
    if error:
        passing = filter(passes, (Decimal(n) / 10 for n in range(1, 400)))
        assert error.nearest == min(passing, key=lambda x: abs(x - size), default=None)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: SPOT.round_price(float("nan")), "finite"),
        (lambda: SPOT.round_quantity(-1), "negative"),
        (lambda: SPOT.round_price(1, rounding="nearest"), "ROUND_HALF_EVEN"),
        (lambda: SPOT.check(qty=1), "'qty'"),
        (lambda: SPOT.check(side="LONG"), "side"),
        (lambda: SPOT.check(symbol="BTCUSDT"), "rules of ABCUSDT"),
        (lambda: SPOT.check(reference_price=0), "above 0"),
        (lambda: make().check(quantity=0), "above 0"),
    ],
)
def test_bad_input_is_named(call, complaint):
    with pytest.raises(ConfigError, match=complaint):
        call()


@pytest.mark.parametrize(
    "method", [Spot.test_order, Margin.place_order, Usdm.test_order, Usdm.place_algo_order]
)
def test_check_takes_every_keyword_of_an_order(method):
    keywords = list(inspect.signature(method).parameters)[1:]

    assert SPOT.check(**dict.fromkeys(keywords)) is None


def test_the_published_futures_sample_is_understood():
    (reply, *_) = shared.load("spec/examples/usdm_rest.json")["GET /fapi/v1/exchangeInfo"]
    rules = SymbolRules(reply["symbols"][0], futures=True)

    assert violation(rules, side="BUY", type="LIMIT", price="0.3", quantity=1).nearest == 17


async def test_check_agrees_with_the_exchange_and_its_advice_is_accepted(sandbox, client):
    sandbox.add_symbol("ODDUSDT", price=100, tick="0.25", step="0.003", min_notional=7)
    rules, draw, seen = await client.spot.rules("ODDUSDT"), random.Random(1), set()

    def amount(step, *scales):
        number = Fraction(draw.randrange(1, 1000) * draw.choice(scales), draw.choice([1, 1, 10]))
        return Decimal(step) * number.numerator / number.denominator

    for _ in range(80):
        order = {"symbol": "ODDUSDT", "side": draw.choice(["BUY", "SELL"]), "type": "MARKET"}
        order["quantity"] = amount("0.003", 1, 1, 10**5, 10**7)
        if draw.random() < 0.7:
            order |= {"type": "LIMIT", "time_in_force": "GTC", "price": amount("0.25", 1, 5)}
        for _ in range(2):
            if error := violation(rules, **order, reference_price=100):
                seen.add(error.filter)
                with pytest.raises(OrderRejected, match=r"Filter failure.*rules"):
                    await client.spot.test_order(**order)
                order[error.parameter] = error.nearest
        assert rules.check(**order, reference_price=100) is None
        await client.spot.test_order(**order)

    assert len(seen) == 5


@pytest.mark.parametrize("side", ["BUY", "SELL"])
@pytest.mark.parametrize("price", ["0.01", "49999.987", "99999999"])
@pytest.mark.parametrize("quantity", ["0.0011", "99999999"])
async def test_futures_advice_is_accepted_by_the_exchange(client, side, price, quantity):
    order = {"symbol": "BTCUSDT", "side": side, "type": "LIMIT", "time_in_force": "GTC"}
    order |= {"price": price, "quantity": quantity}
    rules = await client.usdm.rules("BTCUSDT")

    for parameter in ("price", "quantity"):
        with pytest.raises(ApiError, match=r"answered -(4\d{3}|1111)"):
            await client.usdm.test_order(**order)
        error = violation(rules, **order, reference_price=50_000)
        assert error.parameter == parameter
        order[parameter] = error.nearest
    await client.usdm.test_order(**order)


async def test_rules_are_fetched_once_for_all_callers_views_and_letter_cases(sandbox, client):
    await client.spot.ping()
    sent = len(sandbox.requests)
    views = client.spot, client.spot.ws, client.with_options(timeout=3).spot, client.margin

    found = await asyncio.gather(*(view.rules("btcUSDT") for view in views))

    assert set(found) == {await client.spot.rules("BTCUSDT")}
    assert found[0].step_size == Decimal("0.00001")
    assert len(sandbox.requests) == sent + 1
    assert (await client.spot.rules("币安人生usdt")).symbol == "币安人生USDT"


async def test_rules_are_fetched_again_when_old_or_on_request(client):
    first = await client.spot.rules("BTCUSDT")
    second = await client.spot.rules("BTCUSDT", refresh=True)
    await asyncio.sleep(3500)
    assert await client.spot.rules("BTCUSDT") is second is not first

    await asyncio.sleep(101)
    third = await client.spot.rules("BTCUSDT")
    await asyncio.sleep(2)
    assert await client.spot.rules("BTCUSDT", max_age=1) is not third is not second


async def test_an_unknown_symbol_is_named_and_found_once_it_is_listed(sandbox, client):
    for symbol in ("NEWUSDT", "BTC/USDT"):
        with pytest.raises(ConfigError, match=f"no spot symbol '{symbol}'"):
            await client.spot.rules(symbol)
    sandbox.add_symbol("NEWUSDT")
    await asyncio.sleep(61)

    assert (await client.spot.rules("NEWUSDT")).symbol == "NEWUSDT"


async def test_futures_rules_come_in_one_request_for_all_symbols():
    filters = list(FUTURES.filters.values())
    listing = {"symbols": [{"symbol": name, "filters": filters} for name in ("AUSDT", "BUSDT")]}
    asked = []

    async def exchange_info(request):
        asked.append(request.query_string)
        return web.json_response(listing)

    app = web.Application()
    app.router.add_get("/fapi/v1/exchangeInfo", exchange_info)
    async with (
        TestServer(app, host="127.0.0.1") as server,
        Client(venue=Venue.at(f"http://127.0.0.1:{server.port}")) as client,
    ):
        await client.usdm.exchange_info()
        asked.clear()
        found = await asyncio.gather(client.usdm.rules("ausdt"), client.usdm.rules("BUSDT"))
        with pytest.raises(ConfigError, match="no usdm symbol 'CUSDT'"):
            await client.usdm.rules("CUSDT")

    assert asked == [""]
    assert [rules.symbol for rules in found] == ["AUSDT", "BUSDT"]
    assert (found[0].round_price(100), found[0].min_notional) == (Decimal("99.95"), 100)


async def test_cancelling_one_caller_leaves_the_others_their_rules(client):
    first, second = (asyncio.create_task(client.spot.rules("BTCUSDT")) for _ in range(2))
    await asyncio.sleep(0)
    first.cancel()

    assert (await second).symbol == "BTCUSDT"


async def test_closing_the_client_ends_a_fetch(client):
    waiting = asyncio.create_task(client.spot.rules("BTCUSDT"))
    await asyncio.sleep(0)
    await client.close()

    with pytest.raises(ConfigError, match="closed"):
        await waiting


async def test_a_failed_fetch_is_not_remembered(sandbox, client):
    await client.spot.ping()
    sandbox.faults.latency(30)
    with pytest.raises(Unavailable):
        await client.spot.rules("BTCUSDT")
    sandbox.faults.latency(0)

    assert (await client.spot.rules("BTCUSDT")).symbol == "BTCUSDT"


OFF_TICK = {"symbol": "BTCUSDT", "side": "BUY", "type": "LIMIT", "quantity": "0.01"}
OFF_TICK |= {"price": "49000.10", "time_in_force": "GTC"}
WIRE = {name.replace("_in_f", "InF"): value for name, value in OFF_TICK.items()}


async def in_a_batch(client):
    (error,) = await client.usdm.place_batch_orders(batch_orders=[OFF_TICK])
    raise error


@pytest.mark.parametrize(
    ("product", "place"),
    [
        ("spot", lambda client: client.spot.place_order(**OFF_TICK)),
        ("spot", lambda client: client.request("POST", "/api/v3/order", body=WIRE)),
        ("margin", lambda client: client.margin.place_order(**OFF_TICK)),
        ("usdm", lambda client: client.usdm.place_order(**OFF_TICK)),
        ("usdm", in_a_batch),
    ],
    ids=["spot", "raw", "margin", "usdm", "batch"],
)
async def test_a_filter_refusal_drops_the_cached_rules(sandbox, client, product, place):
    api = getattr(client, product)
    old = await api.rules("BTCUSDT")
    (sandbox.usdm if product == "usdm" else sandbox).set_tick("BTCUSDT", "0.5")
    assert await api.rules("BTCUSDT") is old

    with pytest.raises(OrderRejected):
        await place(client)

    assert (await api.rules("BTCUSDT")).tick_size == Decimal("0.5") != old.tick_size


async def test_other_refusals_and_other_markets_leave_the_rules_cached(sandbox, client):
    old = await client.spot.rules("BTCUSDT")
    sandbox.usdm.set_tick("BTCUSDT", "0.5")
    with pytest.raises(OrderRejected):
        await client.usdm.place_order(**OFF_TICK)
    sandbox.faults.fail_next(400, -2010)
    with pytest.raises(OrderRejected):
        await client.spot.place_order(**OFF_TICK)

    assert await client.spot.rules("BTCUSDT") is old


def test_rules_that_the_first_release_pickled_still_work():
    rules = pickle.loads((Path(__file__).parent / "stored/symbol_rules.pickle").read_bytes())

    assert rules.round_price("1.234") == Decimal("1.23")
    assert violation(rules, price="1.23", quantity="0.0015").filter == "LOT_SIZE"
