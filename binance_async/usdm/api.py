"""Every typed method of USD-M futures, gathered from the files by topic."""

from binance_async.usdm.account import AccountMethods
from binance_async.usdm.algo_orders import AlgoOrderMethods
from binance_async.usdm.batches import BatchMethods
from binance_async.usdm.convert import ConvertMethods
from binance_async.usdm.downloads import DownloadMethods
from binance_async.usdm.market import MarketMethods
from binance_async.usdm.prices import PriceMethods
from binance_async.usdm.session_methods import SessionMethods
from binance_async.usdm.settings import SettingsMethods
from binance_async.usdm.statistics import StatisticsMethods
from binance_async.usdm.trading import TradingMethods


class UsdmApi(
    MarketMethods,
    PriceMethods,
    StatisticsMethods,
    TradingMethods,
    AlgoOrderMethods,
    AccountMethods,
    SettingsMethods,
    ConvertMethods,
    DownloadMethods,
    SessionMethods,
    BatchMethods,
    product="usdm",
):
    """The operations of USD-M futures."""
