"""A session's sockets: opened within the limits, logged on, and chosen for a call."""

import logging
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from binance_async.core.endpoint import CANCEL, SIGNED, Endpoint, plain_json
from binance_async.core.errors import ApiError, ConfigError, RateLimited, Unavailable
from binance_async.session.options import Options
from binance_async.session.verdict import Failure, Next
from binance_async.transport.failures import NotSent, Refused, Unreached
from binance_async.transport.keeper import Keeper
from binance_async.transport.socket import Socket, open_socket
from binance_async.transport.ws_api import ApiConnection, Frame

if TYPE_CHECKING:
    from binance_async.session.session import Session, Via

logger = logging.getLogger("binance_async.session")

_LOGON = Endpoint("", "", ws="session.logon", security=SIGNED, weight=2, returns=plain_json)
# How long a call that could take REST waits for a socket that is still connecting.
_FALLBACK_SECONDS = 3.0


class Sockets:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self._slow_until = 0.0
        #: The connection that calls share.
        self.keeper: Keeper[ApiConnection] = Keeper(
            f"the {session.profile.name} WebSocket API",
            lambda: self.open_api(self.keeper),
            session.observer,
        )

    async def dial(
        self, url: str, on_message: Callable[[bytes], Any], *, to_api: bool = False
    ) -> Socket:
        """Open a socket once the connection limit allows. Stream sockets are paced.

        Raises ``NotSent`` if it cannot be had, and ``Banned`` during a ban.
        """
        session = self._session
        limiter, clock = session.limiter, session.clock
        if session.microseconds:
            url += f"{'&' if '?' in url else '?'}timeUnit=MICROSECOND"
        while True:
            charge = session.meter.connect_charge(to_api)
            ticket = await limiter.wait(charge, CANCEL, clock, None, session)
            sent_at = clock.now()
            if not limiter.is_stopped(charge, sent_at):
                break
            limiter.release(charge, sent_at)
        socket, reached = None, True
        try:
            pace = None if to_api else session.profile.stream_pace
            socket = await open_socket(url, session.wiring.network, on_message, pace)
            return socket
        except Refused as refused:
            step = {418: Next.BANNED, 429: Next.BACK_OFF}.get(refused.status, Next.FAILED)
            seconds = session.sender.backoff.seconds_in(refused.retry_after)
            suspects = session.meter.refused_charge(to_api, sent_at + (seconds or 0) * 1000)
            session.sender.backoff.apply(Failure(step, str(refused)), suspects, {}, seconds)
            if to_api and step is Next.BACK_OFF:
                # Which limit it was about is only a guess, so the next call goes alone.
                weight = (window for window, _, _ in session.meter.weight_windows())
                limiter.close_gate(weight, clock.now())
            raise
        except Unreached:
            reached = False  # Or an outage would use up the attempts that its end needs.
            raise
        finally:
            if reached:
                limiter.settle(charge, ticket, {}, socket is not None, sent_at, clock)
            else:
                limiter.release(charge, clock.now())

    async def open_api(
        self, keeper: Keeper[Any], on_event: Callable[[Frame], None] | None = None
    ) -> ApiConnection:
        """Open a WebSocket API connection for ``keeper``, logged on if the key allows it.

        ``serverShutdown`` renews the keeper's current connection if that is on the same socket.
        """
        session = self._session
        if session.hosts.ws_api is None:
            raise ConfigError(f"{session.profile.name} has no WebSocket API")

        ready = False

        def on_shutdown(connection: ApiConnection) -> None:
            if keeper.current is not None and keeper.current.socket is connection.socket:
                keeper.renew(keeper.current, "the server is shutting down")
            elif not ready:
                connection.socket.abort("the server is shutting down")

        connection = ApiConnection(
            session.observer, on_shutdown, session.sender.backoff.apply_unclaimed, on_event
        )
        connection.attach(await self.dial(session.hosts.ws_api, connection.on_message, to_api=True))
        signer = session.identity.signer
        try:
            if signer is not None and signer.kind == "ed25519":
                await self._log_on(connection)
        except BaseException:
            connection.socket.abort("the logon failed")
            raise
        ready = True
        return connection

    async def _log_on(self, connection: ApiConnection) -> None:
        try:
            await self._session.call(
                _LOGON, {}, Options(), connection, priority=CANCEL, internal=True
            )
        except RateLimited:
            raise
        except ApiError as error:
            logger.warning("signing each call, because the logon was refused: %s", error)

    async def choose(
        self, endpoint: Endpoint[Any], via: "Via", options: Options
    ) -> ApiConnection | None:
        """The connection for a call, or ``None`` to take REST."""
        if isinstance(via, ApiConnection):
            if not via.socket.is_open:
                raise Unavailable(f"{endpoint.ws} was not sent: the connection is closed")
            return via
        if not endpoint.ws:
            raise ConfigError(f"the WebSocket API has no {endpoint.name}: call it without .ws")
        if via == "rest":
            raise ConfigError(f"only the WebSocket API has {endpoint.ws}: call it without .rest")
        connection = await self.connection(options, required=via == "ws" or not endpoint.path)
        if connection is None:
            self._session.observer.stats.fallbacks += 1
        return connection

    async def connection(self, options: Options, *, required: bool) -> ApiConnection | None:
        session, keeper = self._session, self.keeper
        if keeper.current is not None and keeper.current.socket.is_open:
            return keeper.current
        if (now := session.clock.now()) < session.limiter.banned_until:
            raise session.limiter.ban_error(now)
        if required:
            connection = await keeper.connection(max(options.timeout, 1), persist=True)
            if connection is None and not session.closed:
                if (now := session.clock.now()) < session.limiter.banned_until:
                    raise session.limiter.ban_error(now)
                cause = keeper.error or NotSent("it is still connecting")
                raise Unavailable(f"{keeper.name} cannot be had: {cause}. Nothing was sent.")
            return connection
        # A dial that must itself wait for the limiter would only delay the call.
        dial = session.meter.connect_charge(to_api=True)
        starved = any(window.opens_at(cost, 0, False, False, now) > now for window, cost, _ in dial)
        if starved or session.loop.time() < self._slow_until:
            return None
        connection = await keeper.connection(_FALLBACK_SECONDS)
        if connection is None:
            # Later calls need not each wait for the same slow attempt.
            self._slow_until = session.loop.time() + 4 * _FALLBACK_SECONDS
        return connection
