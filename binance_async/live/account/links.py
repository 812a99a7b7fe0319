"""The two kinds of connection that carry an account's events."""

import asyncio
import logging
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Awaitable, Callable, Iterable, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any, TypeAlias, TypeVar
from urllib.parse import quote

from binance_async.core.endpoint import CANCEL, SIGNED, Endpoint, Params, plain_json
from binance_async.core.errors import ApiError, AuthError, RateLimited, StreamError
from binance_async.session.options import Options
from binance_async.session.session import Session, Via
from binance_async.transport.failures import Refused
from binance_async.transport.keeper import Keeper
from binance_async.transport.replies import parse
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
#: A handshake is answered so by a host that has no such address.
NOT_SERVED = (400, 404, 405, 410)
#: The forms of a listen key's address on a ``/private`` route, the likeliest first. Sources
#: disagree on which of them delivers, and a wrong one connects and stays silent.
PRIVATE_ADDRESSES = {
    "query": "/private/ws?listenKey={key}",
    "events": "/private/ws?listenKey={key}&events={events}",
    "path": "/private/ws/{key}",
}


class Addresses:
    """Which form of a listen key's address to dial, judged by what each has delivered."""

    def __init__(self, forms: Mapping[str, str], event_types: Iterable[str]) -> None:
        self._forms = deque(forms.items())
        self._events = "/".join(event_types)
        #: Whether the present form has brought an order's event, and not failed since.
        self.has_delivered = False

    @property
    def form(self) -> str:
        return self._forms[0][0]

    @property
    def is_certain(self) -> bool:
        return self.has_delivered or len(self._forms) == 1

    def path(self, key: str) -> str:
        return self._forms[0][1].format(key=quote(key, safe=""), events=self._events)

    def failed(self) -> None:
        """A form that has delivered gets one more try: the next one may never deliver at all."""
        if not self.has_delivered:
            self._forms.rotate(-1)
        self.has_delivered = False


class Broken(Exception):
    """The link is open, but events may no longer be coming."""


@dataclass(frozen=True, slots=True)
class Dialing:
    """What a route is given to open a link with."""

    options: Options
    keeper: "Keeper[Link]"
    addresses: Addresses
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
    """A listen key's socket. The key is never deleted: every process of the account shares it."""

    @classmethod
    async def open(
        cls,
        dialing: Dialing,
        session: Session,
        create: Endpoint[Any],
        keep_alive: Endpoint[Any],
        *,
        names_key: bool = False,
        host: Session | None = None,
    ) -> "KeyLink":
        """Get a key from ``session``, and connect to its stream host or to that of ``host``.

        ``names_key`` says that ``keep_alive`` takes the key as a parameter.
        """
        link, host = cls(session, dialing), host or session
        key = link.key = (await dialing.call(session, create, {})).listen_key
        if not key:
            raise StreamError("the exchange answered without a listen key")
        link._keep_alive = keep_alive, {"listenKey": key} if names_key else {}
        try:
            url = f"{host.hosts.streams}{dialing.addresses.path(key)}"
            link.socket = await host.sockets.dial(url, link._on_message)
        except Refused as refused:
            if refused.status in NOT_SERVED:
                dialing.addresses.failed()
            raise
        return link

    _keep_alive: tuple[Endpoint[Any], Params]

    async def upkeep(self) -> None:
        endpoint, params = self._keep_alive
        try:
            reply = await self._dialing.call(self._session, endpoint, dict(params))
        except (AuthError, RateLimited):
            raise
        except ApiError as error:
            raise Broken(f"the listen key's keep-alive was refused ({error.code})") from None
        if getattr(reply, "listen_key", None) not in (None, self.key):
            raise Broken("another program has replaced the listen key")

    def _on_message(self, data: bytes) -> None:
        frame = parse(data)
        if isinstance(frame, dict) and "stream" in frame:  # Wrapped, as on a combined stream.
            frame = frame.get("data")
        self._dialing.on_event(frame if isinstance(frame, dict) else {})
