"""The wallet product: transfers, deposits, withdrawals and the account's status."""

from ..product import Platform
from . import assets, capital, dust, transfers
from .controls import WalletControls
from .records import Wallet


def install(platform: Platform) -> WalletControls:
    wallet = platform.part(Wallet)
    for part in (assets, capital, dust, transfers):
        part.install(wallet)
    return WalletControls(wallet)
