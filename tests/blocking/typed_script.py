"""Never run: CI gives it to mypy, which must see the blocking client's signatures."""

from decimal import Decimal
from typing import assert_type

import polars

from binance_async import BlockingClient
from binance_async.spot import Kline, Order


def script() -> None:
    with BlockingClient.from_env() as client:
        order = client.spot.rest.place_order(symbol="BTCUSDT", side="BUY", type="MARKET")
        assert_type(order, Order)
        client.spot.place_order(symbol="BTCUSDT", sied="BUY")  # type: ignore[call-arg]
        for candle in client.spot.history.klines(symbol="BTCUSDT", interval="1m"):
            assert_type(candle, Kline)
        assert_type(client.usdm.history.fills().to_polars(), polars.DataFrame)
        with client.usdm.streams.agg_trades("BTCUSDT") as trades:
            assert_type(next(trades).price, Decimal)
        with client.spot.order_book("BTCUSDT") as book, client.spot.live_account() as account:
            assert_type(book.mid, Decimal | None)
            assert_type(account.wait_for(order), Order)
