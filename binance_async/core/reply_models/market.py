"""Books, trades, candles and tickers."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key


class ServerTime(Model):
    server_time: datetime


class Depth(Model):
    """A snapshot of the book, as ``(price, quantity)`` pairs with the best first.

    Each read of a side converts all of it, so keep the list. Only futures give the two times.
    """

    last_update_id: int
    bids: list[tuple[Decimal, Decimal]]
    asks: list[tuple[Decimal, Decimal]]
    event_time: datetime | None = key("E")
    transaction_time: datetime | None = key("T")


class Kline(Model):
    """One candle. ``close_time`` is its last instant, and the newest candle may still be open."""

    open_time: datetime = key(0)
    open: Decimal = key(1)
    high: Decimal = key(2)
    low: Decimal = key(3)
    close: Decimal = key(4)
    volume: Decimal = key(5)
    close_time: datetime = key(6)
    quote_volume: Decimal = key(7)
    trade_count: int = key(8)
    taker_buy_volume: Decimal = key(9)
    taker_buy_quote_volume: Decimal = key(10)


class Trade(Model):
    """A trade of anyone's."""

    id: int
    price: Decimal
    qty: Decimal
    quote_qty: Decimal
    time: datetime
    is_buyer_maker: bool
    is_best_match: bool | None
    is_rpi_trade: bool | None = key("isRPITrade")


class AggTrade(Model):
    """The fills of one taker order at one price.

    On futures, ``normal_quantity`` leaves out those against RPI orders.
    """

    agg_trade_id: int = key("a")
    price: Decimal = key("p")
    quantity: Decimal = key("q")
    first_trade_id: int = key("f")
    last_trade_id: int = key("l")
    time: datetime = key("T")
    is_buyer_maker: bool = key("m")
    is_best_match: bool | None = key("M")
    normal_quantity: Decimal | None = key("nq")


class Ticker(Model):
    """Statistics over a window. Which optional fields come depends on the call and its ``type``."""

    symbol: str
    last_price: Decimal
    open_price: Decimal
    high_price: Decimal
    low_price: Decimal
    volume: Decimal
    quote_volume: Decimal
    open_time: datetime | None
    close_time: datetime | None
    first_id: int
    last_id: int
    count: int
    price_change: Decimal | None
    price_change_percent: Decimal | None
    weighted_avg_price: Decimal | None
    prev_close_price: Decimal | None
    last_qty: Decimal | None
    bid_price: Decimal | None
    bid_qty: Decimal | None
    ask_price: Decimal | None
    ask_qty: Decimal | None


class PriceTicker(Model):
    """The last price. Only futures give its time."""

    symbol: str
    price: Decimal
    time: datetime | None


class BookTicker(Model):
    """The best bid and ask. Only futures give a time and an update id."""

    symbol: str
    bid_price: Decimal
    bid_qty: Decimal
    ask_price: Decimal
    ask_qty: Decimal
    time: datetime | None
    last_update_id: int | None
