"""``client.margin``: the operations, and what is built on them."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Unpack

from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.core.reply_models import Balance, Order
from binance_async.live.account.account import LiveAccount
from binance_async.live.account.settings import Settings
from binance_async.live.account.user_stream import UserStream
from binance_async.live.rules_cache import WithRules
from binance_async.live.subscription import StreamOptions
from binance_async.margin.api import MarginApi
from binance_async.margin.history import MarginHistory
from binance_async.margin.live_account import MarginSource
from binance_async.margin.user_stream import isolated_symbol, topic


class Margin(WithRules, MarginApi):
    """Cross and isolated margin."""

    @cached_property
    def history(self) -> MarginHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return MarginHistory(self)

    def user_events(
        self,
        *,
        symbol: str | None = None,
        is_isolated: bool | None = None,
        **options: Unpack[StreamOptions],
    ) -> UserStream:
        """Return the events of the cross account, or of the isolated account of ``symbol``.

        Use it with ``async with`` and ``async for``. The listen token or key renews itself.
        """
        account = topic(self, isolated_symbol(symbol, is_isolated))
        return UserStream(self, account, options)

    def live_account(
        self,
        *,
        symbol: str | None = None,
        is_isolated: bool | None = None,
        symbols: Iterable[str] | None = None,
        max_queue: int = 10_000,
        on_gap: Callable[[Gap], object] | None = None,
        max_age: float | None = 5.0,
        since: Time | None = None,
        resume: bool = False,
    ) -> LiveAccount[Order, Balance]:
        """Return the cross account, or the isolated account of ``symbol``, kept current.

        It works as spot's does. Balances have ``free`` and ``locked``; read debts and the margin
        level with ``account()`` or ``isolated_accounts()``.
        """
        symbol = isolated_symbol(symbol, is_isolated)
        settings = Settings(symbols, max_queue, on_gap, max_age, since, resume)
        if symbol is not None and settings.symbols - {symbol}:
            raise ConfigError(f"the isolated account of {symbol} trades no other symbols")
        return LiveAccount(MarginSource(self, symbol), settings)
