"""``client.loans``: the operations, and what is built on them."""

from functools import cached_property

from binance_async.loans.api import LoansApi
from binance_async.loans.history import LoansHistory


class Loans(LoansApi):
    """Flexible crypto loans. VIP loans are reached through ``client.request``."""

    @cached_property
    def history(self) -> LoansHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return LoansHistory(self)
