"""``client.options``: the operations, and what is built on them."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Unpack

from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.futures.user_stream import key_topic
from binance_async.live.account.links import PRIVATE_ADDRESSES
from binance_async.live.account.settings import Settings
from binance_async.live.account.topic import Topic
from binance_async.live.account.user_stream import UserStream
from binance_async.live.books.book import OrderBook, book_of
from binance_async.live.rules_cache import WithRules
from binance_async.live.streams.kinds import choice
from binance_async.live.subscription import StreamOptions
from binance_async.options.api import OptionsApi
from binance_async.options.history import OptionsHistory
from binance_async.options.live_account import LiveOptionsAccount, OptionsSource
from binance_async.options.streams import OptionsStreams, depth_speed
from binance_async.options.user_events import EVENTS
from binance_async.session.api import TwoTransports
from binance_async.session.prepared import preparing
from binance_async.transport.heartbeat import DEFAULT_MAX_AGE

# The path is the documented form here, so it is tried first.
_ADDRESSES = {"path": PRIVATE_ADDRESSES["path"], **PRIVATE_ADDRESSES}


class Options(WithRules, OptionsApi, TwoTransports):
    """European options, with symbols such as ``BTC-251226-110000-C``. All calls go over REST.

    The rate limits are this product's own, and low: 400 weight and 100 orders a minute, until
    the exchange states others.
    """

    prepare_order = preparing(OptionsApi.place_order)

    @cached_property
    def streams(self) -> OptionsStreams:
        """The market streams."""
        return OptionsStreams(self)

    @cached_property
    def history(self) -> OptionsHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return OptionsHistory(self)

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
        """A local book that keeps itself in sync. Use ``async with``.

        Each snapshot has ``depth`` levels a side and costs weight: 1 for 10, 20 or 50 levels, 5
        for 100, 10 for 500 and 20 for 1,000. So give ``depth=50`` to follow a whole chain.
        Updates come every 100 or 500 ms.

        Reads raise ``OutOfSync`` while the book may be over ``max_age`` seconds behind. ``None``
        switches that off. ``on_update`` is given the book after each change, while it is in sync.
        """
        choice("depth", depth, (10, 20, 50, 100, 500, 1000))
        suffix = f"@depth{depth_speed(speed_ms)}"
        return book_of(self, symbol, suffix, depth, speed_ms, max_age, on_gap, on_update)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the account's events, for ``async with`` and ``async for``.

        The listen key is kept alive, replaced when need be, and never deleted.
        """
        return UserStream(self, self._topic(), options)

    def live_account(
        self,
        *,
        symbols: Iterable[str] | None = None,
        max_queue: int = 10_000,
        on_gap: Callable[[Gap], object] | None = None,
        max_age: float | None = DEFAULT_MAX_AGE,
        since: Time | None = None,
        resume: bool = False,
    ) -> LiveOptionsAccount:
        """Return the balances, positions, open orders and fills, kept current in ``async with``.

        It is out of sync once ``age`` is over ``max_age`` seconds; ``None`` switches that off.
        Fills start at the entry, at ``since``, or with ``resume`` where the journal's last run
        stopped. Missed fills are looked for in ``symbols``, and in the contracts that have an
        order or a position, or that this client has traded: at weight 5 each, and in no others.
        That an event and ``my_trades`` give a fill the same trade id is unconfirmed.
        """
        settings = Settings(symbols, max_queue, on_gap, max_age, since, resume)
        return LiveOptionsAccount(OptionsSource(self, self._topic()), settings)

    def _topic(self) -> Topic:
        return key_topic(self, _ADDRESSES, EVENTS)
