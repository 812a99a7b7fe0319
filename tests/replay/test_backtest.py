"""What a bot sees of a recording, and how a backtest starts and ends."""

import asyncio
import gc
import gzip
import os
import subprocess
import sys
from contextlib import suppress
from decimal import Decimal as D
from pathlib import Path
from random import Random

import pytest

from binance_async import ApiError, Banned, ConfigError, OutOfSync, RateLimited
from binance_async.sandbox import Limits, backtest
from tests.support import shared
from tests.support.recordings import START, Script, ms, rows, rules, write

BID = {"symbol": "BTCUSDT", "side": "BUY", "type": "LIMIT", "time_in_force": "GTC", "quantity": 1}
FOREVER = 1e6


@pytest.fixture
def market(tmp_path):
    return Script(tmp_path / "market.jsonl.gz")


def stopwatch():
    loop = asyncio.get_running_loop()
    start = loop.time()
    return lambda: round(loop.time() - start, 3)


@pytest.mark.parametrize("product", ["spot", "usdm"])
def test_real_traffic_ends_in_the_books_that_were_computed_for_it(product, tmp_path):
    capture = shared.load(f"captures/{product}.json")
    kinds = {"depthUpdate": "diff", "aggTrade": "trade"}
    events = [each["data"] for each in capture["messages"] if each["data"].get("e") in kinds]
    start, seen, trades = events[0]["E"] - 1000, {}, []
    entries = [(start, "rules", row["symbol"], row) for row in capture["exchangeInfo"]["symbols"]]
    entries += [(start, "snapshot", *each) for each in capture["snapshots"].items()]
    entries += [(event["E"], kinds[event["e"]], event["s"], event) for event in events]
    symbols = list(capture["snapshots"])

    def note(book):
        seen[book.symbol] = book.bids(10), book.asks(10)

    async def follow(api, symbol):
        async with api.order_book(symbol, on_update=note):
            await asyncio.sleep(FOREVER)

    async def bot(client):
        api = getattr(client, product)
        async with api.streams.agg_trades(*symbols, on_event=trades.append):
            await asyncio.gather(*(follow(api, symbol) for symbol in symbols))

    report = backtest(bot, write(tmp_path / "real.jsonl.gz", product, symbols, entries))

    assert report.gaps == 0
    for symbol, top in capture["finalTop10"].items():
        expected = tuple([(D(p), D(q)) for p, q in top[side]] for side in ("bids", "asks"))
        assert seen[symbol] == expected
    assert sorted((t.symbol, t.raw["T"], t.price, t.quantity) for t in trades) == sorted(
        (e["s"], e["T"], D(e["p"]), D(e["q"])) for e in events if e["e"] == "aggTrade"
    )


@pytest.mark.parametrize("sbe", [False, True])
def test_the_bot_sees_each_change_at_its_time_with_its_own_order_in_it(market, sbe):
    market.diff(1, bids={100: 7})
    market.diff(1.03, bids={100: 8})
    market.diff(3, bids={100: 2})
    market.diff(4, bids={100: 0}, asks={100: 3})  # It would cross the bot's bid.
    seen = []

    async def bot(client):
        now = stopwatch()

        def note(book):
            seen.append((now(), *book.best_bid))

        async with client.spot.order_book("BTCUSDT", sbe=sbe, on_update=note) as book:
            await asyncio.sleep(2)
            await client.spot.place_order(**BID, price=100)
            await asyncio.sleep(5)
            assert (book.best_ask, book.gaps) == ((100, 2), 0)

    backtest(bot, market.save(), key="ed25519")
    assert [seen[1], seen[2], *seen[4:]] == [(1, 100, 7), (1.03, 100, 8), (3, 100, 3), (4, 99, 20)]
    assert seen[3][1:] == (100, 9)


def test_the_bot_sees_the_recorded_symbols_and_date_and_nothing_of_the_future(market):
    market.trade(1, "BUY", 1, 101)
    market.trade(50, "SELL", 2, 99)
    market.trade(55, "BUY", 3, 103)
    market.trade(70, "BUY", 9, 150)

    async def bot(client):
        assert (await client.spot.exchange_info()).raw["symbols"] == [rules()]
        assert (await client.usdm.exchange_info()).raw["symbols"] == []
        await asyncio.sleep(60)
        now = (await client.request("GET", "/api/v3/time"))["serverTime"]
        candles = await client.spot.klines(symbol="BTCUSDT", interval="1m", end_time=ms(500))
        assert 60_000 < now - START < 61_000
        assert [(c.open, c.high, c.low, c.close, c.volume) for c in candles] == [
            (101, 101, 101, 101, 1),
            (99, 103, 99, 103, 5),
        ]

    backtest(bot, market.save(end=100))


def test_candles_stay_exact_after_old_trades_are_forgotten(market):
    random, minutes = Random(1), {}
    for number in range(4500):
        at, price = 1 + number / 10, random.randint(50, 5000)
        market.trade(at, "BUY", 1, price)
        minutes.setdefault(ms(at) // 60_000, []).append(price)

    async def bot(client):
        await asyncio.sleep(455)
        candles = await client.spot.klines(symbol="BTCUSDT", interval="1m")
        assert [(c.open, c.high, c.low, c.close, c.volume, c.raw[8]) for c in candles] == [
            (each[0], max(each), min(each), each[-1], len(each), len(each))
            for each in minutes.values()
        ]
        oldest = await client.request(
            "GET", "/api/v3/aggTrades", {"symbol": "BTCUSDT", "fromId": 1}
        )
        assert oldest[0]["a"] == 2002

    backtest(bot, market.save(end=458))


@pytest.mark.parametrize("product", ["spot", "usdm"])
def test_a_recorded_gap_reaches_the_bot_as_a_gap(market, product):
    market.product = product
    market.add(2, "gap", {"of": "book", "reason": "lost"})
    market.snapshot(5, {90: 1}, {91: 1})

    async def bot(client):
        api = getattr(client, product)
        async with api.order_book("BTCUSDT") as book, api.streams.agg_trades("BTCUSDT") as trades:
            order = await api.place_order(**BID, price=99)
            await asyncio.sleep(4)
            assert min(book.gaps, trades.gaps) >= 1
            with pytest.raises(OutOfSync):
                book.bids(1)
            await api.cancel_order(symbol="BTCUSDT", order_id=order.order_id)
            await asyncio.sleep(20)
            assert (book.bids(), book.asks()) == ([(90, 1)], [(91, 1)])
            finished.append(True)

    finished = []
    assert backtest(bot, market.save(end=30)).gaps == 1
    assert finished


def test_diffs_that_do_not_follow_on_are_a_gap_even_if_unmarked(market):
    market.update_id += 5
    market.diff(1, bids={100: 1})
    assert backtest(lambda client: asyncio.sleep(0), market.save()).gaps == 1


def test_a_stop_that_triggers_in_a_gap_meets_the_next_known_book(market):
    market.add(2, "gap", {"of": "book", "reason": "lost"})
    market.trade(3, "SELL", 1, 90)
    market.snapshot(5, {80: 5}, {81: 1})

    async def bot(client):
        await client.spot.place_order(
            symbol="BTCUSDT", side="SELL", type="STOP_LOSS", quantity=1, stop_price=95
        )

    assert [fill.price for fill in backtest(bot, market.save(), balances={"BTC": 1}).fills] == [80]


def test_the_bot_is_ended_with_the_recording_and_can_still_tidy_up(market):
    ended = []

    async def bot(client):
        now = stopwatch()
        try:
            async with client.halt_on_exit() as stop:
                await client.spot.place_order(**BID, price=99)
                await asyncio.sleep(FOREVER)
        finally:
            ended.append((int(now()), len(stop.report.cancelled), await client.spot.open_orders()))

    report = backtest(bot, market.save())
    assert ended == [(10, 1, [])]
    assert int(report.end.timestamp()) == START / 1000 + 10


def test_what_the_bot_raises_is_raised_even_while_it_ends(market):
    async def bot(client):
        try:
            await asyncio.sleep(FOREVER)
        finally:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        backtest(bot, market.save())


def test_a_bot_may_exit(market, caplog):
    async def bot(client):
        raise SystemExit("bad size")

    with pytest.raises(SystemExit, match="bad size"):
        backtest(bot, market.save())
    gc.collect()
    assert not caplog.records


def test_a_bot_that_will_not_end_is_named(market):
    async def bot(client):
        with suppress(asyncio.CancelledError):
            await asyncio.sleep(FOREVER)
        await asyncio.sleep(FOREVER)

    with pytest.raises(ConfigError, match="must let CancelledError through"):
        backtest(bot, market.save())


async def test_it_runs_where_a_loop_is_running_already(market):
    async def bot(client):
        await client.spot.place_order(**BID, price=101)

    assert len(backtest(bot, market.save()).fills) == 1


def test_the_balances_and_limits_hold(market):
    async def bot(client):
        with pytest.raises(ApiError, match="insufficient balance"):
            await client.spot.place_order(**BID, price=101)
        for _ in range(2):
            await client.spot.place_order(**BID, price=10)
        with pytest.raises(RateLimited):
            await client.spot.place_order(**BID, price=10)
        finished.append(True)

    finished, limits = [], Limits(orders=2)
    backtest(bot, market.save(), balances={"USDT": 100}, limits=limits, max_order_wait=0)
    assert finished


def test_faults_can_be_injected_and_a_ban_leaves_no_state_file(market):
    async def faults(inject):
        inject.drop_next_reply(on="order.place")
        await asyncio.sleep(30)
        inject.clear()
        inject.ban(600)

    async def bot(client):
        assert (await client.spot.place_order(**BID, price=101)).recovered
        await asyncio.sleep(30)
        now = stopwatch()
        with pytest.raises(Banned):
            await client.spot.depth(symbol="BTCUSDT")
        assert now() == 0.02  # Clearing the faults keeps the latency.
        assert not Path(os.environ["BINANCE_ASYNC_STATE"]).exists()
        finished.append(True)

    finished = []
    assert len(backtest(bot, market.save(end=60), faults=faults).fills) == 1
    assert finished


REPEATED = """
import asyncio, sys
from binance_async import BinanceError
from binance_async.sandbox import backtest

async def faults(inject):
    while True:
        await asyncio.sleep(7)
        inject.cut_sockets()

async def quote(spot, book, side):
    async for _ in book:
        price = (book.best_bid if side == "BUY" else book.best_ask)[0]
        try:
            await spot.place_order(
                symbol="BTCUSDT", side=side, type="LIMIT_MAKER", quantity=1, price=price
            )
        except BinanceError:
            pass
        await asyncio.sleep(0.7)

async def bot(client):
    async with client.halt_on_exit(), client.spot.live_account():
        async with client.spot.order_book("BTCUSDT") as book:
            await asyncio.gather(*(quote(client.spot, book, side) for side in ("BUY", "SELL")))

def run(path):
    report = backtest(bot, path, balances={"USDT": 10_000, "BTC": 100}, faults=faults)
    return f"{report} {report.fills} {report.curve}"
"""


def test_the_same_recording_and_bot_give_the_same_result_in_any_process(market):
    random = Random(2)
    for number in range(1, 300):
        market.diff(number / 10, bids={100: random.randint(1, 5)}, asks={101: random.randint(1, 5)})
        taker, price = random.choice((("BUY", 101), ("SELL", 100)))
        market.trade(number / 10 + 0.05, taker, random.randint(1, 3), price)
    path, program = market.save(end=30), {}
    exec(REPEATED, program)
    here = program["run"](path)
    command = [sys.executable, "-c", f"{REPEATED}\nprint(run(sys.argv[1]))", path]
    there = subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert here.count("ReportedFill") > 30
    assert here == program["run"](path) == there.strip()


def test_totals_convert_other_quote_assets_or_say_that_they_cannot(tmp_path):
    pairs = {"BTCUSDT": ("BTC", "USDT"), "ETHBTC": ("ETH", "BTC"), "XRPEUR": ("XRP", "EUR")}
    book = {"lastUpdateId": 1, "bids": rows({99: 5}), "asks": rows({101: 5})}
    entries = [(START, "rules", name, rules(name, *assets)) for name, assets in pairs.items()]
    entries += [*((START, "snapshot", name, book) for name in pairs), (ms(5), "end", "", {})]

    async def bot(client):
        for name in pairs:
            await client.spot.place_order(symbol=name, side="BUY", type="MARKET", quantity=1)

    report = backtest(bot, write(tmp_path / "three.gz", "spot", list(pairs), entries))
    assert (report.asset, report.profit) == ("USDT", D("-1.1") + D("-1.1") * 100)
    assert report.unpriced == ("XRPEUR",)
    assert "-1.1 EUR on XRPEUR" in str(report)


def test_the_plot_is_drawn_or_its_library_named(market, tmp_path, monkeypatch):
    report = backtest(lambda client: client.spot.place_order(**BID, price=101), market.save())
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "matplotlib.figure", None)
        patch.setitem(sys.modules, "matplotlib.dates", None)
        with pytest.raises(ConfigError, match=r"matplotlib.*binance-async\[plot\]"):
            report.plot(tmp_path / "none.svg")
    pytest.importorskip("matplotlib")
    report.plot(tmp_path / "report.svg")
    assert "BTCUSDT: profit -0.60 USDT" in (tmp_path / "report.svg").read_text()


HEADER = b'{"format":"binance-async recording","version":1,"product":"spot","symbols":["A"]}\n'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot read"),
        (b"", "is not a recording"),
        (b"time,price\n1,2\n", "is not a recording"),
        (gzip.compress(b'{"price": 1}\n'), "is not a recording"),
        (gzip.compress(b"[" * 5000), "is not a recording"),
        (gzip.compress(HEADER.replace(b":1,", b":2,")), "version 2 .* upgrade"),
        (gzip.compress(HEADER.replace(b"spot", b"options")), "cannot be replayed"),
        (gzip.compress(HEADER), "ends before its first entry"),
        (gzip.compress(HEADER + b"junk\n"), "damaged at line 2"),
        (gzip.compress(HEADER) + b"junk", "is not a recording|damaged"),
        (
            gzip.compress(HEADER + b'{"time":1,"type":"end","symbol":"","data":{}}\n'),
            "before every symbol has a snapshot",
        ),
    ],
    ids=range(11),
)
def test_a_file_that_cannot_be_replayed_gets_a_clear_error(tmp_path, content, message):
    if content is not None:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(ConfigError, match=message):
        backtest(lambda client: asyncio.sleep(0), tmp_path / "file")


@pytest.mark.parametrize("levels", [{100: "NaN"}, {"x": 1}, {100: -1}])
def test_a_damaged_entry_is_named_by_its_line(market, levels):
    market.diff(1, bids=levels)
    with pytest.raises(ConfigError, match="damaged at line 4: its 'diff' cannot be used"):
        backtest(lambda client: asyncio.sleep(FOREVER), market.save())


@pytest.mark.parametrize(
    "arguments",
    [{"latency": -1}, {"balances": 5}, {"balances": {"usdt": 1}}, {"bot": lambda client: None}],
)
def test_bad_arguments_are_refused(market, arguments):
    with pytest.raises(ConfigError):
        backtest(**{"bot": lambda client: asyncio.sleep(0), "path": market.save(), **arguments})
