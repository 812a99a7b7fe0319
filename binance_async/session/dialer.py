"""Opens a session's sockets, within the limits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from binance_async.core.endpoint import CANCEL
from binance_async.core.products.record import Product
from binance_async.limits.clock import Clock
from binance_async.limits.limiter import Limiter
from binance_async.session.backoff import Backoff
from binance_async.session.meter import Meter
from binance_async.transport.connect import open_socket
from binance_async.transport.failures import Refused, Unreached
from binance_async.transport.network import Network
from binance_async.transport.socket import Headers, Socket


@dataclass(slots=True, eq=False, repr=False)
class Dialer:
    """Each attempt waits for the limiter, and a refusal reaches ``backoff``."""

    profile: Product
    network: Network
    limiter: Limiter
    clock: Clock
    meter: Meter
    backoff: Backoff
    microseconds: bool

    async def dial(
        self,
        url: str,
        on_message: Callable[[bytes], Any],
        *,
        to_api: bool = False,
        headers: Headers = None,
    ) -> Socket:
        """Open a socket once the connection limit allows. Stream sockets are paced.

        Raises ``NotSent`` if it cannot be had, and ``Banned`` during a ban.
        """
        limiter, clock = self.limiter, self.clock
        if self.microseconds and not headers:  # Only SBE takes headers, and it has no other unit.
            url += f"{'&' if '?' in url else '?'}timeUnit=MICROSECOND"
        while True:
            charge = self.meter.connect_charge(url, to_api)
            ticket = await limiter.wait(charge, CANCEL, clock, None, self)
            sent_at = clock.now()
            if not limiter.is_stopped(charge, sent_at):
                break
            limiter.release(charge, sent_at)
        socket, reached = None, True
        try:
            pace = None if to_api else self.profile.stream_pace
            socket = await open_socket(url, self.network, on_message, pace, headers)
            return socket
        except Refused as refused:
            self.backoff.apply_to_handshake(refused, charge, sent_at)
            raise
        except Unreached:
            reached = False  # Or an outage would use up the attempts that its end needs.
            raise
        finally:
            if reached:
                limiter.settle(charge, ticket, {}, socket is not None, sent_at, clock)
            else:
                limiter.release(charge, clock.now())

    def would_wait(self, url: str) -> bool:
        """Whether a dial to the WebSocket API would have to wait for the limiter."""
        return self.limiter.must_wait(self.meter.connect_charge(url, True), self.clock.now())

    def raise_if_banned(self) -> None:
        if (now := self.clock.now()) < self.limiter.banned_until:
            raise self.limiter.ban_error(now)
