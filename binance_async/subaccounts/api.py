"""Every typed method for sub-accounts, gathered from the files by topic."""

from functools import cached_property

from binance_async.subaccounts.accounts import AccountMethods
from binance_async.subaccounts.keys import KeyMethods
from binance_async.subaccounts.managed import Managed
from binance_async.subaccounts.transfers import TransferMethods


class SubaccountsApi(AccountMethods, KeyMethods, TransferMethods, product="subaccounts"):
    """The operations on sub-accounts."""

    @cached_property
    def managed(self) -> Managed:
        """Sub-accounts that an investor has entrusted to a trading team."""
        return Managed(self._wiring, self._product, self._options)
