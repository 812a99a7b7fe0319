"""What follows a failed attempt: another one, an error, or doubt."""

import logging
from typing import TYPE_CHECKING, Any

from binance_async.core.endpoint import READ, SIGNED, Endpoint, Params
from binance_async.core.errors import Banned, RateLimited, Unavailable
from binance_async.session import verdict
from binance_async.session.options import Options
from binance_async.session.verdict import Failure, Next
from binance_async.transport.keeper import backoff

if TYPE_CHECKING:
    from binance_async.session.session import Session

logger = logging.getLogger("binance_async.session")

_READ_RETRIES = 3
_REFUSALS = 5


class Retry:
    """The retry policy, and the count of one call's attempts."""

    def __init__(
        self,
        session: "Session",
        endpoint: Endpoint[Any],
        params: Params,
        options: Options,
        started: float,
        internal: bool,
    ) -> None:
        self._session = session
        self._endpoint = endpoint
        self._params = params
        self._options = options
        self._started = started
        self._internal = internal
        self._seen = dict.fromkeys(Next, 0)

    async def again(self, failure: Failure) -> bool:
        """Return true to send again, or false for a write in doubt. Otherwise raise."""
        session, endpoint, step = self._session, self._endpoint, failure.next
        if verdict.halves_in_doubt(failure.data):
            return False
        if partial := verdict.partial_failure(endpoint, failure):
            raise partial
        self._seen[step] += 1
        # Only our own stamp is worth a resync. A clock probe would wait for itself for ever.
        stamped = endpoint.security is SIGNED and "timestamp" not in self._params
        if step is Next.RESYNC and self._seen[step] == 1 and stamped:
            await session.sync.resync(self._options)
        elif step in (Next.RAISE, Next.RESYNC):
            raise verdict.refusal(endpoint, failure)
        elif step in (Next.BACK_OFF, Next.BANNED):
            self._raise_unless_worth_waiting(failure)
        elif step is Next.IN_DOUBT and endpoint.effect != READ:
            return False
        else:
            tries = self._seen[Next.FAILED] + self._seen[Next.IN_DOUBT]
            if endpoint.effect != READ:
                raise Unavailable(f"{failure.text}. It had no effect.", status=failure.status)
            if failure.final or self._internal or session.closed or tries > _READ_RETRIES:
                after = f" (after {tries} tries)" if tries > 1 else ""
                raise Unavailable(f"{failure.text}{after}.", status=failure.status)
            await session.pause(backoff(tries, first=0.2))
        logger.info("sending again: %s", failure.text)
        session.observer.stats.retries += 1
        return True

    def _raise_unless_worth_waiting(self, failure: Failure) -> None:
        waited = self._session.loop.time() - self._started
        in_time = waited + failure.retry_after <= self._options.wait_limit(self._endpoint.effect)
        patient = not self._internal and self._seen[Next.BACK_OFF] <= _REFUSALS
        if failure.next is Next.BANNED or not (in_time and patient):
            raise (Banned if failure.next is Next.BANNED else RateLimited)(
                f"{failure.text}. Try again in {failure.retry_after:.1f} s.",
                retry_after=failure.retry_after,
                status=failure.status,
                code=failure.code,
                message=failure.message,
                data=failure.data,
            )
