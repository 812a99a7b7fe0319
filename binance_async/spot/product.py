"""``client.spot``: the operations, and what is built on them.

Streams, books, history and the live account load on first use: an order needs none of them.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.core.reply_models import Balance, Order
from binance_async.live.recording.recordable import WithRecord
from binance_async.live.rules_cache import WithRules
from binance_async.session.api import TwoTransports
from binance_async.session.prepared import preparing
from binance_async.spot.api import SpotApi
from binance_async.transport.heartbeat import DEFAULT_MAX_AGE

if TYPE_CHECKING:
    from binance_async.live.account.account import LiveAccount
    from binance_async.live.account.user_stream import UserStream
    from binance_async.live.books.book import OrderBook
    from binance_async.live.subscription import StreamOptions
    from binance_async.spot.history import SpotHistory
    from binance_async.spot.streams import SpotStreams

_DEEPEST = 5000


class Spot(WithRecord, WithRules, SpotApi, TwoTransports):
    """Spot trading. Orders go over the WebSocket API, and reads over REST."""

    prepare_order = preparing(SpotApi.place_order)

    @cached_property
    def streams(self) -> "SpotStreams":
        """The market streams."""
        from binance_async.spot.streams import SpotStreams

        return SpotStreams(self)

    @cached_property
    def history(self) -> "SpotHistory":
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        from binance_async.spot.history import SpotHistory

        return SpotHistory(self)

    def order_book(
        self,
        symbol: str,
        *,
        depth: int = _DEEPEST,
        speed_ms: int = 100,
        sbe: bool = False,
        max_age: float | None = DEFAULT_MAX_AGE,
        on_gap: Callable[[Gap], object] | None = None,
        on_update: "Callable[[OrderBook], object] | None" = None,
    ) -> "OrderBook":
        """A local book that keeps itself in sync. Enter it with ``async with``.

        Each snapshot has ``depth`` levels a side and costs weight: 5 up to 100 levels, 25 up to
        500, 50 up to 1,000 and 250 up to 5,000. Updates come every 100 or 1000 ms. With ``sbe``
        they come every 20 ms, by the binary feed, which needs an Ed25519 API key.

        Reads raise ``OutOfSync`` while the book may be over ``max_age`` seconds behind. ``None``
        switches that off. ``on_update`` is given the book after each change, while it is in sync.
        """
        from binance_async.live.books.book import book_of
        from binance_async.spot.streams import depth_speed, kinds_for

        if type(depth) is not int or not 1 <= depth <= _DEEPEST:
            raise ConfigError(f"depth must be from 1 to {_DEEPEST}, not {depth!r:.60}")
        suffix = f"@depth{depth_speed(speed_ms, sbe)}"
        return book_of(
            self, symbol, suffix, depth, speed_ms, max_age, on_gap, on_update, kinds_for(sbe)
        )

    def user_events(self, **options: "Unpack[StreamOptions]") -> "UserStream":
        """Return the account's order and balance events, for ``async with`` and ``async for``.

        Entering waits for the exchange's confirmation. All readers share one connection. Events
        missed in a gap are not made up for: ``live_account()`` does that.
        """
        from binance_async.live.account.user_stream import UserStream
        from binance_async.spot.user_stream import topic

        return UserStream(self, topic(self), options)

    def live_account(
        self,
        *,
        symbols: Iterable[str] | None = None,
        max_queue: int = 10_000,
        on_gap: Callable[[Gap], object] | None = None,
        max_age: float | None = 5.0,
        since: Time | None = None,
        resume: bool = False,
    ) -> "LiveAccount[Order, Balance]":
        """Return the account's balances, open orders and fills, kept current in ``async with``.

        It is out of sync once ``age`` is over ``max_age`` seconds; ``None`` switches that off.
        Fills start at the entry, at ``since``, or with ``resume`` where the journal's last run
        stopped.

        Name in ``symbols`` those that other programs trade on this account: they are then searched
        for missed fills after every gap, and not only when a balance points to them. Entering costs
        about 200 weight, and a gap 300, plus 60 for each symbol in use.
        """
        from binance_async.live.account.account import LiveAccount
        from binance_async.live.account.settings import Settings
        from binance_async.spot.live_account import SpotSource

        settings = Settings(symbols, max_queue, on_gap, max_age, since, resume)
        return LiveAccount(SpotSource(self), settings)

    async def _listings(self, symbols: list[str]) -> Any:
        return (await self.exchange_info(symbols=symbols)).raw["symbols"]
