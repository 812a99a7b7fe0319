"""A price-time order book, for any product."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import islice
from typing import Generic, Protocol, TypeVar

from sortedcontainers import SortedDict

from ..book import Depth, Level
from ..wire import ZERO, Json

OPPOSITE = {"BUY": "SELL", "SELL": "BUY"}
TOP_NAMES = ("bidPrice", "bidQty", "askPrice", "askQty")
SIGNS = {"BUY": 1, "SELL": -1}

TextLevel = tuple[str, str]


class Resting(Protocol):
    side: str
    price: Decimal
    remaining: Decimal


OrderT = TypeVar("OrderT", bound=Resting)


class _Queue(Generic[OrderT]):
    __slots__ = ("orders", "total")

    def __init__(self) -> None:
        self.orders: OrderedDict[int, OrderT] = OrderedDict()
        self.total = ZERO


def crosses(side: str, limit: Decimal, price: Decimal) -> bool:
    """Tell whether an order would trade at a price. A limit of 0 takes any."""
    return not limit or (price <= limit if side == "BUY" else price >= limit)


class Book(Generic[OrderT]):
    """Resting orders. Each change takes an update id and is told to ``watchers``."""

    def __init__(self) -> None:
        self.update_id = 1
        self.watchers: list[Callable[[str, Decimal, Decimal], object]] = []  # side, price, total
        # A recorded diff comes whole, under one id: these get its bids and asks.
        self.on_batch: list[Callable[[list[TextLevel], list[TextLevel]], object]] = []
        self._sides: dict[str, SortedDict[Decimal, _Queue[OrderT]]] = {
            "BUY": SortedDict(),
            "SELL": SortedDict(),
        }

    def add(self, order: OrderT) -> None:
        levels = self._sides[order.side]
        queue = levels.get(order.price)
        if queue is None:
            queue = levels[order.price] = _Queue()
        queue.orders[id(order)] = order
        self._change(order, queue, order.remaining)

    def remove(self, order: OrderT) -> None:
        """Take an order off the book, if it is on it."""
        queue = self._sides[order.side].get(order.price)
        if queue and queue.orders.pop(id(order), None) is not None:
            self._change(order, queue, -order.remaining)

    def reduce(self, order: OrderT, quantity: Decimal) -> None:
        """Lower ``order.remaining``. If it is resting, it keeps its place until none is left."""
        order.remaining -= quantity
        queue = self._sides[order.side].get(order.price)
        if queue and id(order) in queue.orders:
            if not order.remaining:
                del queue.orders[id(order)]
            self._change(order, queue, -quantity)

    def first(self, side: str) -> OrderT | None:
        """Return the order of a side that is next to trade."""
        levels = self._sides[side]
        if not levels:
            return None
        return next(iter(levels.peekitem(-1 if side == "BUY" else 0)[1].orders.values()))

    def best(self, side: str) -> Level:
        """Return the best level of a side, or zeros."""
        return next(self.levels(side), (ZERO, ZERO))

    def top(self, names: Iterable[str] = "bBaA") -> Json:
        """Return the best bid, its quantity, the best ask and its quantity, under these names."""
        return dict(zip(names, (*self.best("BUY"), *self.best("SELL")), strict=True))

    def levels(self, side: str) -> Iterator[Level]:
        levels = self._sides[side]
        for price in reversed(levels) if side == "BUY" else levels:
            yield price, levels[price].total

    def orders(self, side: str) -> Iterator[OrderT]:
        levels = self._sides[side]
        for price in reversed(levels) if side == "BUY" else levels:
            yield from levels[price].orders.values()

    def depth(self, limit: int | None = None) -> Depth:
        bids, asks = (list(islice(self.levels(side), limit)) for side in ("BUY", "SELL"))
        return Depth(bids, asks, self.update_id)

    def _change(self, order: OrderT, queue: _Queue[OrderT], delta: Decimal) -> None:
        queue.total += delta
        if not queue.orders:
            del self._sides[order.side][order.price]
        self._announce(order.side, order.price, queue.total)

    def _announce(self, side: str, price: Decimal, total: Decimal) -> None:
        self.update_id += 1
        for watcher in self.watchers:
            watcher(side, price, total)
