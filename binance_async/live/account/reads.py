"""A live account's reads over REST: which are repeated, and which it can do without."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Container, Iterable, Sequence
from math import ceil
from typing import Any, TypeAlias, TypeVar

from binance_async.core.errors import (
    ApiError,
    AuthError,
    BinanceError,
    ConfigError,
    NotFound,
    RateLimited,
    Unavailable,
)
from binance_async.live.history.pager import pages
from binance_async.live.history.paging import Paging, Query, plan
from binance_async.session.api import Api
from binance_async.transport.keeper import backoff
from binance_async.transport.tasks import cancel_and_wait

T = TypeVar("T")
#: One of a product's typed methods.
Method: TypeAlias = Callable[..., Awaitable[T]]
logger = logging.getLogger("binance_async.account")

#: What a call about a symbol that does not exist, or no longer does, is answered with.
NO_SUCH_SYMBOL = frozenset({-1100, -1121, -1122, -3028, -11001})

_OPTIONAL_TRIES = 3
# One refusal of a key that has worked can be a fault of the gateway.
_KEY_REFUSALS = 5
# How far the exchange's clock can step ahead without a signed call being refused for it.
_CLOCK_STEP_MS = 5000
_AT_ONCE = 8


class NotServed(Exception):
    """The exchange does not serve a read that the account can do without."""


async def for_each(work: Callable[[T], Awaitable[object]], items: Iterable[T]) -> None:
    """Do the work on a few items at a time. The first error stops the rest."""
    queue = iter(list(items))

    async def worker() -> None:
        for item in queue:
            await work(item)

    tasks = [asyncio.create_task(worker()) for _ in range(_AT_ONCE)]
    try:
        await asyncio.gather(*tasks)
    finally:
        await cancel_and_wait(tasks)


class Reads:
    def __init__(self, api: Api) -> None:
        #: Off until the account has been entered, so that entering fails rather than hangs.
        self.persistent = False
        #: The last error that a read is being repeated for.
        self.failure: BinanceError | None = None
        self._api = api
        self._not_served: set[str] = set()

    async def ask(
        self,
        method: Method[T],
        *,
        unless: Container[int | None] = (),
        optional: bool = False,
        needs: Sequence[str] = (),
        **keywords: Any,
    ) -> T:
        """Call ``method`` until it works. Errors that waiting cannot cure are raised.

        So is nearly every error unless :attr:`persistent`, and one whose code is in ``unless``.
        An ``optional`` read that is refused, or keeps failing, raises :class:`NotServed`.
        A reply, or a row of one, that lacks a field in ``needs`` counts as a failure.
        """
        failures = refusals = 0
        while True:
            try:
                return _checked(await method(**keywords), needs, method.__name__)
            except (ConfigError, NotFound):
                raise
            except BinanceError as error:
                failures += 1
                refusals = refusals + 1 if isinstance(error, AuthError) else 0
                if refusals >= _KEY_REFUSALS or getattr(error, "code", None) in unless:
                    raise
                if optional and _is_hopeless(error, failures):
                    raise self._do_without(method.__name__, error) from None
                if not (self.persistent or refusals):
                    raise
                self.failure = error
                level = logging.WARNING if failures == 1 else logging.DEBUG
                logger.log(level, "the live account will ask again: %s", error)
                pause = error.retry_after if isinstance(error, RateLimited) else 0.0
            await asyncio.sleep(pause + backoff(failures))

    def history(
        self, method: Method[list[T]], paging: Paging, since: int, **keywords: Any
    ) -> AsyncIterator[list[T]]:
        """Every row from ``since`` until now, in pages. It takes the keywords of :meth:`ask`."""

        async def fetch(query: Query) -> list[T]:
            asked: dict[str, Any] = keywords | query | {"limit": paging.size}
            return await self.ask(method, unless=NO_SUCH_SYMBOL, **asked)

        session = self._api._session
        end = ceil(session.clock.now() + session.clock.uncertainty) + _CLOCK_STEP_MS
        return pages(plan(paging, since, end), fetch, session.microseconds)

    def _do_without(self, name: str, error: BinanceError) -> NotServed:
        level = logging.DEBUG if name in self._not_served else logging.WARNING
        logger.log(level, "the live account does without a read: %s", error)
        self._not_served.add(name)
        return NotServed(str(error))


def _checked(reply: T, needs: Sequence[str], name: str) -> T:
    """A gateway can answer in the exchange's place, with status 200 and JSON of its own."""
    for row in reply if isinstance(reply, list) else (reply,):
        for field in needs:
            if getattr(row, field, None) is None:
                raise Unavailable(f"the reply to {name}() has no {field}")
    return reply


def _is_hopeless(error: BinanceError, failures: int) -> bool:
    if isinstance(error, AuthError | RateLimited):
        return False
    return isinstance(error, ApiError) or failures >= _OPTIONAL_TRIES
