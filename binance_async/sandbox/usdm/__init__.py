"""The USD-M futures product: linear perpetual contracts."""

from ..product import Platform, ProductWallet
from . import table
from .controls import UsdmControls
from .exchange import UsdmExchange


def install(platform: Platform) -> UsdmControls:
    exchange = platform.part(UsdmExchange)
    table.install(exchange)
    platform.wallets["UMFUTURE"] = ProductWallet("USDⓈ-M Futures", "FUTURES", exchange.trader)
    return UsdmControls(exchange)
