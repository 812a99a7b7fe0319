"""Every typed method of spot, gathered from the files by topic."""

from binance_async.spot.account import AccountMethods
from binance_async.spot.market import MarketMethods
from binance_async.spot.order_lists import OrderListMethods
from binance_async.spot.session_methods import SessionMethods
from binance_async.spot.tickers import TickerMethods
from binance_async.spot.trading import TradingMethods
from binance_async.spot.triggered_lists import TriggeredListMethods


class SpotApi(
    MarketMethods,
    TickerMethods,
    TradingMethods,
    OrderListMethods,
    TriggeredListMethods,
    AccountMethods,
    SessionMethods,
    product="spot",
):
    """The operations of spot."""
