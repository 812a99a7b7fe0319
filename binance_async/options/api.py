"""Every typed method of options, gathered from the files by topic."""

from binance_async.options.account import AccountMethods
from binance_async.options.blocks import BlockMethods
from binance_async.options.market import MarketMethods
from binance_async.options.protection import ProtectionMethods
from binance_async.options.trading import TradingMethods


class OptionsApi(
    MarketMethods,
    TradingMethods,
    AccountMethods,
    ProtectionMethods,
    BlockMethods,
    product="options",
):
    """The operations of options."""
