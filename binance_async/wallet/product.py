"""``client.wallet``: the operations, and what is built on them."""

from functools import cached_property

from binance_async.wallet.api import WalletApi
from binance_async.wallet.history import WalletHistory


class Wallet(WalletApi):
    """Deposits, withdrawals, transfers and account status."""

    @cached_property
    def history(self) -> WalletHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return WalletHistory(self)
