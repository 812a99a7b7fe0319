"""The public trades of one symbol, and the candles and statistics drawn from them."""

from bisect import bisect_left
from calendar import timegm
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from itertools import groupby
from typing import Any

from ..wire import DAY, ZERO, EndTime, Json, Params, Time
from .symbols import Symbol

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400, "w": 604800, "M": 0}
_NAMES = "1s 1m 3m 5m 15m 30m 1h 2h 4h 6h 8h 12h 1d 3d 1w 1M"
INTERVALS = {name: int(name[:-1]) * _SECONDS[name[-1]] * 1000 for name in _NAMES.split()}

_FIRST_MONDAY = 4 * DAY
_MINUTE = 60_000


@dataclass(slots=True)
class Trade:
    id: int
    price: Decimal
    quantity: Decimal
    quote_quantity: Decimal
    time: Time
    buyer_is_maker: bool

    def describe(self) -> Json:
        return {
            "id": self.id,
            "price": self.price,
            "qty": self.quantity,
            "quoteQty": self.quote_quantity,
            "time": self.time,
            "isBuyerMaker": self.buyer_is_maker,
        }

    def event(self) -> Json:
        taken = {"T": self.time, "m": self.buyer_is_maker}
        return {"t": self.id, "p": self.price, "q": self.quantity, **taken}


@dataclass(slots=True)
class Aggregate:
    """The trades of one taker at one price."""

    id: int
    first: Trade
    last_id: int
    quantity: Decimal

    @property
    def time(self) -> Time:
        return self.first.time

    def describe(self) -> Json:
        head = {"a": self.id, "p": self.first.price, "q": self.quantity, "f": self.first.id}
        return {**head, "l": self.last_id, "T": self.time, "m": self.first.buyer_is_maker}


@dataclass(slots=True)
class Summary:
    """A span of trading. One with no trades is flat at the previous close."""

    start: Time
    end: Time
    previous_close: Decimal
    open: Decimal
    high: Decimal
    low: Decimal
    close: Decimal
    volume: Decimal
    quote_volume: Decimal
    taker_buy_volume: Decimal
    taker_buy_quote_volume: Decimal
    first_id: int
    last_id: int
    count: int
    average: Decimal

    @property
    def percent(self) -> str:
        return f"{(self.close - self.open) / self.open * 100:.3f}"

    def statistics(self, full: bool) -> Json:
        change = {
            "priceChange": self.close - self.open,
            "priceChangePercent": self.percent,
            "weightedAvgPrice": self.average,
        }
        return {
            **(change if full else {}),
            "openPrice": self.open,
            "highPrice": self.high,
            "lowPrice": self.low,
            "lastPrice": self.close,
            "volume": self.volume,
            "quoteVolume": self.quote_volume,
            "openTime": self.start,
            "closeTime": self.end,
            "firstId": self.first_id,
            "lastId": self.last_id,
            "count": self.count,
        }

    def ticker(self, full: bool) -> Json:
        """Return the statistics under their names in a stream's event."""
        event: Json = {"c": self.close, "o": self.open, "h": self.high, "l": self.low}
        event.update(v=self.volume, q=self.quote_volume)
        if full:
            event.update(p=self.close - self.open, P=self.percent, w=self.average)
            event.update(O=self.start, C=self.end, F=self.first_id, L=self.last_id, n=self.count)
        return event

    def kline(self) -> list[Any]:
        prices = self.open, self.high, self.low, self.close
        taken = self.taker_buy_volume, self.taker_buy_quote_volume
        rest = self.volume, self.end, self.quote_volume, self.count
        return [self.start, *prices, *rest, *taken, "0"]


@dataclass(frozen=True, slots=True)
class Interval:
    """Numbers the candles of one length, in a time zone ``offset`` ms ahead of UTC."""

    name: str
    offset: int = 0

    def index(self, time: int) -> int:
        if length := INTERVALS[self.name]:
            return (time + self.offset - self._origin) // length
        date = datetime.fromtimestamp((time + self.offset) // 1000, UTC)
        return date.year * 12 + date.month - 1

    def start(self, index: int) -> int:
        if length := INTERVALS[self.name]:
            return index * length + self._origin - self.offset
        return timegm((index // 12, index % 12 + 1, 1, 0, 0, 0)) * 1000 - self.offset

    @property
    def _origin(self) -> int:
        return _FIRST_MONDAY if self.name == "1w" else 0


class Tape:
    """Trades in order. Listeners hear of each trade, and of each aggregate once it is whole."""

    def __init__(self, symbol: Symbol, price: Decimal, listed: int) -> None:
        self.price = price
        self.count = 0
        self.trades: list[Trade] = []
        self.aggregates: list[Aggregate] = []
        self.on_trade: list[Callable[[Trade], object]] = []
        self.on_aggregate: list[Callable[[Aggregate], object]] = []
        self._symbol = symbol
        self._listed = listed
        self._growing: Aggregate | None = None
        self._aggregate_count = 0
        self._times: list[int] = []
        # Entry n of these holds the state before trade n, so any span sums in one subtraction.
        self._prices = [price]
        self._totals = [(ZERO, ZERO, ZERO, ZERO, 0)]
        self._thinned = 0  # So many of ``_times`` are what ``forget`` has left.

    def open_at(self, price: Decimal) -> None:
        """Set the price that stands until the first trade."""
        if not self.count:
            self.price = self._prices[0] = price

    def forget(self, keep: int) -> None:
        """Keep the last trades only. Candles of a minute and longer stay exact.

        Those need just the first, highest, lowest and last trade of each minute.
        """
        del self.trades[:-keep], self.aggregates[:-keep]
        start, end = self._thinned, len(self._times) - keep
        if end <= start:
            return
        times, prices, kept = self._times, self._prices, []
        start = bisect_left(times, times[start] // _MINUTE * _MINUTE)
        for _, minute in groupby(range(start, end), lambda index: times[index] // _MINUTE):
            span = [(prices[index + 1], index) for index in minute]
            kept += sorted({span[0][1], min(span)[1], max(span)[1], span[-1][1]})
        times[start:end] = [times[index] for index in kept]
        prices[start + 1 : end + 1] = [prices[index + 1] for index in kept]
        self._totals[start + 1 : end + 1] = [self._totals[index + 1] for index in kept]
        self._thinned = start + len(kept)

    def record(
        self, price: Decimal, quantity: Decimal, quote: Decimal, now: Time, buyer_is_maker: bool
    ) -> Trade:
        """Add a trade. Call ``seal`` when its taker is done."""
        if self.trades:
            now = max(now, self.trades[-1].time)  # The clock may have been set back.
        self.count += 1
        trade = Trade(self.count, price, quantity, quote, now, buyer_is_maker)
        self.price = price
        self.trades.append(trade)
        self._times.append(now)
        self._prices.append(price)
        volume, quote_volume, bought, quote_bought, _ = self._totals[-1]
        if not buyer_is_maker:
            bought, quote_bought = bought + quantity, quote_bought + quote
        self._totals.append(
            (volume + quantity, quote_volume + quote, bought, quote_bought, trade.id)
        )
        if self._growing and self._growing.first.price == price:
            self._growing.last_id = trade.id
            self._growing.quantity += quantity
        else:
            self.seal()
            self._aggregate_count += 1
            self._growing = Aggregate(self._aggregate_count, trade, trade.id, quantity)
        for listener in self.on_trade:
            listener(trade)
        return trade

    def seal(self) -> None:
        aggregate, self._growing = self._growing, None
        if aggregate:
            self.aggregates.append(aggregate)
            for listener in self.on_aggregate:
                listener(aggregate)

    @property
    def last_quantity(self) -> Decimal:
        return self.trades[-1].quantity if self.trades else ZERO

    def since(self, first_id: int | None, limit: int) -> list[Trade]:
        """Return the trades from an id on, or else the latest."""
        before = self.count - limit if first_id is None else first_id - 1
        start = max(before - (self.count - len(self.trades)), 0)
        return self.trades[start : start + limit]

    def average(self, now: int, minutes: int = 5) -> Decimal:
        """Return the volume-weighted price of the last minutes, or else the last price."""
        before = self._totals[bisect_left(self._times, now - minutes * 60_000)]
        volume = self._totals[-1][0] - before[0]
        if not volume:
            return self.price
        return round(self._symbol.price_for(volume, self._totals[-1][1] - before[1]), 8)

    def summary(self, start: Time, end: Time) -> Summary:
        """Sum up from ``start`` to ``end``, both inclusive."""
        low, high = bisect_left(self._times, start), bisect_left(self._times, end + 1)
        previous = self._prices[low]
        prices = self._prices[low + 1 : high + 1] or [previous]
        a, b = self._totals[low], self._totals[high]
        first_id, last_id = (a[4] + 1, b[4]) if high > low else (-1, -1)
        return Summary(
            *(start, end, previous, prices[0], max(prices), min(prices), prices[-1]),
            *(b[0] - a[0], b[1] - a[1], b[2] - a[2], b[3] - a[3]),
            *(first_id, last_id, b[4] - a[4]),
            b[0] - a[0] and self._symbol.price_for(b[0] - a[0], b[1] - a[1]),
        )

    def last_day(self, now: Time) -> Summary:
        return self.summary(Time(now - DAY), now)

    def candle(self, interval: Interval, index: int) -> Summary:
        return self.summary(Time(interval.start(index)), EndTime(interval.start(index + 1) - 1))

    def klines(self, params: Params, now: int, offset: int = 0, most: int = 1000) -> list[Any]:
        """Answer a klines request. Candles run without a break from the listing to now."""
        name = params.need_choice("interval", INTERVALS, (-1120, "Invalid interval."))
        interval, limit = Interval(name, offset), params.limit(most=most)
        start, end = params.span()
        first = interval.index(min(self._listed, now, *self._times[:1]))
        if name == "1s" and self._thinned:
            first = interval.index(self._times[self._thinned - 1]) + 1
        last = interval.index(now if end is None else min(end, now))
        if start is None:
            first = max(first, last - limit + 1)
        else:
            first = max(first, interval.index(min(max(start - 1, DAY), now)) + 1)
        indexes = range(first, min(last + 1, first + limit))
        return [self.candle(interval, index).kline() for index in indexes]
