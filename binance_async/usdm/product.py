"""``client.usdm``: the operations, and what is built on them."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Unpack

from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.futures.books import WithBooks
from binance_async.futures.dead_man import WithDeadMan
from binance_async.futures.user_stream import key_topic
from binance_async.live.account.links import PRIVATE_ADDRESSES
from binance_async.live.account.settings import Settings
from binance_async.live.account.user_stream import UserStream
from binance_async.live.recording.recordable import WithRecord
from binance_async.live.rules_cache import WithRules
from binance_async.live.subscription import StreamOptions
from binance_async.session.api import TwoTransports
from binance_async.session.prepared import preparing
from binance_async.usdm.api import UsdmApi
from binance_async.usdm.history import UsdmHistory
from binance_async.usdm.live_account import LiveFuturesAccount, UsdmSource
from binance_async.usdm.streams import UsdmStreams


class Usdm(WithBooks, WithRecord, WithRules, UsdmApi, WithDeadMan, TwoTransports):
    """USD-M futures. Orders go over the WebSocket API, and reads over REST."""

    prepare_order = preparing(UsdmApi.place_order)
    _recorded_streams = (("trade", "@aggTrade"), ("mark", "@markPrice@1s"))

    @cached_property
    def streams(self) -> UsdmStreams:
        """The market streams."""
        return UsdmStreams(self)

    @cached_property
    def history(self) -> UsdmHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return UsdmHistory(self)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the account's events, for ``async with`` and ``async for``.

        The listen key is kept alive and replaced when need be. It is never deleted, since other
        programs on the account share it. Only events of one type are sure to come in order.
        """
        return UserStream(self, key_topic(self, PRIVATE_ADDRESSES), options)

    def live_account(
        self,
        *,
        symbols: Iterable[str] | None = None,
        max_queue: int = 10_000,
        on_gap: Callable[[Gap], object] | None = None,
        max_age: float | None = 5.0,
        since: Time | None = None,
        resume: bool = False,
    ) -> LiveFuturesAccount:
        """Return the balances, positions, open orders and fills, kept current in ``async with``.

        It is out of sync once ``age`` is over ``max_age`` seconds; ``None`` switches that off.
        Fills start at the entry, at ``since``, or with ``resume`` where the journal's last run
        stopped.

        ``symbols`` are searched for missed fills after every gap, beside those found in the income
        history. Entering costs about 135 weight, and a gap 210, plus 15 for each symbol in use.
        """
        settings = Settings(symbols, max_queue, on_gap, max_age, since, resume)
        return LiveFuturesAccount(UsdmSource(self, key_topic(self, PRIVATE_ADDRESSES)), settings)

    async def _listings(self, symbols: list[str]) -> Any:
        return (await self.exchange_info()).raw["symbols"]
