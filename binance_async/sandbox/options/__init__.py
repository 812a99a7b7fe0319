"""European options: limit orders, premiums and positions. Contracts never expire here."""

from ..product import Platform, ProductWallet
from . import table
from .controls import OptionsControls
from .exchange import OptionsExchange


def install(platform: Platform) -> OptionsControls:
    exchange = platform.part(OptionsExchange)
    table.install(exchange)
    platform.wallets["OPTION"] = ProductWallet("Options", "OPTIONS", exchange.trader)
    return OptionsControls(exchange)
