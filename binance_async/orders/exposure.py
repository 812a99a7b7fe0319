"""What halts and guards need to know about a product. Each product describes itself.

A package has its descriptions in ``exposure.py``, and a product of one module has them in that
module: either way, in a tuple named ``EXPOSURES``.
"""

import asyncio
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from inspect import signature
from itertools import starmap
from operator import attrgetter
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple, TypeAlias

from binance_async.core.endpoint import CANCEL, ORDER, WRITE, Endpoint, Params
from binance_async.core.errors import ApiError, AuthError, Unavailable
from binance_async.core.model import camel_case
from binance_async.core.products import NAMESPACES
from binance_async.orders.recovery.base import Recovery
from binance_async.orders.recovery.changes import Modification
from binance_async.orders.recovery.lookup import id_after_halt

#: How far the exchange's lists are taken to lag behind its replies.
LAG_SECONDS = 0.25
_BAD_SYMBOL = -1121


@dataclass(frozen=True, slots=True)
class Listing:
    """One kind of open order: the product's methods for it, by name."""

    open: str = "open_orders"
    cancel: str = "cancel_order"
    cancel_all: str | None = "cancel_all_orders"
    #: The keywords of ``cancel``, with the id last. An open order has each in camel case.
    by: tuple[str, ...] = ("symbol", "order_id")
    #: For up to this many symbols, asking about each is cheaper than asking about all.
    few: float = 10


class OpenOrder(NamedTuple):
    listing: Listing
    #: The product's model.
    order: Any

    @property
    def symbol(self) -> str:
        return str(self.order.raw.get("symbol"))

    @property
    def arguments(self) -> dict[str, Any]:
        """What names it in a cancel."""
        return {name: self.order.raw[camel_case(name)] for name in self.listing.by}


Found: TypeAlias = dict[Listing, list[OpenOrder]]


class Pricing(NamedTuple):
    """An order is worth its quantity, times ``size``, times its price if ``by_price``."""

    asset: str
    size: float = 1.0
    by_price: bool = True


class Exposure:
    """One account of one product. The defaults suit a product with spot's method names."""

    #: The way to the product from the client, such as ``"portfolio.um"``.
    name: ClassVar[str]
    #: That way, where ``name`` is for only some of the product's orders.
    api_name: ClassVar[str | None] = None
    #: Whether its orders are noted under ``name`` too: see ``Recovery.noted_as``.
    is_noted_apart: ClassVar[bool] = False
    #: The product whose symbols it trades, if that is another.
    market_name: ClassVar[str | None] = None
    #: The product whose position its fills change, if that is another.
    position_in: ClassVar[str | None] = None
    #: Orders that name no symbol cannot be checked, so guards refuse them.
    has_symbols: ClassVar[bool] = True
    listings: ClassVar[tuple[Listing, ...]] = (Listing(),)
    #: Keywords that every listing and cancel needs.
    scope: ClassVar[Mapping[str, Any]] = MappingProxyType({})
    #: Codes by which the exchange says that there is no such account.
    no_account: ClassVar[tuple[int, ...]] = ()
    can_be_short: ClassVar[bool] = True
    #: Whether the exchange refuses a modification that says ``reduceOnly`` of any other order.
    verifies_reduce_only: ClassVar[bool] = False

    def __init__(self, client: Any) -> None:
        self.api = attrgetter(self.api_name or self.name)(client)
        self.market = attrgetter(self.market_name or self.api_name or self.name)(client)
        #: The name of the product's record, by which its writes are tracked.
        self.record: str = self.api._product
        #: The lists that the last ``open_orders`` read, also if another one made it raise.
        self.found: Found = {}

    @staticmethod
    def owns(params: Params) -> bool:
        """Whether an order of this product is for this account, where it has several."""
        return True

    @staticmethod
    def reduces(params: Params) -> bool:
        """Whether the exchange lets this order, new or listed, only make a position smaller."""
        return False

    @classmethod
    def only_reduces(cls, kind: Recovery, params: Params) -> bool:
        """The same for a write. What a modification says does not make its order reduce-only."""
        if isinstance(kind, Modification):
            return cls.verifies_reduce_only and is_true(params.get("reduceOnly"))
        return cls.reduces(params)

    @staticmethod
    def shuts_out(error: Exception | None) -> bool:
        """Whether an error says that the key, or the venue, does not have this product."""
        return isinstance(error, AuthError) or getattr(error, "status", None) == 404

    async def open_orders(self, symbols: Collection[str] | None) -> list[OpenOrder]:
        """The open orders on at least these symbols. ``None`` stands for all."""
        asked = [
            (listing, where)
            for listing in self.listings
            for where in (
                [{}]
                if symbols is None or len(symbols) > listing.few
                else [{"symbol": symbol} for symbol in sorted(symbols)]
            )
        ]
        lists = await asyncio.gather(*starmap(self._list, asked), return_exceptions=True)
        found = self.found = {}
        for (listing, _), orders in zip(asked, lists, strict=True):
            if not isinstance(orders, BaseException):
                found.setdefault(listing, []).extend(orders)
        for error in lists:
            if isinstance(error, BaseException):
                raise error
        return [order for orders in found.values() for order in orders]

    async def _list(self, listing: Listing, where: Mapping[str, str]) -> list[OpenOrder]:
        try:
            orders = await getattr(self.api, listing.open)(**where, **self.scope)
        except ApiError as error:
            if error.code in self.no_account or (where and error.code == _BAD_SYMBOL):
                return []
            raise
        keys = {*map(camel_case, listing.by)}
        if not all(isinstance(order.raw, dict) and keys <= order.raw.keys() for order in orders):
            raise Unavailable(f"the reply to {self.name}.{listing.open} names no orders")
        return [OpenOrder(listing, order) for order in orders]

    async def cancel(self, order: OpenOrder) -> None:
        cancel, arguments = getattr(self.api, order.listing.cancel), order.arguments
        if "new_client_order_id" in signature(cancel).parameters:
            arguments["new_client_order_id"] = id_after_halt(order.order.raw.get("clientOrderId"))
        await cancel(**arguments, **self.scope)

    async def cancel_all(self, listing: Listing, symbol: str) -> None:
        await getattr(self.api, str(listing.cancel_all))(symbol=symbol, **self.scope)

    async def open_positions(self) -> list[Any]:
        """The positions that ``flatten`` closes. Each has a ``symbol``."""
        return []

    async def close_position(self, position: Any) -> None:
        raise NotImplementedError

    async def holdings(self, symbols: Collection[str]) -> dict[str, tuple[float, float]]:
        """By symbol: how long and how short the account is, in the unit of an order's quantity.

        Where one offsets the other, they are ``(amount, -amount)``. A flat symbol may be left out.
        """
        raise NotImplementedError

    async def price(self, symbol: str) -> float:
        """What the symbol trades at now."""
        return float((await self.market.ticker_price(symbol=symbol)).price)

    async def pricing(self, symbol: str) -> Pricing:
        return Pricing((await self.market.rules(symbol)).raw["quoteAsset"])


@cache
def exposures(namespace: str) -> tuple[type[Exposure], ...]:
    """The descriptions under one attribute of the client."""
    module = import_module(f"binance_async.{namespace}")
    if hasattr(module, "__path__") and find_spec(f"{module.__name__}.exposure"):
        module = import_module(f"{module.__name__}.exposure")
    return getattr(module, "EXPOSURES", ())


@cache
def exposures_of(operation: str) -> tuple[type[Exposure], ...]:
    """The descriptions of the product that has an operation, such as ``"spot.place_order"``."""
    namespace, owner = operation.partition(".")[0], operation.rpartition(".")[0]
    found = exposures(namespace) if namespace in NAMESPACES else ()
    return tuple(kind for kind in found if kind.name == owner)


def may_be_order(endpoint: Endpoint[Any]) -> bool:
    """A raw write to a path that this package does not know may be anything but a cancel."""
    if endpoint.operation or endpoint.effect is CANCEL:
        return endpoint.effect is ORDER
    name = endpoint.name.lower()
    cancels = endpoint.method == "DELETE" or ("cancel" in name and "replace" not in name)
    return endpoint.effect is WRITE and not cancels


def is_true(flag: object) -> bool:
    return flag is True or (flag is not None and str(flag).lower() == "true")
