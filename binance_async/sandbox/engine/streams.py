"""Streams that any product can draw from a book and a tape. Each returns its own stop."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from ..clock import Clock, Throttle
from ..wire import Json, Publish, Stop
from .book import Book, TextLevel
from .exchange import Exchange, MarketT
from .market import Market
from .tape import Interval

T = TypeVar("T")

_MOST_CANDLES_AFTER_A_JUMP = 1000
_RECORDED_SECONDS = 0.1


def listen(listeners: list[T], listener: T, *stops: Stop) -> Stop:
    listeners.append(listener)

    def stop() -> None:
        listeners.remove(listener)
        for other in stops:
            other()

    return stop


def throttled(
    clock: Clock, seconds: float, listeners: list[Any], callback: Callable[[], object]
) -> Stop:
    """Call back at most once a period, and only after ``listeners`` were told something."""
    throttle = Throttle(clock, seconds, callback)
    return listen(listeners, throttle.trigger, throttle.cancel)


def depth_diffs(
    clock: Clock,
    seconds: float,
    book: Book[Any],
    callback: Callable[[int, int, list[Any], list[Any]], object],
) -> Stop:
    """Call back with the first and last update id, and the changed bids and asks."""
    changes: dict[str, dict[Decimal, Decimal]] = {"BUY": {}, "SELL": {}}
    sent = book.update_id

    def flush() -> None:
        bids, asks = sorted(changes["BUY"].items(), reverse=True), sorted(changes["SELL"].items())
        changes.update(BUY={}, SELL={})
        if sent != book.update_id:
            send(bids, asks)

    def send(bids: list[Any], asks: list[Any]) -> None:
        nonlocal sent
        first, sent = sent + 1, book.update_id
        callback(first, sent, bids, asks)

    throttle = Throttle(clock, seconds, flush)

    def note(side: str, price: Decimal, total: Decimal) -> None:
        changes[side][price] = total
        throttle.trigger()

    def note_batch(bids: list[TextLevel], asks: list[TextLevel]) -> None:
        is_due = seconds <= _RECORDED_SECONDS  # It has waited out its period once already.
        if is_due and sent + 1 == book.update_id:
            send(bids, asks)
            return
        for side, rows in (("BUY", bids), ("SELL", asks)):
            changes[side].update((Decimal(price), Decimal(total)) for price, total in rows)
        (flush if is_due else throttle.trigger)()

    return listen(book.watchers, note, throttle.cancel, listen(book.on_batch, note_batch))


class Klines:
    """Publishes the open candle after trades, and every candle once when it closes."""

    def __init__(
        self, clock: Clock, seconds: float, market: Market, interval: Interval, publish: Publish
    ) -> None:
        self._clock = clock
        self._symbol = market.symbol.name
        self._tape = market.tape
        self._interval = interval
        self._publish = publish
        self._open = interval.index(clock.now())
        self._timer = clock.at(interval.start(self._open + 1), self._roll)
        self._stop_updates = throttled(clock, seconds, market.tape.on_trade, self._update)

    def stop(self) -> None:
        self._timer.cancel()
        self._stop_updates()

    def _roll(self) -> None:
        current = self._interval.index(self._clock.now())
        if current > self._open:
            for index in range(max(self._open, current - _MOST_CANDLES_AFTER_A_JUMP), current):
                self._send(index, closed=True)
            self._open = current
            self._timer.cancel()
            self._timer = self._clock.at(self._interval.start(current + 1), self._roll)

    def _update(self) -> None:
        self._roll()
        self._send(self._open, closed=False)

    def _send(self, index: int, closed: bool) -> None:
        candle = self._tape.candle(self._interval, index)
        body = dict(zip("tohlcvTqnVQB", candle.kline(), strict=True))  # The columns of a REST row.
        body.update(s=self._symbol, i=self._interval.name, x=closed)
        body.update(f=candle.first_id, L=candle.last_id)
        self._publish({"e": "kline", "E": self._clock.now(), "s": self._symbol, "k": body})


def book_tickers(markets: list[MarketT], callback: Callable[[MarketT, Json], object]) -> Stop:
    """Call back with a market and the top of its book, whenever that has changed."""

    def watch(market: MarketT) -> Stop:
        top = market.book.top()

        def check() -> None:
            nonlocal top
            if top != (top := market.book.top()):
                callback(market, top)

        return listen(market.on_settled, check)

    stops = [watch(market) for market in markets]
    return lambda: [stop() for stop in stops]


def all_tickers(
    exchange: Exchange[MarketT, Any], ticker: Callable[[MarketT], Json], publish: Publish
) -> Stop:
    """Once a second, the tickers of the symbols that have traded."""
    changed: dict[MarketT, None] = {}

    def flush() -> None:
        publish([ticker(market) for market in changed])
        changed.clear()

    throttle = Throttle(exchange.clock, 1, flush)

    def note(market: MarketT) -> None:
        changed[market] = None
        throttle.trigger()

    return listen(exchange.on_trade, note, throttle.cancel)
