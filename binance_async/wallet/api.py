"""Every typed method of the wallet, gathered from the files by topic."""

from binance_async.wallet.account import AccountMethods
from binance_async.wallet.assets import AssetMethods
from binance_async.wallet.capital import CapitalMethods
from binance_async.wallet.payments import PaymentMethods
from binance_async.wallet.travel_rule import TravelRuleMethods


class WalletApi(
    AccountMethods,
    AssetMethods,
    CapitalMethods,
    PaymentMethods,
    TravelRuleMethods,
    product="wallet",
):
    """The operations of the wallet."""
