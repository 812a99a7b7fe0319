"""The exchange's countdown cancel, kept from running out while the program is alive."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from dataclasses import replace
from math import inf
from typing import Any

from binance_async.core.errors import BinanceError, ConfigError
from binance_async.core.operations import endpoint_of
from binance_async.live.rules_cache import symbol_name
from binance_async.session.api import Api
from binance_async.transport.tasks import cancel_and_wait

logger = logging.getLogger("binance_async.session")

_RENEWALS = 3
_RETRY_SECONDS = 1.0


class WithDeadMan(Api):
    """For a product that has ``countdown_cancel_all``."""

    countdown_cancel_all: Any

    def dead_man(self, *symbols: str, seconds: float = 30) -> AbstractAsyncContextManager[None]:
        """For ``async with``: the exchange cancels these symbols' orders, whoever placed them, if
        it hears nothing from this block for ``seconds``. Positions stay open.

        Entering raises if the countdown cannot be set. It is renewed three times in ``seconds``,
        at weight 10 a symbol; a renewal that fails is logged and tried again. A block that ends
        normally stops the countdown. One that ends in an error, or is cancelled, lets it run out.
        """
        if not symbols:
            raise ConfigError("name at least one symbol: dead_man('BTCUSDT')")
        if type(seconds) is bool or not isinstance(seconds, int | float) or not 1 <= seconds < inf:
            raise ConfigError(f"seconds must be a number, 1 or more, not {seconds!r:.60}")
        return self._keep_counting({*map(symbol_name, symbols)}, seconds)

    @asynccontextmanager
    async def _keep_counting(self, symbols: set[str], seconds: float) -> AsyncIterator[None]:
        armed, renewals = [], []
        try:
            for symbol in sorted(symbols):
                await self.countdown_cancel_all(symbol=symbol, countdown_time=round(seconds * 1000))
                armed.append(symbol)
                renewals.append(asyncio.create_task(self._renew(symbol, seconds)))
        except BaseException as error:
            await cancel_and_wait(renewals)
            if isinstance(error, BinanceError):  # A block that never ran must cancel nothing.
                await asyncio.gather(*map(self._stop_countdown, armed))
            raise
        try:
            yield
        finally:
            await cancel_and_wait(renewals)
        await asyncio.gather(*map(self._stop_countdown, armed))

    async def _renew(self, symbol: str, seconds: float) -> None:
        session, period = self._session, seconds / _RENEWALS
        endpoint = endpoint_of(self.countdown_cancel_all)
        options = replace(self._options, timeout=min(self._options.timeout, period / 2))
        pause = period
        while True:
            await session.pause(pause)
            if session.closed:
                return
            params = {"symbol": symbol, "countdownTime": round(seconds * 1000)}
            try:
                # Internal, since a lost reply leaves nothing to settle: the next one replaces it.
                await session.call(endpoint, params, options, "rest", internal=True)
                pause = period
            except BinanceError as error:
                logger.warning("the countdown for %s could not be renewed: %s", symbol, error)
                pause = min(period, _RETRY_SECONDS)

    async def _stop_countdown(self, symbol: str) -> None:
        try:
            await self.countdown_cancel_all(symbol=symbol, countdown_time=0)
        except BinanceError as error:
            logger.warning("the countdown for %s may still run out: %s", symbol, error)
