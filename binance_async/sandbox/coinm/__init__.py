"""The COIN-M futures product: inverse contracts, on USD-M's engine and budgets."""

from ..product import Platform, ProductWallet
from . import table
from .controls import CoinmControls
from .exchange import CoinmExchange


def install(platform: Platform) -> CoinmControls:
    exchange = platform.part(CoinmExchange)
    table.install(exchange)
    platform.wallets["CMFUTURE"] = ProductWallet("COIN-M Futures", "DELIVERY", exchange.trader)
    return CoinmControls(exchange)
