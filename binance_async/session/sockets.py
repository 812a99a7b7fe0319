"""A session's connections to the WebSocket API: opened, logged on, and kept."""

import logging
from collections.abc import Awaitable, Callable
from typing import Any

from binance_async.core.endpoint import CANCEL, SIGNED, Endpoint, plain_json
from binance_async.core.errors import ApiError, ConfigError, RateLimited, Unavailable
from binance_async.core.observer import Observer
from binance_async.session.dialer import Dialer
from binance_async.session.identity import Identity
from binance_async.session.lifetime import Lifetime
from binance_async.session.options import Options
from binance_async.transport.failures import NotSent
from binance_async.transport.keeper import Keeper
from binance_async.transport.ws_api import ApiConnection, Frame

logger = logging.getLogger("binance_async.session")

_LOGON = Endpoint("", "", ws="session.logon", security=SIGNED, weight=2, returns=plain_json)
# How long a call that could take REST waits for a socket that is still connecting.
_FALLBACK_SECONDS = 3.0


class Sockets:
    """``call`` is the session's, for the logon."""

    def __init__(
        self,
        url: str | None,
        dialer: Dialer,
        identity: Identity,
        lifetime: Lifetime,
        observer: Observer,
        call: Callable[..., Awaitable[Any]],
        on_unclaimed: Callable[[Frame], None],
    ) -> None:
        self.dial = dialer.dial
        #: The connection that calls share.
        self.keeper: Keeper[ApiConnection] = Keeper(
            f"the {dialer.profile.name} WebSocket API", lambda: self.open_api(self.keeper), observer
        )
        self._url = url
        self._dialer = dialer
        self._identity = identity
        self._lifetime = lifetime
        self._observer = observer
        self._call = call
        self._on_unclaimed = on_unclaimed
        self._slow_until = 0.0

    async def open_api(
        self, keeper: Keeper[Any], on_event: Callable[[Frame], None] | None = None
    ) -> ApiConnection:
        """Open a WebSocket API connection for ``keeper``, logged on if the key allows it.

        ``serverShutdown`` renews the keeper's current connection if that is on the same socket.
        """
        profile, signer, ready = self._dialer.profile, self._identity.signer, False
        if self._url is None:
            raise ConfigError(f"{profile.name} has no WebSocket API")

        def on_shutdown(connection: ApiConnection) -> None:
            if keeper.current is not None and keeper.current.socket is connection.socket:
                keeper.renew(keeper.current, "the server is shutting down")
            elif not ready:
                connection.socket.abort("the server is shutting down")

        connection = ApiConnection(
            self._identity.api_key,
            signer,
            profile.text_flags,
            self._observer,
            on_shutdown,
            self._on_unclaimed,
            on_event,
        )
        connection.attach(await self.dial(self._url, connection.on_message, to_api=True))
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
            await self._call(_LOGON, {}, Options(), connection, priority=CANCEL, internal=True)
        except RateLimited:
            raise
        except ApiError as error:
            logger.warning("signing each call, because the logon was refused: %s", error)

    async def connection(self, options: Options, *, required: bool) -> ApiConnection | None:
        """The shared connection, or ``None`` if the call had better take REST."""
        keeper, loop = self.keeper, self._lifetime.loop
        if keeper.current is not None and keeper.current.socket.is_open:
            return keeper.current
        self._dialer.raise_if_banned()
        if required:
            connection = await keeper.connection(max(options.timeout, 1), persist=True)
            if connection is None and not self._lifetime.closed:
                self._dialer.raise_if_banned()
                cause = keeper.error or NotSent("it is still connecting")
                raise Unavailable(f"{keeper.name} cannot be had: {cause}. Nothing was sent.")
            return connection
        if not self._url or self._dialer.would_wait(self._url) or loop.time() < self._slow_until:
            return None
        connection = await keeper.connection(_FALLBACK_SECONDS)
        if connection is None:
            # Later calls need not each wait for the same slow attempt.
            self._slow_until = loop.time() + 4 * _FALLBACK_SECONDS
        return connection
