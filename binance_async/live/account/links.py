"""The two kinds of connection that carry an account's events."""

import asyncio
import logging
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from math import inf
from typing import Any, TypeAlias, TypeVar

from binance_async.core.endpoint import CANCEL, SIGNED, Endpoint, Params, plain_json
from binance_async.core.errors import ApiError, AuthError, RateLimited, StreamError
from binance_async.session.options import Options
from binance_async.session.session import Session, Via
from binance_async.session.verdict import parse_body
from binance_async.transport.keeper import Keeper
from binance_async.transport.socket import Socket
from binance_async.transport.ws_api import ApiConnection

T = TypeVar("T")
Json: TypeAlias = dict[str, Any]

logger = logging.getLogger("binance_async.account")

_PING = Endpoint("", "", ws="ping", returns=plain_json)
# The cheapest signed read that takes no symbol.
_KEY_CHECK = Endpoint(
    "", "", ws="openOrderLists.status", security=SIGNED, weight=6, returns=plain_json
)


class Broken(Exception):
    """The link is open, but events may no longer be coming."""


@dataclass(frozen=True, slots=True)
class Dialing:
    """What a route is given to open a link with."""

    options: Options
    keeper: "Keeper[Link]"
    on_event: Callable[[Json], None]

    async def call(
        self, session: Session, endpoint: Endpoint[T], params: Params, via: Via = "rest"
    ) -> T:
        """Send once, ahead of any queued reads: whoever keeps the link does the retrying."""
        await warm_clock(session, self.options)
        return await session.call(
            endpoint, params, self.options, via, priority=CANCEL, internal=True
        )


#: Opens a link whose subscription the exchange has confirmed.
Route: TypeAlias = Callable[[Dialing], Awaitable["Link"]]


async def warm_clock(session: Session, options: Options) -> None:
    if session.loop.time() >= session.sync.due:
        await session.sync.warm_up(options)


class Link(ABC):
    socket: Socket
    #: The listen key. Links with different keys do not carry the same events.
    key: str | None = None
    #: Seconds after which a successor is needed.
    lifetime = inf

    def __init__(self, session: Session, dialing: Dialing) -> None:
        self._session = session
        self._dialing = dialing

    def retire(self) -> None:
        self.socket.close("it was replaced")

    async def echo(self, timeout: float) -> bool:
        """Whether a round trip worked: every event sent before it has then arrived."""
        try:
            async with asyncio.timeout(timeout):
                return self.socket.is_open and await self.socket.echo()
        except TimeoutError:
            return False

    @abstractmethod
    async def upkeep(self) -> None:
        """Prove that the credential still holds. Raises :class:`Broken` if events have stopped."""


class ApiLink(Link):
    """A subscription on a WebSocket API connection of its own."""

    _connection: ApiConnection

    async def subscribe(self, endpoint: Endpoint[T], params: Params) -> T:
        session, dialing = self._session, self._dialing
        await warm_clock(session, dialing.options)
        self._connection = await session.sockets.open_api(dialing.keeper, dialing.on_event)
        self.socket = self._connection.socket
        try:
            return await dialing.call(session, endpoint, params, self._connection)
        except BaseException:
            self.socket.abort("the subscription failed")
            raise

    async def upkeep(self) -> None:
        # The exchange tells of a revoked key only in answer to a request.
        check = _PING if self._session.identity.signer is None else _KEY_CHECK
        try:
            await self._dialing.call(self._session, check, {}, self._connection)
        except (AuthError, RateLimited):
            raise
        except ApiError as error:  # Any other answer shows that the link is alive.
            logger.debug("could not check the key: %s", error)


class KeyLink(Link):
    """A listen key's socket, on the private route of the USD-M stream host.

    The key is never deleted: every process of the account is given the same one.
    """

    def __init__(
        self,
        session: Session,
        dialing: Dialing,
        key: str | None,
        keep_alive: Callable[[], Awaitable[str | None]],
    ) -> None:
        """``keep_alive`` returns the key that it has extended, if the exchange says."""
        super().__init__(session, dialing)
        if not key:
            raise StreamError("the exchange answered without a listen key")
        self.key = key
        self._keep_alive = keep_alive

    async def connect(self) -> "KeyLink":
        url = f"{self._session.hosts.streams}/private/ws/{self.key}"
        self.socket = await self._session.sockets.dial(url, self._on_message)
        return self

    async def upkeep(self) -> None:
        try:
            extended = await self._keep_alive()
        except RateLimited:
            raise
        except ApiError as error:
            raise Broken(f"the listen key's keep-alive was refused ({error.code})") from None
        if extended not in (None, self.key):
            raise Broken("another program has replaced the listen key")

    def _on_message(self, data: bytes) -> None:
        frame = parse_body(data)
        self._dialing.on_event(frame if isinstance(frame, dict) else {})
