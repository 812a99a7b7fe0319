"""The stop orders of one symbol that are waiting for a price."""

from collections.abc import Iterator
from decimal import Decimal

from sortedcontainers import SortedDict

from ..wire import Time
from .orders import Order


def waits_for_a_rise(order: Order) -> bool:
    return order.type.startswith("STOP_LOSS") == (order.side == "BUY")


def is_reached(order: Order, price: Decimal) -> bool:
    return price >= order.stop_price if waits_for_a_rise(order) else price <= order.stop_price


class Stops:
    def __init__(self) -> None:
        # Keyed so that the first is the next to trigger: falling prices are negated.
        self._waiting: dict[int, SortedDict[tuple[Decimal, int], Order]] = {
            1: SortedDict(),
            -1: SortedDict(),
        }
        self._keys: dict[Order, tuple[int, tuple[Decimal, int]]] = {}
        self._extremes: dict[Order, Decimal] = {}  # The best price that a trailing stop has seen.

    def __bool__(self) -> bool:
        return bool(self._keys)

    def add(self, order: Order, price: Decimal, now: Time) -> None:
        if order.stop_price:
            self._wait(order, 1 if waits_for_a_rise(order) else -1, order.stop_price)
        else:
            order.trailing_time = now
            self._trail(order, price)

    def remove(self, order: Order) -> None:
        self._extremes.pop(order, None)
        if order in self._keys:
            direction, key = self._keys.pop(order)
            del self._waiting[direction][key]

    def next_price(self, direction: int) -> Decimal | None:
        """Return the nearest trigger for a rise (1) or a fall (-1)."""
        waiting = self._waiting[direction]
        return waiting.peekitem(0)[0][0] * direction if waiting else None

    def observe(self, price: Decimal, now: Time) -> Iterator[Order]:
        """Take out and yield the orders that a trade triggers."""
        for order, extreme in list(self._extremes.items()):
            if price < extreme if order.side == "BUY" else price > extreme:
                self._trail(order, price)
        for direction, waiting in self._waiting.items():
            while waiting and waiting.peekitem(0)[0][0] <= price * direction:
                order = waiting.peekitem(0)[1]
                if order.trailing_delta and order.trailing_time is None:
                    order.trailing_time = now
                    self._trail(order, price)
                else:
                    self.remove(order)
                    yield order

    def _trail(self, order: Order, extreme: Decimal) -> None:
        direction = 1 if order.side == "BUY" else -1
        self._wait(order, direction, extreme * (10_000 + direction * order.trailing_delta) / 10_000)
        self._extremes[order] = extreme

    def _wait(self, order: Order, direction: int, price: Decimal) -> None:
        self.remove(order)
        key = price * direction, order.order_id
        self._keys[order] = direction, key
        self._waiting[direction][key] = order
