"""A client's sessions: each made when it is first needed, and all closed together."""

import asyncio
from typing import TYPE_CHECKING

from binance_async.core import products
from binance_async.core.errors import ConfigError
from binance_async.core.venue import Venue
from binance_async.session.identity import Identity
from binance_async.session.settings import Settings
from binance_async.transport.network import Network

if TYPE_CHECKING:
    from binance_async.session.session import Session


class Wiring(Settings):
    """Needs no event loop until the first session is asked for."""

    def __init__(
        self, venue: Venue, identity: Identity, network: Network, *, microseconds: bool
    ) -> None:
        super().__init__(venue, identity, network, microseconds)
        self.sessions: dict[str, Session] = {}
        self._closing: asyncio.Task[None] | None = None

    def session(self, product: str) -> "Session":
        if self._closing is not None:
            raise ConfigError("the client is closed")
        if product not in self.sessions:
            from binance_async.session.session import Session

            profile = products.product(product)
            timekeeper = None if profile.clock == product else self.session(profile.clock)
            self.sessions[product] = Session(self, profile, timekeeper)
        return self.sessions[product]

    async def close(self) -> None:
        lifetimes = [session.lifetime for session in self.sessions.values()]
        if any(lifetime.is_inherited for lifetime in lifetimes):
            return  # Saying goodbye on these sockets would end them for the parent.
        if self._closing is None:
            for lifetime in lifetimes:
                if not lifetime.loop.is_closed():
                    lifetime.check_owner()
            self._closing = asyncio.create_task(self._close())
        await asyncio.shield(self._closing)

    async def _close(self) -> None:
        try:
            await asyncio.gather(*(session.close() for session in self.sessions.values()))
        finally:
            await self.writes.close()
