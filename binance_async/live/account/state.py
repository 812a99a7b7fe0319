"""An account's balances, positions and orders, and the rules for which news is newer. No I/O.

Each entry remembers the serial number of the event that set it. Events after ``trusted`` came on
a stream that has had no gap since, and that will bring any later change too. So such an entry
gives way only to a snapshot that is strictly newer, and every other entry to one that is not older.
"""

from collections import OrderedDict
from collections.abc import Hashable, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any, Generic, NamedTuple, Protocol, TypeAlias, TypeVar

from binance_async.core.model import Model
from binance_async.core.numbers import EPOCH

# Options may say CANCELLED and ACCEPTED.
FINAL = frozenset({"FILLED", "CANCELED", "CANCELLED", "REJECTED", "EXPIRED", "EXPIRED_IN_MATCH"})
WORKING = frozenset({"NEW", "ACCEPTED", "PENDING_NEW", "PARTIALLY_FILLED", "PENDING_CANCEL"})
ENDED_KEPT = 10_000
ZERO = Decimal(0)


class OrderLike(Protocol):
    @property
    def raw(self) -> Any: ...
    @property
    def symbol(self) -> str: ...
    @property
    def order_id(self) -> int: ...
    @property
    def client_order_id(self) -> str: ...
    @property
    def status(self) -> str | None: ...
    @property
    def executed_qty(self) -> Decimal | None: ...
    @property
    def update_time(self) -> datetime | None: ...


K = TypeVar("K", bound=Hashable)
V = TypeVar("V", bound=Model)
OrderT = TypeVar("OrderT", bound=OrderLike)
OrderKey: TypeAlias = tuple[str, int]
#: A snapshot of one table: each value, and when the exchange says that it last changed.
Rows: TypeAlias = Mapping[Any, tuple[Any, datetime | None]]


class Table(Generic[K, V]):
    """Values that each update replaces whole, such as balances.

    ``amounts`` name the fields that events and snapshots give alike, to the last digit.
    """

    def __init__(self, *amounts: str) -> None:
        self._amounts = amounts
        self._snapshot: Rows = {}
        self.values: dict[K, V] = {}
        #: The newest time that an event has had.
        self.updated_at = EPOCH
        self._stamps: dict[K, tuple[datetime, int]] = {}

    def update(self, name: K, value: V, time: datetime, serial: int) -> bool:
        """Apply an event, unless it is older than what is held. It wins a tie."""
        if name in self._stamps and time < self._stamps[name][0]:
            return False
        self.values[name] = value
        self._stamps[name] = time, serial
        self.updated_at = max(time, self.updated_at)
        return True

    def is_behind(self, rows: Rows, trusted: int) -> bool:
        """Whether a snapshot is older than what was known before it was asked for."""
        for name, (value, time) in rows.items():
            held, (held_time, serial) = self.values.get(name), self._stamps.get(name, (EPOCH, 0))
            older = time is not None and EPOCH < time < held_time and serial <= trusted
            before, time_before = self._snapshot.get(name, (None, None))
            # A time that stood still while the amounts moved says nothing about them.
            is_stuck = time == time_before and self._differ(value, before)
            if older and not is_stuck and self._differ(value, held):
                return True
        return False

    def _differ(self, one: V, other: V | None) -> bool:
        return any(getattr(one, name) != getattr(other, name, None) for name in self._amounts)

    def merge(self, rows: Rows, trusted: int) -> None:
        self._snapshot = rows
        for name, (value, time) in rows.items():
            held_time, serial = self._stamps.get(name, (EPOCH, 0))
            if serial <= trusted or (time and time > held_time):
                self.values[name] = value
                self._stamps[name] = time or EPOCH, 0
        for name in self.values.keys() - rows.keys():
            if self._stamps[name][1] <= trusted:
                del self.values[name]


class _Held(NamedTuple, Generic[OrderT]):
    order: OrderT
    #: An order's executed quantity never falls, which settles most ties within a millisecond.
    progress: tuple[Decimal, datetime]
    serial: int


def _progress(order: OrderLike) -> tuple[Decimal, datetime]:
    return order.executed_qty or ZERO, order.update_time or EPOCH


class Orders(Generic[OrderT]):
    """The open orders, and the last few that have ended so that none of them opens again."""

    def __init__(self) -> None:
        #: ``None`` stands for an order that the exchange no longer knows.
        self.ended: OrderedDict[OrderKey, OrderT | None] = OrderedDict()
        self.ended_count = 0
        self._open: dict[OrderKey, _Held[OrderT]] = {}
        self._forgotten_until = EPOCH
        #: The ids that recent orders traded under, which a cancel may since have replaced.
        self.client_ids: OrderedDict[OrderKey, str] = OrderedDict()

    def note_id(self, name: OrderKey, client_id: str | None) -> None:
        if client_id:
            self.client_ids[name] = client_id
            if len(self.client_ids) > ENDED_KEPT:
                self.client_ids.popitem(last=False)

    def open(self) -> list[OrderT]:
        return [held.order for held in self._open.values()]

    def get(self, name: OrderKey) -> OrderT | None:
        held = self._open.get(name)
        return None if held is None else held.order

    def client_id(self, name: OrderKey) -> str | None:
        order = self.get(name)
        if order is None and name in self.client_ids:
            return self.client_ids[name]
        order = order or self.ended.get(name)
        return None if order is None else order.client_order_id

    def update(self, name: OrderKey, order: OrderT, serial: int) -> bool:
        """Apply an event. Return false if it is older than what is held of an open order."""
        if self.ended.get(name) is not None:
            return True
        self.ended.pop(name, None)  # A lookup found nothing, but the order exists after all.
        if order.status in FINAL:
            self.end(name, order)
            return True
        held, progress = self._open.get(name), _progress(order)
        if progress < held.progress if held else progress[1] < self._forgotten_until:
            return False
        self._open[name] = _Held(order, progress, serial)
        return True

    def end(self, name: OrderKey, order: OrderT | None) -> None:
        if name in self.ended:
            return
        if (held := self._open.pop(name, None)) is not None:
            self.note_id(name, held.order.client_order_id)
        self.ended[name] = order
        self.ended_count += 1
        if len(self.ended) > ENDED_KEPT and (forgotten := self.ended.popitem(last=False)[1]):
            self._forgotten_until = forgotten.update_time or EPOCH

    def is_behind(self, orders: Iterable[OrderT], trusted: int) -> bool:
        for order in orders:
            held = self._open.get((order.symbol, order.order_id))
            if held and held.serial <= trusted and _progress(order) < held.progress:
                return True
        return False

    def is_ahead(self, orders: Iterable[OrderT]) -> bool:
        """Whether a snapshot shows more of an open order executed than is known."""
        return any(
            (held := self._open.get((order.symbol, order.order_id)))
            and _progress(order)[0] > held.progress[0]
            for order in orders
        )

    def merge(self, orders: Iterable[OrderT], trusted: int) -> set[OrderKey]:
        """Apply a snapshot of the open orders. Return those that it lacks, to be looked up."""
        missing = {name for name, held in self._open.items() if held.serial <= trusted}
        for order in orders:
            name = order.symbol, order.order_id
            missing.discard(name)
            held, progress = self._open.get(name), _progress(order)
            if held is None:
                newer = self.ended.get(name) is None
            elif held.serial > trusted:
                newer = progress > held.progress
            else:
                newer = progress[0] >= held.progress[0]
            if newer:
                self.ended.pop(name, None)
                self._open[name] = _Held(order, progress, 0)
        return missing
