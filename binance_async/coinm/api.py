"""Every typed method of COIN-M futures, gathered from the files by topic."""

from binance_async.coinm.account import AccountMethods
from binance_async.coinm.market import MarketMethods
from binance_async.coinm.statistics import StatisticsMethods
from binance_async.coinm.trading import TradingMethods
from binance_async.futures.api import FuturesApi
from binance_async.futures.inverse import InverseMethods


class CoinmApi(
    InverseMethods,
    MarketMethods,
    TradingMethods,
    AccountMethods,
    StatisticsMethods,
    FuturesApi,
    product="coinm",
    prefix="/dapi/v1",
):
    """The operations of COIN-M futures."""
