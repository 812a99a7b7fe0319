"""``client.earn``: the operations, and what is built on them."""

from functools import cached_property

from binance_async.earn.api import EarnApi
from binance_async.earn.history import EarnHistory


class Earn(EarnApi):
    """Simple Earn, BFUSD and RWUSD. Staking is reached through ``client.request``."""

    @cached_property
    def history(self) -> EarnHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return EarnHistory(self)
