"""``@paged``: a history method that is declared by its signature, as an operation is."""

from collections.abc import Callable
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar, cast

from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import Paging
from binance_async.live.rules_cache import symbol_name

F = TypeVar("F", bound=Callable[..., HistoryIterator[Any]])


def paged(operation: str, paging: Paging) -> Callable[[F], F]:
    """Page the product's method ``operation``, such as ``"flexible.reward_history"``.

    Every keyword but ``start`` and ``end`` goes to it under the same name.
    """

    def declare(method: F) -> F:
        defaults = method.__kwdefaults__ or {}

        @wraps(method)
        def read(self: History[Any], *args: Any, **given: Any) -> HistoryIterator[Any]:
            method(self, *args, **given)  # It has no body, but refuses arguments that do not fit.
            filters = defaults | given
            if "symbol" in filters and "symbol" not in defaults:
                filters["symbol"] = symbol_name(filters["symbol"])  # None is refused too.
            start, end = filters.pop("start"), filters.pop("end")
            return self._read(attrgetter(operation)(self._api), paging, start, end, **filters)

        return cast(F, read)

    return declare
