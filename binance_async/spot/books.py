"""``client.spot.order_book``."""

from collections.abc import Callable

from binance_async.core.errors import ConfigError
from binance_async.core.observer import Gap
from binance_async.live.books.book import OrderBook, book_of
from binance_async.session.api import Api
from binance_async.spot.streams import depth_speed, kinds_for
from binance_async.transport.heartbeat import DEFAULT_MAX_AGE

_DEEPEST = 5000


class WithBooks(Api):
    def order_book(
        self,
        symbol: str,
        *,
        depth: int = _DEEPEST,
        speed_ms: int = 100,
        sbe: bool = False,
        max_age: float | None = DEFAULT_MAX_AGE,
        on_gap: Callable[[Gap], object] | None = None,
        on_update: Callable[[OrderBook], object] | None = None,
    ) -> OrderBook:
        """A local book that keeps itself in sync. Enter it with ``async with``.

        Each snapshot has ``depth`` levels a side and costs weight: 5 up to 100 levels, 25 up to
        500, 50 up to 1,000 and 250 up to 5,000. Updates come every 100 or 1000 ms. With ``sbe``
        they come every 20 ms, by the binary feed, which needs an Ed25519 API key.

        Reads raise ``OutOfSync`` while the book may be over ``max_age`` seconds behind. ``None``
        switches that off. ``on_update`` is given the book after each change, while it is in sync.
        """
        if type(depth) is not int or not 1 <= depth <= _DEEPEST:
            raise ConfigError(f"depth must be from 1 to {_DEEPEST}, not {depth!r:.60}")
        suffix = f"@depth{depth_speed(speed_ms, sbe)}"
        return book_of(
            self, symbol, suffix, depth, speed_ms, max_age, on_gap, on_update, kinds_for(sbe)
        )
