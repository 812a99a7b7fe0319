"""A USD-M account, kept current."""

from collections.abc import Callable, Iterable

from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.futures.account_models import Income
from binance_async.futures.live_account import FuturesAccount, FuturesSource
from binance_async.futures.order_models import Order
from binance_async.live.account.settings import Settings
from binance_async.session.api import Api
from binance_async.usdm.history import INCOME_PAGING, MY_TRADES_PAGING
from binance_async.usdm.user_stream import topic


class _Source(FuturesSource[Order]):
    order_model = Order
    trades_paging = MY_TRADES_PAGING
    income_paging = INCOME_PAGING


class LiveFuturesAccount(FuturesAccount[Order, Income]):
    """A live account with positions and funding. Algo orders are not among its open orders."""


class WithLiveAccount(Api):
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
        return LiveFuturesAccount(_Source(self, topic(self)), settings)
