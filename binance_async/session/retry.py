"""What follows a failed attempt: another one, an error, or doubt."""

import logging
from collections.abc import Awaitable, Callable
from typing import Any

from binance_async.core.endpoint import READ, SIGNED, Endpoint
from binance_async.core.errors import Banned, RateLimited, Unavailable
from binance_async.session import verdict
from binance_async.session.lifetime import Lifetime
from binance_async.session.options import Options
from binance_async.session.verdict import Failure, Next
from binance_async.transport.keeper import backoff

logger = logging.getLogger("binance_async.session")

_READ_RETRIES = 3
_REFUSALS = 5


class Retry:
    """The retry policy, and the count of one call's attempts.

    ``stamped`` says that the timestamp is ours, not the caller's.
    """

    def __init__(
        self,
        endpoint: Endpoint[Any],
        options: Options,
        lifetime: Lifetime,
        resync: Callable[[Options], Awaitable[None]],
        *,
        started: float,
        stamped: bool,
        once: bool,
    ) -> None:
        self._endpoint = endpoint
        self._options = options
        self._lifetime = lifetime
        self._resync = resync
        self._started = started
        # Only our own stamp is worth a resync. A clock probe would wait for itself for ever.
        self._stamped = stamped and endpoint.security is SIGNED
        self._once = once
        self._seen = dict.fromkeys(Next, 0)

    async def again(self, failure: Failure) -> bool:
        """Return true to send again, or false for a write in doubt. Otherwise raise."""
        endpoint, step = self._endpoint, failure.next
        if verdict.halves_in_doubt(failure.data):
            return False
        if partial := verdict.partial_failure(endpoint, failure):
            raise partial
        self._seen[step] += 1
        if step is Next.RESYNC and self._seen[step] == 1 and self._stamped:
            await self._resync(self._options)
        elif step in (Next.RAISE, Next.RESYNC):
            raise verdict.refusal(endpoint, failure)
        elif step in (Next.BACK_OFF, Next.BANNED):
            self._raise_unless_worth_waiting(failure)
        elif endpoint.effect == READ:
            await self._pause_or_give_up(failure)
        elif step is Next.IN_DOUBT:
            return False
        else:
            raise Unavailable(f"{failure.text}. It had no effect.", status=failure.status)
        logger.info("sending again: %s", failure.text)
        return True

    async def _pause_or_give_up(self, failure: Failure) -> None:
        tries = self._seen[Next.FAILED] + self._seen[Next.IN_DOUBT]
        if failure.final or self._once or self._lifetime.closed or tries > _READ_RETRIES:
            after = f" (after {tries} tries)" if tries > 1 else ""
            raise Unavailable(f"{failure.text}{after}.", status=failure.status)
        await self._lifetime.pause(backoff(tries, first=0.2))

    def _raise_unless_worth_waiting(self, failure: Failure) -> None:
        waited = self._lifetime.loop.time() - self._started
        in_time = waited + failure.retry_after <= self._options.wait_limit(self._endpoint.effect)
        patient = not self._once and self._seen[Next.BACK_OFF] <= _REFUSALS
        if failure.next is Next.BANNED or not (in_time and patient):
            raise (Banned if failure.next is Next.BANNED else RateLimited)(
                f"{failure.text}. Try again in {failure.retry_after:.1f} s.",
                retry_after=failure.retry_after,
                status=failure.status,
                code=failure.code,
                message=failure.message,
                data=failure.data,
            )
