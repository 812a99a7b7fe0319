"""The market events that spot and futures have in common."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.model import Model, Recovered, key
from binance_async.core.reply_models.packed import read_levels, unpacked


class NamedEvent(Model):
    """An event that needs the name of its stream to say what it is about."""

    __slots__ = ("_stream",)

    def __init__(self, raw: Any, stream: str = "") -> None:
        self._raw = raw
        self._stream = stream

    @property
    def stream(self) -> str:
        return self._stream

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NamedEvent) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._stream)

    def __reduce__(self) -> Any:
        return type(self), (self._raw, self._stream)


class StreamEvent(NamedEvent):
    """A message of a stream that this version has no model for: read ``raw``."""

    event_type: str | None = key("e")
    event_time: datetime | None = key("E")
    symbol: str | None = key("s")


class MarketEvent(Model):
    event_time: datetime = key("E")
    symbol: str = key("s")


class BackfillableEvent(MarketEvent):
    @property
    def backfilled(self) -> bool:
        """Whether the stream missed this, and it was fetched over REST instead."""
        return isinstance(self._raw, Recovered)


class TradeEvent(BackfillableEvent):
    """A trade of anyone's. Block trades have ids of their own.

    Only futures give ``trade_type``: ``MARKET`` is a trade on the book, and the price of any other
    kind, such as ``INSURANCE_FUND`` or ``ADL``, says nothing about the market.
    """

    trade_id: int = key("t")
    price: Decimal = key("p")
    quantity: Decimal = key("q")
    time: datetime = key("T")
    is_buyer_maker: bool = key("m")
    trade_type: str | None = key("X")


class AggTradeEvent(BackfillableEvent):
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
    normal_quantity: Decimal | None = key("nq")


class KlineEvent(BackfillableEvent):
    """A candle so far. It is final once ``is_closed``. A backfilled one has no trade ids."""

    interval: str = key("k.i")
    open_time: datetime = key("k.t")
    close_time: datetime = key("k.T")
    open: Decimal = key("k.o")
    high: Decimal = key("k.h")
    low: Decimal = key("k.l")
    close: Decimal = key("k.c")
    volume: Decimal = key("k.v")
    quote_volume: Decimal = key("k.q")
    trade_count: int = key("k.n")
    taker_buy_volume: Decimal = key("k.V")
    taker_buy_quote_volume: Decimal = key("k.Q")
    first_trade_id: int | None = key("k.f")
    last_trade_id: int | None = key("k.L")
    is_closed: bool = key("k.x")


class MiniTickerEvent(MarketEvent):
    """Prices and volumes over the last 24 hours.

    Only futures give ``symbol_type``: 1 for USD-M, and 2 for COIN-M, whose ``volume`` counts
    contracts and whose ``quote_volume`` is in the base asset. Whole-market streams mix the two.
    """

    last_price: Decimal = key("c")
    open_price: Decimal = key("o")
    high_price: Decimal = key("h")
    low_price: Decimal = key("l")
    volume: Decimal = key("v")
    quote_volume: Decimal = key("q")
    symbol_type: int | None = key("st")


class TickerEvent(MiniTickerEvent):
    """Statistics over a rolling window. Only spot's 24-hour ticker has every optional field."""

    price_change: Decimal = key("p")
    price_change_percent: Decimal = key("P")
    weighted_avg_price: Decimal = key("w")
    open_time: datetime = key("O")
    close_time: datetime = key("C")
    first_id: int = key("F")
    last_id: int = key("L")
    count: int = key("n")
    prev_close_price: Decimal | None = key("x")
    last_qty: Decimal | None = key("Q")
    bid_price: Decimal | None = key("b")
    bid_qty: Decimal | None = key("B")
    ask_price: Decimal | None = key("a")
    ask_qty: Decimal | None = key("A")


class BookTickerEvent(Model):
    """The best bid and ask. Futures add the two times and ``symbol_type`` (2 is COIN-M).

    SBE adds ``event_time``.
    """

    symbol: str = key("s")
    last_update_id: int = key("u")
    bid_price: Decimal = key("b")
    bid_qty: Decimal = key("B")
    ask_price: Decimal = key("a")
    ask_qty: Decimal = key("A")
    event_time: datetime | None = key("E")
    transaction_time: datetime | None = key("T")
    symbol_type: int | None = key("st")


class _WithLevels(Model):
    @property
    def raw(self) -> Any:
        """The parsed JSON as it came. An SBE event is given in the same form."""
        return unpacked(self._raw)


class DepthEvent(MarketEvent, _WithLevels):
    """The levels that changed, as ``(price, quantity)``. A quantity of 0 removes its level.

    Only futures give ``previous_update_id`` and ``transaction_time``.
    """

    first_update_id: int = key("U")
    last_update_id: int = key("u")
    bids: list[tuple[Decimal, Decimal]] = key("b", convert=read_levels)
    asks: list[tuple[Decimal, Decimal]] = key("a", convert=read_levels)
    previous_update_id: int | None = key("pu")
    transaction_time: datetime | None = key("T")

    def _rows(self) -> tuple[Any, Any]:
        """The bids and asks as they came, for a book, which converts only what is read."""
        return self._raw["b"], self._raw["a"]


class PartialDepthEvent(NamedEvent, _WithLevels):
    """The best levels, as ``(price, quantity)``. Futures add both times, SBE the first."""

    last_update_id: int = key("lastUpdateId", "u")
    bids: list[tuple[Decimal, Decimal]] = key("bids", "b", convert=read_levels)
    asks: list[tuple[Decimal, Decimal]] = key("asks", "a", convert=read_levels)
    event_time: datetime | None = key("E")
    transaction_time: datetime | None = key("T")

    @property
    def symbol(self) -> str:
        return self._stream.partition("@")[0].upper()
