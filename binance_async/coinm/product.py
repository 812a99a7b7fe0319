"""``client.coinm``: the operations, and what is built on them."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Unpack

from binance_async.coinm.api import CoinmApi
from binance_async.coinm.history import INCOME_PAGING, CoinmHistory
from binance_async.coinm.streams import CoinmStreams
from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.futures.account_models import Income
from binance_async.futures.books import WithBooks
from binance_async.futures.dead_man import WithDeadMan
from binance_async.futures.history import MY_TRADES_PAGING
from binance_async.futures.inverse_account import InverseSource
from binance_async.futures.live_account import FuturesAccount
from binance_async.futures.order_models import Order
from binance_async.futures.user_stream import key_topic
from binance_async.live.account.settings import Settings
from binance_async.live.account.user_stream import UserStream
from binance_async.live.recording.recordable import WithRecord
from binance_async.live.rules_cache import WithRules
from binance_async.live.subscription import StreamOptions
from binance_async.session.api import TwoTransports
from binance_async.session.prepared import preparing

_ADDRESSES = {"path": "/ws/{key}"}


class _Source(InverseSource[Order]):
    order_model = Order
    trades_paging = MY_TRADES_PAGING
    income_paging = INCOME_PAGING


class LiveFuturesAccount(FuturesAccount[Order, Income]):
    """A live account with positions and funding. Algo orders are not among its open orders.

    Quantities count contracts. A fill's ``quote_quantity`` is in dollars, and its commission and
    profit are in the coin.
    """


class Coinm(WithBooks, WithRecord, WithRules, CoinmApi, WithDeadMan, TwoTransports):
    """COIN-M futures. Plain orders go over the WebSocket API, and the rest over REST.

    Quantities count contracts of ``rules.contract_size`` dollars, and margin is in the coin.
    The rate limits and the position mode are shared with USD-M.
    """

    prepare_order = preparing(CoinmApi.place_order)
    _recorded_streams = (("trade", "@aggTrade"), ("mark", "@markPrice@1s"))

    @cached_property
    def streams(self) -> CoinmStreams:
        """The market streams."""
        return CoinmStreams(self)

    @cached_property
    def history(self) -> CoinmHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return CoinmHistory(self)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the account's events, for ``async with`` and ``async for``.

        The listen key is kept alive, replaced when need be, and never deleted. There is no
        ``TRADE_LITE``, and ``ALGO_UPDATE`` is unconfirmed.
        """
        topic = key_topic(self, _ADDRESSES)
        return UserStream(self, topic, options)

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
        stopped. ``symbols`` are searched for missed fills after every gap, beside those found in
        the income history.
        """
        settings = Settings(symbols, max_queue, on_gap, max_age, since, resume)
        return LiveFuturesAccount(_Source(self, key_topic(self, _ADDRESSES)), settings)

    async def _listings(self, symbols: list[str]) -> Any:
        return (await self.exchange_info()).raw["symbols"]
