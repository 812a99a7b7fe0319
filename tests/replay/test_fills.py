"""The fill model, on cases that can be checked on paper."""

import asyncio
from decimal import Decimal as D
from operator import attrgetter

import pytest

from binance_async import ConfigError, OrderRejected
from binance_async.sandbox import backtest
from tests.support.recordings import START, Script


@pytest.fixture(params=["spot", "usdm"])
def market(request, tmp_path):
    return Script(tmp_path / "market.jsonl.gz", request.param)


def run(market, *orders, latency=0.02):
    """Send each ``(time, side, quantity, price)``. Return the fills in the same form."""

    async def bot(client):
        api, loop = getattr(client, market.product), asyncio.get_running_loop()
        start = loop.time()
        await api.connect()
        for at, side, quantity, price in orders:
            await asyncio.sleep(start + at - loop.time())
            kind = {"type": "LIMIT", "time_in_force": "GTC", "price": price}
            kind = kind if price else {"type": "MARKET"}
            await api.place_order(symbol="BTCUSDT", side=side, quantity=quantity, **kind)

    funds = {"USDT": 100_000, "BTC": 100}
    market.report = backtest(bot, market.save(), balances=funds, latency=latency)
    return [
        (round(fill.time.timestamp() - START / 1000, 3), fill.side, fill.quantity, fill.price)
        for fill in market.report.fills
    ]


def test_a_taker_walks_the_book(market):
    assert run(market, (1, "BUY", 4, None)) == [
        (1.02, "BUY", 1, 101),
        (1.02, "BUY", 2, 102),
        (1.02, "BUY", 1, 103),
    ]


@pytest.mark.parametrize(("latency", "price"), [(0, 101), (0.049, 101), (0.051, 102)])
def test_a_taker_meets_the_book_as_it_is_after_the_latency(market, latency, price):
    market.diff(1.05, asks={101: 0})
    assert run(market, (1, "BUY", 1, None), latency=latency) == [(1 + latency, "BUY", 1, price)]


def test_liquidity_that_was_taken_stays_gone_until_more_is_added(market):
    market.diff(2, asks={101: 1})  # The recording does not know that we took it.
    market.snapshot(2.5, {100: 10}, {101: 1, 102: 2})
    market.diff(4, asks={101: 3})  # Two more.
    fills = run(market, (1, "BUY", 1, None), (3, "BUY", 1, None), (5, "BUY", 3, None))
    assert [fill[2:] for fill in fills] == [(1, 101), (1, 102), (2, 101), (1, 102)]


def test_a_level_that_went_and_came_back_is_new(market):
    market.diff(2, asks={101: 0})
    market.diff(3, asks={101: 1})
    assert [fill[3] for fill in run(market, (1, "BUY", 1, None), (4, "BUY", 1, None))] == [101, 101]


def test_taking_the_best_level_does_not_raise_what_the_inventory_is_worth(market):
    run(market, (1, "BUY", 3, None))
    assert market.report.symbols["BTCUSDT"].price == D("100.5")


def test_a_maker_fills_in_parts_once_trades_have_used_up_what_was_ahead(market):
    market.trade(2, "SELL", 6, 100)
    market.trade(3, "SELL", 4, 100)
    market.trade(3.5, "BUY", 1, 101)
    market.trade(4, "SELL", 2, 100)
    market.trade(5, "SELL", 50, 100)
    assert run(market, (1, "BUY", 5, 100)) == [(4, "BUY", 2, 100), (5, "BUY", 3, 100)]
    assert market.report.maker_share == 1


def test_the_sell_side_queues_alike(market):
    market.trade(2, "BUY", 3, 102)
    assert run(market, (1, "SELL", 5, 102)) == [(2, "SELL", 1, 102)]


def test_later_orders_queue_behind_and_cancel_from_behind(market):
    market.diff(2, bids={100: 30})
    market.diff(3, bids={100: 12})
    market.trade(4, "SELL", 11, 100)
    assert run(market, (1, "BUY", 5, 100)) == [(4, "BUY", 1, 100)]


def test_a_level_that_shrinks_below_what_was_ahead_moves_the_order_up(market):
    market.diff(2, bids={100: 4})
    market.trade(3, "SELL", 6, 100)
    assert run(market, (1, "BUY", 5, 100)) == [(3, "BUY", 2, 100)]


def test_a_level_that_empties_fills_nothing(market):
    market.diff(2, bids={100: 0})
    assert run(market, (1, "BUY", 5, 100)) == []


def test_a_trade_and_then_its_diff_count_once(market):
    market.trade(2, "SELL", 6, 100)
    market.diff(2.1, bids={100: 4})
    market.trade(3, "SELL", 5, 100)
    assert run(market, (1, "BUY", 5, 100)) == [(3, "BUY", 1, 100)]


def test_a_diff_and_then_its_trade_count_once(market):
    """On USD-M most trades arrive after the diff that shows them."""
    market.diff(2.05, bids={100: 4})
    market.trade(2.15, "SELL", 6, 100, made=2)
    market.trade(3, "SELL", 5, 100)
    assert run(market, (1, "BUY", 5, 100)) == [(3, "BUY", 1, 100)]


def test_a_trade_from_before_the_order_fills_nothing_however_late_it_comes(market):
    market.trade(1.15, "SELL", 50, 99, made=1)
    assert run(market, (1, "BUY", 5, 100)) == []


def test_two_orders_share_one_trade_by_price_and_time(market):
    market.trade(4, "SELL", 14, 100)
    fills = run(market, (1, "BUY", 2, 100), (2, "BUY", 5, 100), (3, "BUY", 1, "100.5"))
    assert [fill[2:] for fill in fills] == [(1, D("100.5")), (2, 100), (1, 100)]


def test_a_trade_beyond_the_price_fills_by_its_own_size(market):
    market.trade(2, "SELL", 2, 99)
    assert run(market, (1, "BUY", 5, 100)) == [(2, "BUY", 2, 100)]


def test_an_offer_that_touches_a_large_bid_fills_only_its_own_size_and_once(market):
    market.diff(2, bids={100: 0}, asks={100: 3})
    market.diff(3, asks={100: 3})
    assert run(market, (1, "BUY", 100, 100)) == [(2, "BUY", 3, 100)]


def test_a_book_that_has_gone_through_the_price_fills_it_all_at_that_price(market):
    market.diff(2, bids={100: 0, 99: 0, 97: 5}, asks={98: 1})
    assert run(market, (1, "BUY", 5, 100)) == [(2, "BUY", 5, 100)]


def test_the_rest_of_a_taker_is_not_filled_by_the_offers_that_it_took(market):
    market.diff(2, asks={101: 1, 102: 2})
    market.diff(3, asks={101: "1.5"})
    fills = run(market, (1, "BUY", 9, 102))
    assert [fill[2:] for fill in fills] == [(1, 101), (2, 102), (D("0.5"), 102)]


def test_after_a_gap_an_order_is_at_the_back_again(market):
    market.trade(2, "SELL", 9, 100)
    market.add(3, "gap", {"of": "book", "reason": "lost"})
    market.snapshot(4, {100: 7}, {101: 1})
    market.trade(5, "SELL", 8, 100)
    assert run(market, (1, "BUY", 5, 100)) == [(5, "BUY", 1, 100)]


def test_no_order_is_taken_in_a_gap(market):
    market.add(1, "gap", {"of": "book", "reason": "lost"})
    with pytest.raises(OrderRejected, match="has a gap"):
        run(market, (2, "BUY", 1, None))


@pytest.mark.parametrize(("quantity", "price"), [("0.1", 100), (901, 100), (1, "100.2"), (1, 5001)])
def test_the_recorded_filters_apply(market, quantity, price):
    with pytest.raises(OrderRejected):
        run(market, (1, "BUY", quantity, price))


def test_the_report_of_a_spot_round_trip(tmp_path):
    market = Script(tmp_path / "spot.jsonl.gz")
    market.diff(2, bids={100: 0, 99: 0, 90: 5}, asks={91: 5})
    market.diff(4, bids={90: 0, 110: 5}, asks={91: 0, 101: 0, 102: 0, 103: 0, 112: 5})
    market.trade(6, "BUY", 1, 112)
    run(market, (1, "BUY", 1, None), (5, "SELL", 1, 111))
    report = market.report
    # It pays 101 for 0.999, which falls to 90.5 each. It then sells 1 for 111 less 0.111.
    assert report.inventory == {"BTCUSDT": D("-0.001")}
    assert report.profit == D("110.889") - 101 - D("0.111")
    assert report.fees == D("0.101") + D("0.111")
    assert report.drawdown == 101 - D("0.999") * D("90.5")
    assert (report.turnover, report.maker_share) == (212, pytest.approx(111 / 212))
    assert str(report).splitlines()[:3] == [
        "2023-11-14 22:13:20 UTC, for 0:00:10",
        "Profit         9.78 USDT",
        "Fees           0.21 USDT",
    ]


def test_funding_is_paid_once_at_the_last_rate_announced_for_it(tmp_path):
    market = Script(tmp_path / "usdm.jsonl.gz", "usdm")
    market.mark(0, 100, "0.005", due=5)
    market.mark(4, 110, "0.01", due=5)
    market.mark(5.1, 110, "0.01", due=5)
    market.mark(6, 120, "0.02", due=28_805)
    run(market, (1, "BUY", 1, None))
    report = market.report
    assert (report.funding, report.fees) == (D("-1.1"), 101 * D("0.0005"))
    assert report.profit == 120 - 101 - D("1.1") - D("0.0505")


@pytest.mark.parametrize("unit", [1, 1000], ids=["milliseconds", "microseconds"])
def test_a_quick_taker_cannot_buy_what_a_recorded_trade_has_bought(market, unit):
    market.trade(1, "BUY", 1.5, 102)  # So the offer at 101 has gone too.
    market.diff(1.04, bids={99: 21}, made=0.99)
    market.diff(1.09, asks={101: 0, 102: 0.5}, made=1.08)
    market.trade(1.1, "BUY", 25, 103, made=1.07)  # Its diff came first, so it is not taken twice.
    for *_, data in market.entries:
        data.update({key: data[key] * unit for key in "ET" if key in data})
    fills = run(market, *((at, "BUY", size, None) for at, size in [(1, 0.2), (1.05, 1), (1.2, 9)]))
    assert [fill[2:] for fill in fills] == [
        (D("0.2"), 102),
        (D("0.3"), 102),
        (D("0.7"), 103),
        (9, 103),
    ]


def test_the_bots_book_is_the_recorded_one_again_after_a_trades_diff(market):
    market.trade(1, "BUY", 1, 102)
    market.diff(1.09, asks={102: 1})  # The offer at 101 was replaced at once.

    async def bot(client):
        api = getattr(client, market.product)
        async with api.order_book("BTCUSDT") as book, api.streams.agg_trades("BTCUSDT") as trades:
            await anext(trades)
            await api.place_order(symbol="BTCUSDT", side="SELL", type="MARKET", quantity=1)
            await asyncio.sleep(1)
            assert (book.asks(), book.gaps) == ([(101, 1), (102, 1), (103, 30)], 0)

    assert len(backtest(bot, market.save()).fills) == 1


def test_a_stop_meets_the_book_that_its_trigger_has_left(market):
    market.trade(0, "BUY", 0.2, 101)
    market.trade(2, "SELL", 5, 99)
    market.diff(2.09, bids={100: 0, 99: 15})

    async def bot(client):
        order = {"symbol": "BTCUSDT", "side": "SELL", "quantity": 1}
        if market.product == "spot":
            await client.spot.place_order(**order, type="STOP_LOSS", stop_price="99.5")
        else:
            await client.usdm.place_algo_order(**order, type="STOP_MARKET", trigger_price="99.5")

    assert [fill.price for fill in backtest(bot, market.save()).fills] == [99]


@pytest.mark.parametrize("product", ["margin", "portfolio.margin", "portfolio.um"])
def test_no_other_product_reaches_a_book_in_a_gap(tmp_path, product):
    market = Script(tmp_path / "market.jsonl.gz", "usdm" if product.endswith("um") else "spot")
    market.add(1, "gap", {"of": "book", "reason": "lost"})

    async def bot(client):
        await asyncio.sleep(2)
        api = attrgetter(product)(client)
        await api.place_order(symbol="BTCUSDT", side="BUY", type="MARKET", quantity=1)

    with pytest.raises(OrderRejected, match="has a gap"):
        backtest(bot, market.save())


def test_an_order_just_after_the_funding_time_neither_dodges_it_nor_earns_it(tmp_path):
    market = Script(tmp_path / "market.jsonl.gz", "usdm")
    market.mark(0, 100, "0.01", due=5)
    market.mark(6, 100, "0.01", due=500)
    run(market, (1, "BUY", 1, None), (5.1, "SELL", 4, None))
    assert market.report.funding == -1


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("diff", {"U": 2, "u": 2, "b": [["102", "1"]], "a": []}),
        ("trade", {"p": "0", "q": "1", "T": START, "m": True}),
        ("trade", {"p": "101", "q": "1", "T": START, "m": "false"}),
    ],
)
def test_an_entry_that_would_give_money_away_is_damage(market, kind, data):
    market.add(1, kind, data)
    with pytest.raises(ConfigError, match="damaged at line 4"):
        run(market)
