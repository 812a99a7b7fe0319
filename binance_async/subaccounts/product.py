"""``client.subaccounts``: the operations, and what is built on them."""

from functools import cached_property

from binance_async.subaccounts.api import SubaccountsApi
from binance_async.subaccounts.history import SubaccountsHistory


class Subaccounts(SubaccountsApi):
    """Sub-accounts, named by email. Calls need the master's key unless they say otherwise."""

    @cached_property
    def history(self) -> SubaccountsHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return SubaccountsHistory(self)
