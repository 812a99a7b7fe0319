"""What a product is built on.

A product is a package with ``install(platform)``, which adds its API and streams and returns
the controls that a test holds. ``Sandbox`` calls it in one line.
"""

from collections.abc import Callable
from ssl import SSLContext
from typing import Any, NamedTuple, TypeVar

from .accounts import Account
from .engine.orders import Trader
from .meters import Limits
from .server.api import Api, SocketRules
from .server.gateway import Gateway
from .server.listen_keys import ListenKeys
from .server.listener import Server
from .server.streams import StreamHub

PartT = TypeVar("PartT")


class ProductWallet(NamedTuple):
    """A product's funds, for the wallet's transfers and its list of balances."""

    title: str  # In that list.
    label: str  # In margin's history of transfers.
    trader: Callable[[Account], Trader]


class Platform:
    """The clock, accounts and server that all products share, and what each has registered."""

    def __init__(
        self, seed: int, liquidity: bool, limits: Limits, port: int, ssl: SSLContext | None
    ) -> None:
        self.seed = seed
        self.liquidity = liquidity
        self.limits = limits
        self.gateway = Gateway(limits, seed)
        self.clock, self.accounts = self.gateway.clock, self.gateway.accounts
        self.server = Server(self.gateway, port, ssl)
        self.listen_keys: list[ListenKeys] = []
        self.wallets: dict[str, ProductWallet] = {}  # By the name in a transfer's type.
        self.parts: dict[object, Any] = {}

    def part(self, kind: Callable[["Platform"], PartT]) -> PartT:
        """Return the one ``kind(platform)``. This is how a product reaches another's state."""
        if kind not in self.parts:
            self.parts[kind] = kind(self)
        part: PartT = self.parts[kind]
        return part

    def add_api(self, api: Api) -> Api:
        self.gateway.apis.append(api)
        return api

    def hub(self, route: str, rules: SocketRules) -> StreamHub:
        """Return the streams of a route. Products may share one, under the first one's rules."""
        return self.server.hubs.setdefault(route, StreamHub(self.gateway, rules))

    def add_listen_keys(self, hub: StreamHub) -> ListenKeys:
        self.listen_keys.append(ListenKeys(hub))
        return self.listen_keys[-1]
