"""A live account's reads over REST: which are repeated, and which it can do without."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Container
from math import ceil
from typing import TypeVar

from binance_async.core.endpoint import Endpoint, Params
from binance_async.core.errors import (
    ApiError,
    AuthError,
    BinanceError,
    ConfigError,
    NotFound,
    RateLimited,
)
from binance_async.core.model import camel_case
from binance_async.live.account.search import NO_SUCH_SYMBOL
from binance_async.live.history.pager import pages
from binance_async.live.history.paging import Paging, Query, plan
from binance_async.session.options import Options
from binance_async.session.session import Session
from binance_async.transport.keeper import backoff

T = TypeVar("T")
logger = logging.getLogger("binance_async.account")

_OPTIONAL_TRIES = 3
# How far the exchange's clock can step ahead without a signed call being refused for it.
_CLOCK_STEP_MS = 5000


class Lacking(Exception):
    """The exchange does not serve a read that the account can do without."""


class Reads:
    def __init__(
        self,
        session: Callable[[], Session],
        options: Options,
        on_retry: Callable[[BinanceError], None],
    ) -> None:
        #: Off until the account has been entered, so that entering fails rather than hangs.
        self.persistent = False
        self._session = session
        self._options = options
        self._on_retry = on_retry
        self._lacking: set[str] = set()

    async def ask(
        self,
        endpoint: Endpoint[T],
        params: Params,
        *,
        unless: Container[int | None] = (),
        optional: bool = False,
    ) -> T:
        """Read over REST until it works. Errors that waiting cannot cure are raised.

        So is every error unless :attr:`persistent`, and one whose code is in ``unless``.
        An ``optional`` read that is refused, or keeps failing, raises :class:`Lacking`.
        """
        failures = 0
        while True:
            try:
                return await self._session().call(endpoint, dict(params), self._options, "rest")
            except (AuthError, ConfigError, NotFound):
                raise
            except BinanceError as error:
                failures += 1
                if isinstance(error, ApiError) and error.code in unless:
                    raise
                hopeless = isinstance(error, ApiError) or failures >= _OPTIONAL_TRIES
                if optional and hopeless and not isinstance(error, RateLimited):
                    level = logging.DEBUG if endpoint.name in self._lacking else logging.WARNING
                    logger.log(level, "the live account does without a read: %s", error)
                    self._lacking.add(endpoint.name)
                    raise Lacking from None
                if not self.persistent:
                    raise
                self._on_retry(error)
                level = logging.WARNING if failures == 1 else logging.DEBUG
                logger.log(level, "the live account will ask again: %s", error)
                pause = error.retry_after if isinstance(error, RateLimited) else 0.0
            await asyncio.sleep(pause + backoff(failures))

    def history(
        self,
        endpoint: Endpoint[list[T]],
        paging: Paging,
        params: Params,
        since: int,
        *,
        optional: bool = False,
    ) -> AsyncIterator[list[T]]:
        """Every row from ``since`` until now, in pages."""

        async def fetch(query: Query) -> list[T]:
            window = {camel_case(name): value for name, value in query.items()}
            wire = {**params, **window, "limit": paging.size}
            return await self.ask(endpoint, wire, unless=NO_SUCH_SYMBOL, optional=optional)

        clock = self._session().clock
        end = ceil(clock.now() + clock.doubt) + _CLOCK_STEP_MS
        return pages(plan(paging, since, end), fetch, self._session().microseconds)
