"""``order_book`` for the futures products."""

from collections.abc import Callable

from binance_async.core.observer import Gap
from binance_async.live.books.book import OrderBook, book_of
from binance_async.live.streams.kinds import choice, speed_suffix
from binance_async.session.api import Api
from binance_async.transport.heartbeat import DEFAULT_MAX_AGE


class WithBooks(Api):
    """For a product that has ``streams`` with diffs, and a ``depth`` operation."""

    def order_book(
        self,
        symbol: str,
        *,
        depth: int = 1000,
        speed_ms: int = 100,
        max_age: float | None = DEFAULT_MAX_AGE,
        on_gap: Callable[[Gap], object] | None = None,
        on_update: Callable[[OrderBook], object] | None = None,
    ) -> OrderBook:
        """A local book, without RPI orders, that keeps itself in sync. Use ``async with``.

        Each snapshot has ``depth`` levels a side and costs weight: 2 for 5, 10, 20 or 50 levels, 5
        for 100, 10 for 500 and 20 for 1,000. Updates come every 100, 250 or 500 ms.

        Reads raise ``OutOfSync`` while the book may be over ``max_age`` seconds behind. ``None``
        switches that off. ``on_update`` is given the book after each change, while it is in sync.
        """
        choice("depth", depth, (5, 10, 20, 50, 100, 500, 1000))
        suffix = f"@depth{speed_suffix(speed_ms, 250, 100, 500)}"
        return book_of(self, symbol, suffix, depth, speed_ms, max_age, on_gap, on_update)
