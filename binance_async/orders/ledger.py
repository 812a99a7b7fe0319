"""What this client has sent and been told: kept in memory, and in its journal if it has one."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count, repeat
from operator import add
from typing import TYPE_CHECKING, Any

from binance_async.limits.simulation import token_hex
from binance_async.orders.memory import Memory, Scope
from binance_async.orders.pending import Pending
from binance_async.orders.recovery.base import Recovery

if TYPE_CHECKING:
    from binance_async.orders.journal import Journal

# What an open order is noted by. Placing a TWAP or VP order gives no id but the client's.
_NOTED_IDS = (
    *("orderId", "orderListId", "algoId", "strategyId", "blockTradeSettlementKey"),
    *("clientAlgoId", "clientOrderId"),
)
CLIENT_IDS = ("clientOrderId", "listClientOrderId", "clientAlgoId", "newClientStrategyId")
_NEVER = 2**62
_LAST_DIGITS = [f"{number:02}" for number in range(100)]


class Ledger:
    def __init__(self, account: str, journal: "Journal | None") -> None:
        #: Names the key and the venue, and reveals neither.
        self.account = account
        self.journal = journal
        self.memory = journal.memory if journal else Memory()
        #: Every client id that is made here starts with it, also in a journal's later runs.
        self.origin = journal.origin if journal else token_hex(4)
        #: That of the last write to leave.
        self.serial = journal.serial if journal else 0
        #: By product: the symbols that orders were sent for.
        self.traded: dict[str, set[str]] = journal.traded if journal else defaultdict(set)
        # Unique across processes and restarts, and far cheaper than a UUID for each order.
        prefix = f"{self.origin}{token_hex(6)}-"
        # Each id costs one concatenation: writing out a number would cost four times as much.
        self.fresh_ids: Iterator[str] = chain.from_iterable(
            map(add, repeat(f"{prefix}{hundred}"), _LAST_DIGITS) for hundred in count()
        )

    def unsettled(self) -> list[Pending]:
        """What the journal's last run left."""
        return self.journal.pending() if self.journal else []

    def doubted(self, write: Pending) -> None:
        if self.journal is not None and write.origin == self.origin:
            self.journal.doubted(write)

    def settled(self, serial: int) -> None:
        if self.journal is not None:
            self.journal.settled(serial)

    def done(
        self,
        product: str,
        kind: Recovery,
        symbol: Any,
        row: Any,
        callers_ids: bool,
        origin: str,
        serial: int,
    ) -> None:
        """Remember the order that a write is known to have placed, renamed or cancelled."""
        action, lookup, journal = kind.action, kind.lookup, self.journal
        if action is None or lookup is None:
            return
        scope, number = (product, lookup.id, symbol), row.get(lookup.id)
        if action == "cancels":
            if scope in self.memory.open:
                self.memory.open[scope].pop(str(number), None)
            return
        if action == "places":
            ours = origin == self.origin
            order = scope, number, origin, serial, self.serial if ours else _NEVER
            self.memory.recent.append(order)
            if journal is not None:
                journal.note(("order", order))
            if ours and kind.sends_id and not callers_ids and "orders" not in row:
                return  # Its client id shows whose it is. Those of a list's orders do not.
            for name in kind.noted_as:
                self._note_traded(name, symbol or "")
        if lookup.is_open(row):
            symbol = symbol and symbol.upper()  # Futures take any case, and list in upper case.
            self._note_open((product, lookup.id, symbol), str(number))
            if "algoId" in row and "clientAlgoId" in row:
                # A stop that fires becomes a plain order, with nothing in common but this id.
                self._note_open((product, "clientOrderId", symbol), str(row["clientAlgoId"]))

    def _note_open(self, scope: Scope, number: str) -> None:
        self.memory.opened(scope, number)
        if self.journal is not None:
            self.journal.note(("open", scope, [number]))

    def _note_traded(self, name: str, symbol: str) -> None:
        self.traded[name].add(symbol)
        if self.journal is not None:
            self.journal.note(("traded", name, [symbol]))

    def has_placed(self, product: str, order: Any) -> bool:
        """Whether the JSON of an open order shows an id that was made or noted here."""
        known, symbol = self.memory.open, order.get("symbol")
        return any(str(order.get(name)).startswith(self.origin) for name in CLIENT_IDS) or any(
            str(order.get(name)) in known.get((product, name, symbol), ()) for name in _NOTED_IDS
        )

    def may_have_placed(self, product: str, order: Any) -> bool:
        """Whether an open order is as old as some that were noted here and then dropped."""
        symbol, forgot = order.get("symbol"), self.memory.may_have_forgotten
        return any(forgot((product, name, symbol), order.get(name)) for name in _NOTED_IDS)
