"""Every typed method of USD-M futures, gathered from the files by topic."""

from binance_async.futures.api import FuturesApi
from binance_async.futures.linear import LinearMethods
from binance_async.usdm.account import AccountMethods
from binance_async.usdm.convert import ConvertMethods
from binance_async.usdm.market import MarketMethods
from binance_async.usdm.prices import PriceMethods
from binance_async.usdm.settings import SettingsMethods
from binance_async.usdm.statistics import StatisticsMethods
from binance_async.usdm.trading import TradingMethods


class UsdmApi(
    LinearMethods,
    FuturesApi,
    MarketMethods,
    PriceMethods,
    StatisticsMethods,
    TradingMethods,
    AccountMethods,
    SettingsMethods,
    ConvertMethods,
    product="usdm",
    prefix="/fapi/v1",
):
    """The operations of USD-M futures."""
