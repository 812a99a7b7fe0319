"""A USD-M account, kept current."""

from binance_async.futures.account_models import Income
from binance_async.futures.history import MY_TRADES_PAGING
from binance_async.futures.live_account import FuturesAccount, FuturesSource
from binance_async.futures.order_models import Order
from binance_async.usdm.history import INCOME_PAGING


class UsdmSource(FuturesSource[Order]):
    order_model = Order
    trades_paging = MY_TRADES_PAGING
    income_paging = INCOME_PAGING


class LiveFuturesAccount(FuturesAccount[Order, Income]):
    """A live account with positions and funding. Algo orders are not among its open orders."""
