"""Fetching symbol rules once, for every view of a client."""

import asyncio
from typing import TYPE_CHECKING, Any, NamedTuple

from binance_async.core.encoding import encode
from binance_async.core.errors import ApiError, ConfigError, Unavailable
from binance_async.core.products import product
from binance_async.core.products.record import Product
from binance_async.core.refusals import FILTER_CODES
from binance_async.session.api import Api
from binance_async.session.call import Call
from binance_async.session.options import Options
from binance_async.session.session import Session

if TYPE_CHECKING:
    from binance_async.core.rules import SymbolRules

_BAD_SYMBOL = (-1121, -1100)
# A symbol that is missing from a list older than this may have been listed since.
_RELIST_SECONDS = 60.0
_LARGEST_BATCH = 10


def symbol_name(symbol: str) -> str:
    """A caller's symbol as the exchange spells it."""
    if not isinstance(symbol, str) or not symbol:
        raise ConfigError(f"symbol must be a name such as 'BTCUSDT', not {symbol!r:.60}")
    return symbol.upper()


def _breaks_filter(outcome: Any) -> bool:
    """Whether an error, a row of a batch or the new half of a cancel-replace names a filter."""
    if type(outcome) is dict:
        code = outcome.get("code")
        return type(code) is int and code in FILTER_CODES
    if type(outcome) is list:
        return any(map(_breaks_filter, outcome[:_LARGEST_BATCH]))
    if not isinstance(outcome, ApiError):
        return False
    halves = outcome.data if isinstance(outcome.data, dict) else {}
    return outcome.code in FILTER_CODES or _breaks_filter(halves.get("newOrderResponse"))


class _Listing(NamedTuple):
    fetched_at: float
    entries: dict[str, Any]
    rules: dict[str, "SymbolRules"]


class _Cache:
    """One market's rules, fetched a symbol at a time where the exchange allows it."""

    def __init__(self, session: Session, market: Product) -> None:
        self._session = session
        self._market = market
        self._listings: dict[str | None, _Listing] = {}
        self._fetches: dict[str | None, asyncio.Task[_Listing]] = {}
        session.on_outcome.append(self._drop_if_refused)

    async def get(self, symbol: str, max_age: float, options: Options) -> "SymbolRules":
        scope = symbol if self._market.one_symbol else None
        listing = self._listings.get(scope)
        if listing and symbol not in listing.entries:
            max_age = min(max_age, _RELIST_SECONDS)
        if not listing or self._session.loop.time() - listing.fetched_at >= max_age:
            listing = await self._shared_fetch(scope, options)
        if symbol not in listing.rules:
            from binance_async.core.rules import SymbolRules

            if symbol not in listing.entries:
                market = self._market.name
                raise ConfigError(f"the exchange lists no {market} symbol {symbol!r:.60}")
            entry, futures = listing.entries[symbol], self._market.futures_filters
            try:
                listing.rules[symbol] = SymbolRules(entry, futures=futures)
            except (AttributeError, TypeError, ValueError, ArithmeticError):
                raise Unavailable(f"the filters of {symbol} came in an unreadable form") from None
        return listing.rules[symbol]

    def _drop_if_refused(self, call: Call, outcome: Any) -> None:
        """An order that broke a filter may mean that the filter has changed."""
        if not _breaks_filter(outcome) or product(call.product).market != self._market.name:
            return
        symbol = (call.body or {}).get("symbol") or call.params.get("symbol")
        scope = str(symbol).upper() if self._market.one_symbol else None
        self._listings.pop(scope, None)

    async def close(self) -> None:
        for task in self._fetches.values():
            task.cancel()
        await asyncio.gather(*self._fetches.values(), return_exceptions=True)

    async def _shared_fetch(self, scope: str | None, options: Options) -> _Listing:
        """Callers share one task, so that cancelling one of them harms no other."""
        task = self._fetches.get(scope)
        if task is None or task.done():
            task = asyncio.create_task(self._fetch(scope, options), name="binance_async rules")
            # If every caller has left, nobody else would collect a failure.
            task.add_done_callback(lambda done: done.cancelled() or done.exception())
            self._fetches[scope] = task
        await asyncio.wait([task])
        if task.cancelled():
            raise ConfigError("the client is closed")
        return task.result()

    async def _fetch(self, scope: str | None, options: Options) -> _Listing:
        session, endpoint, key = self._session, self._market.symbols, self._market.symbols_key
        assert endpoint is not None
        try:
            reply = await session.call(endpoint, encode({"symbol": scope}), options, "rest")
        except ApiError as error:
            if error.code not in _BAD_SYMBOL:
                raise
            reply = {key: []}
        try:
            entries = {entry["symbol"]: entry for entry in reply[key]}
        except (LookupError, TypeError):
            raise Unavailable(f"the reply to {endpoint.name} has no list of symbols") from None
        listing = self._listings[scope] = _Listing(session.loop.time(), entries, {})
        return listing


class WithRules(Api):
    """Gives a product its ``rules``."""

    async def rules(
        self, symbol: str, *, refresh: bool = False, max_age: float = 3600
    ) -> "SymbolRules":
        """Return a symbol's filters, to round and check orders with.

        They are fetched when this client has none younger than ``max_age`` seconds, or on
        ``refresh``: 20 weight a symbol on spot and margin, and 1 for all symbols on futures.
        An order that the exchange refuses for a filter drops them, since they may have changed.
        The object returned never changes, so ask again rather than keeping it for long.
        An unknown symbol raises ``ConfigError``.
        """
        if not isinstance(max_age, int | float) or not max_age >= 0:
            raise ConfigError(f"max_age must be a number of seconds, not {max_age!r:.60}")
        market = product(product(self._product).market)
        session = self._wiring.session(market.name)
        cache = session.resource(_Cache, lambda: _Cache(session, market))
        return await cache.get(symbol_name(symbol), 0 if refresh else max_age, self._options)
