"""The base of every product's typed methods."""

from collections.abc import Awaitable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self, TypeVar

from binance_async.core.encoding import encode
from binance_async.core.endpoint import Endpoint
from binance_async.core.operations import registry
from binance_async.session.options import Options
from binance_async.session.wiring import Wiring

if TYPE_CHECKING:
    from binance_async.session.plans import Plans
    from binance_async.session.session import Session

T = TypeVar("T")
ApiT = TypeVar("ApiT", bound="Api")


class Api:
    """A cheap view of one session: with these options, and perhaps on one transport only."""

    def __init_subclass__(cls, *, product: str = "", prefix: str = "", record: str = "") -> None:
        """A class that names its ``product`` turns the declarations that it inherits into methods.

        ``product`` is the way to it from the client, and ``prefix`` fills in shared routes.
        ``record`` is for a part that does not use its product's record.
        """
        if product:
            registry.register(cls, product, prefix, record)
        else:
            registry.check_registered(cls)

    def __init__(
        self,
        wiring: Wiring,
        product: str,
        options: Options,
        via: Literal["rest", "ws"] | None = None,
    ) -> None:
        self._wiring = wiring
        self._product = product
        self._options = options
        self._via = via

    @cached_property
    def _session(self) -> "Session":
        return self._wiring.session(self._product)

    @cached_property
    def _plans(self) -> "Plans":
        return self._session.plans(self._options, self._via)

    def _view(self, kind: type[ApiT], product: str) -> ApiT:
        """Another product or part of this client, with the same options."""
        return kind(self._wiring, product, self._options)

    def _call(self, endpoint: Endpoint[T], params: Mapping[str, Any]) -> Awaitable[T]:
        return self._session.call(endpoint, encode(params), self._options, self._via)


class TwoTransports(Api):
    """A product that has a WebSocket API beside REST."""

    @cached_property
    def ws(self) -> Self:
        """The same methods, on the WebSocket API only."""
        return type(self)(self._wiring, self._product, self._options, "ws")

    @cached_property
    def rest(self) -> Self:
        """The same methods, on REST only."""
        return type(self)(self._wiring, self._product, self._options, "rest")

    async def connect(self) -> None:
        """Warm the socket, the clock and the limits, so that the first order waits for none.

        Raises ``Unavailable`` if the exchange cannot be reached. A socket that cannot be had is
        only logged, since calls fall back to REST, except on ``.ws``.
        """
        await self._session.connect(self._options, self._via)
