"""The write that a bot makes most often: one new order."""

from typing import TYPE_CHECKING, Any

from binance_async.orders.recovery.base import give_id
from binance_async.orders.recovery.placements import Placement
from binance_async.orders.write import ANSWERED, IN_FLIGHT, QUEUED, Shared, Write

if TYPE_CHECKING:
    from binance_async.session.call import Call


class NewOrder(Write):
    """A ``Placement`` from a typed method. It does what ``Write`` would, at half the CPU, because
    it is known to be one order that can be looked up. Anything unusual is left to ``Write``."""

    __slots__ = ()
    kind: Placement

    def __init__(self, shared: Shared, call: "Call") -> None:
        params = call.params
        self.kind = self._recovery = kind = call.endpoint.recovery
        if kind.client_id in params:
            self.callers_ids = give_id(params, kind.client_id, shared.ledger.fresh_ids)
        else:
            params[kind.client_id] = next(shared.ledger.fresh_ids)
            self.callers_ids = False
        self.call = call
        self.state = QUEUED
        self.holds = ()
        self.items = [params]
        self._shared = shared
        self._ended = None

    def sending(self, now: float) -> None:
        shared, call = self._shared, self.call
        ledger, params = shared.ledger, call.params
        self._first = serial = ledger.serial = ledger.serial + 1
        self._sent_at = now
        self._zero = call.plan.parts.clock.zero
        if (journal := ledger.journal) is None:
            ledger.traded[shared.product].add(params.get("symbol", ""))
        else:
            head = shared.product, call.endpoint.name, now, call.plan.options.recv_window
            if not journal.sent(serial, head, (self.callers_ids, False), self.items, True):
                self._check_is_cancel(journal.trouble)
        self.state = IN_FLIGHT

    def replied(self, result: Any) -> bool:
        name, shared = self.kind.lookup.id, self._shared
        number = result.get(name) if type(result) is dict else None
        if type(number) is not int or self.state is not IN_FLIGHT:
            return Write.replied(self, result)
        if self.callers_ids or "orders" in result:
            self._settle(0, result)
        else:  # All that ``Ledger.done`` has to do when the order's id shows that it is ours.
            scope, ledger = (shared.product, name, self.call.params.get("symbol")), shared.ledger
            order = scope, number, ledger.origin, self._first, ledger.serial
            ledger.memory.recent.append(order)
            if (journal := ledger.journal) is not None:
                journal.note(("order", order))
                journal.settled(self._first)
        self.state = ANSWERED
        return True
