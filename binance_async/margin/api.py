"""Every typed method of cross and isolated margin, gathered from the files by topic."""

from binance_async.margin.account import AccountMethods
from binance_async.margin.keys import KeyMethods
from binance_async.margin.loans import LoanMethods
from binance_async.margin.market import MarketMethods
from binance_async.margin.order_lists import OrderListMethods
from binance_async.margin.trading import TradingMethods


class MarginApi(
    TradingMethods,
    OrderListMethods,
    LoanMethods,
    AccountMethods,
    MarketMethods,
    KeyMethods,
    product="margin",
):
    """The operations of cross and isolated margin."""
