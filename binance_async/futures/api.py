"""The declarations that USD-M and COIN-M both have, gathered from the files by topic."""

from binance_async.futures.account import AccountMethods
from binance_async.futures.algo_orders import AlgoOrderMethods
from binance_async.futures.batches import BatchMethods
from binance_async.futures.controls import ControlMethods
from binance_async.futures.downloads import DownloadMethods
from binance_async.futures.market import MarketMethods
from binance_async.futures.orders import OrderMethods
from binance_async.futures.session_methods import SessionMethods


class FuturesApi(
    MarketMethods,
    OrderMethods,
    AlgoOrderMethods,
    BatchMethods,
    AccountMethods,
    ControlMethods,
    DownloadMethods,
    SessionMethods,
):
    """A subclass names its product and its path prefix, and states what differs."""
