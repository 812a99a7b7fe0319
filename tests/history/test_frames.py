"""Rows as dicts and data frames."""

import asyncio
import inspect
import sys
from collections.abc import AsyncGenerator
from contextlib import aclosing
from datetime import UTC, datetime
from decimal import Decimal
from typing import get_args

import pytest

from binance_async import BinanceError, ConfigError
from binance_async.cli.catalog import PRODUCTS, Catalog
from binance_async.spot import ExecutionReport, Order
from tests.history.test_products import NOW, Operation, server  # noqa: F401

pl, pd = pytest.importorskip("polars"), pytest.importorskip("pandas")

FRAMES = pytest.mark.parametrize("frame", ["to_pandas", "to_polars"])
BIG = 2**53 + 1
NEEDED = {"interval": "1m", "period": "5m", "type": "BORROW", "token": "BFUSD"}


def records(frame):
    if isinstance(frame, pl.DataFrame):
        return frame.to_dicts()
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def shape(frame):
    return list(zip(frame.columns, frame.dtypes, strict=True))


@pytest.fixture
def orders(server, monkeypatch):  # noqa: F811
    """Serves spot orders that have these fields, and gives an iterator over them."""

    def serve(*rows):
        server.hold("spot.orders", range(NOW - 9000, NOW - 9000 + len(rows)))
        monkeypatch.setattr(
            Operation, "row", lambda _, n, time: {"orderId": n, "time": time} | rows[n // 3]
        )
        return server.iterate(symbol="BTCUSDT")

    return serve


def test_to_dict_has_python_names_and_converted_values():
    raw = {"orderId": BIG, "time": NOW, "fills": [{"price": "0.10", "commissionAsset": "BNB"}]}
    order = Order(raw).to_dict()
    assert (order["order_id"], order["price"]) == (BIG, None)
    assert order["time"] == datetime.fromtimestamp(NOW // 1000, UTC)
    assert type(order["fills"][0]) is dict
    assert order["fills"][0].items() >= {"price": Decimal("0.1"), "commission_asset": "BNB"}.items()
    event = ExecutionReport({"e": "executionReport", "L": "2.5", "t": -1}).to_dict()
    assert (event["event_type"], event["last_price"]) == ("executionReport", Decimal("2.5"))
    assert event["trade_id"] is None


@FRAMES
async def test_a_frame_holds_what_the_rows_do(sandbox, client, frame):
    start = sandbox.now() // 60_000 * 60_000
    sandbox.trade("BTCUSDT", "BUY", "0.00123")
    sandbox.advance(2501 * 60)

    def candles():
        end = start + 2500 * 60_000
        return client.spot.history.klines(symbol="BTCUSDT", interval="1m", start=start, end=end)

    rows = [row.to_dict() async for row in candles()]
    floats = [{k: float(v) if type(v) is Decimal else v for k, v in row.items()} for row in rows]
    assert len(rows) == 2500
    assert records(await getattr(candles(), frame)(exact=True)) == rows
    assert records(await getattr(candles(), frame)()) == floats


@FRAMES
@pytest.mark.parametrize("exact", [False, True])
async def test_columns_and_types_do_not_depend_on_the_rows(orders, frame, exact):
    usual = {"price": "0.5", "strategyId": BIG, "updateTime": NOW, "isWorking": True, "side": "BUY"}
    odd = {"price": "", "strategyId": str(BIG), "updateTime": 0, "isWorking": "false", "side": 1}
    other = {"price": 2, "updateTime": NOW * 1000 + 1, "fills": [{"price": "0.25"}]}
    empty = await getattr(orders(), frame)(exact=exact)
    assert len(empty) == 0
    assert list(empty.columns) == list(Order({}).to_dict())
    assert "UTC" in str(empty["time"].dtype)
    for rows in ([{}], [usual, {}], [usual, odd], [odd, usual], [usual, other, {"fills": []}]):
        got = await getattr(orders(*rows), frame)(exact=exact)
        assert shape(got) == shape(empty)
        assert records(got) == [row.to_dict() async for row in orders(*rows)]


@FRAMES
async def test_every_history_of_every_product_gives_a_frame(client, frame):
    for name, operation in Catalog("history").of(PRODUCTS).items():
        arguments = {
            parameter: 1 if kind is int else NEEDED.get(parameter, "BTCUSDT")
            for parameter, (kind, required) in operation.parameters().items()
            if required
        }
        history = client
        for part in operation.product.split("."):
            history = getattr(history, part)
        rows = getattr(history.history, operation.method)(**arguments)
        await rows.aclose()
        (row,) = get_args(operation.returns)
        assert hasattr(operation.returns, frame), name
        assert issubclass(rows._row_type(), row), name
        assert min(map(len, (await getattr(rows, frame)()).columns)) > 1, name


async def test_an_exact_amount_is_never_rounded(orders):
    price = "0." + "1" * 19
    with pytest.raises(BinanceError, match="an amount in price does not fit"):
        await orders({"price": price}).to_polars(exact=True)
    assert (await orders({"price": price}).to_pandas(exact=True))["price"][0] == Decimal(price)


@FRAMES
async def test_an_unreadable_amount_is_named(orders, frame):
    with pytest.raises(BinanceError, match="unreadable 'price'"):
        await getattr(orders({"price": "many"}), frame)()


@pytest.mark.parametrize("library", ["pandas", "polars"])
async def test_a_missing_library_is_named_first(sandbox, client, monkeypatch, library):
    monkeypatch.setitem(sys.modules, library, None)
    rows = client.spot.history.trades(symbol="BTCUSDT")
    with pytest.raises(ConfigError, match=rf"binance-async\[{library}\]"):
        await getattr(rows, f"to_{library}")()
    assert sandbox.requests == []


async def test_an_iterator_is_an_async_generator(orders):
    async with aclosing(orders({}, {}, {}, {})) as rows:
        assert isinstance(rows, AsyncGenerator)
        assert inspect.isasyncgen(rows)
        assert aiter(rows) is rows
        assert inspect.isawaitable(first := rows.asend(None))
        assert (await first).order_id == 1
        assert (await asyncio.ensure_future(anext(rows))).order_id == 4
        assert not rows.ag_running
    assert await anext(rows, None) is None
    assert len(await rows.to_polars()) == 0

    rows = orders({}, {})
    await anext(rows)
    with pytest.raises(KeyError):
        await rows.athrow(KeyError())
    assert await anext(rows, None) is None


async def test_a_frame_takes_the_rows_that_are_left(orders):
    rows = orders({}, {}, {})
    await anext(rows)
    assert (await rows.to_polars())["order_id"].to_list() == [4, 7]


@FRAMES
@pytest.mark.parametrize("widths", [(12, 12, 12), (13, 12, 11), (6, 6, 6), (12, 6, 12)])
async def test_candles_of_any_width_keep_their_columns(sandbox, client, frame, widths):
    start = sandbox.now() // 60_000 * 60_000
    sandbox.advance(600)
    sandbox.faults.edit_next_reply(
        lambda rows: [[*row, "new"][:width] for row, width in zip(rows, widths, strict=True)],
        on="klines",
        count=2,
    )
    span = {"symbol": "BTCUSDT", "interval": "1m", "start": start, "end": start + 180_000}
    rows = [row.to_dict() async for row in client.spot.history.klines(**span)]
    assert records(await getattr(client.spot.history.klines(**span), frame)()) == [
        {name: float(cell) if isinstance(cell, Decimal) else cell for name, cell in row.items()}
        for row in rows
    ]
