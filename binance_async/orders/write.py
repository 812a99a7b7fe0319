"""One write, from before it is queued until its caller has been answered."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

import orjson

from binance_async.core.endpoint import CANCEL, ORDER, WRITE, Params
from binance_async.core.errors import BinanceError, OrderRejected, OutcomeUnknown, PartialFailure
from binance_async.core.refusals import SLOW_BACKEND
from binance_async.orders.doubt import WATCH_SECONDS, Doubt
from binance_async.orders.doubts import Doubts, untyped_kind
from binance_async.orders.ledger import Ledger
from binance_async.orders.pending import Pending, attach, held_back, telling, window_of
from binance_async.orders.recovery.base import UNFINDABLE, Recovery, is_foreign
from binance_async.orders.recovery.batches import Batch
from binance_async.orders.recovery.evidence import Verdict
from binance_async.session.verdict import Failure

if TYPE_CHECKING:
    from binance_async.orders.journal import Journal
    from binance_async.session.call import Call

logger = logging.getLogger("binance_async.session")

_SLOW_CODES = {str(code) for code in SLOW_BACKEND}


class State(Enum):
    #: Not sent yet, or refused so far.
    QUEUED = auto()
    IN_FLIGHT = auto()
    #: Its caller waits while it is looked up. Its items are among the doubts.
    IN_DOUBT = auto()
    ANSWERED = auto()


QUEUED, IN_FLIGHT, IN_DOUBT, ANSWERED = State


@dataclass(frozen=True, slots=True)
class Shared:
    """What the writes of one client to one product have in common."""

    product: str
    ledger: Ledger
    doubts: Doubts
    active: dict["Write", None]


class Write:
    """The session tells it of each step: see ``session.writes``."""

    __slots__ = (
        "_ended", "_first", "_recovery", "_sent_at", "_shared", "_zero",
        "call", "callers_ids", "holds", "items", "kind", "state",
    )  # fmt: skip

    def __init__(self, shared: Shared, call: "Call") -> None:
        self._shared, ledger = shared, shared.ledger
        recovery, params = call.endpoint.recovery or UNFINDABLE, call.params
        if call.endpoint.raw:
            recovery = call.endpoint.recovery or untyped_kind(call.endpoint.name)
            recovery, params, self.callers_ids = _prepare_raw(call, recovery, ledger)
        else:
            self.callers_ids = recovery.prepare(params, ledger.fresh_ids)
        self.call = call
        self.state = QUEUED
        #: What it must wait for before it leaves. Each may do what ``wait`` may.
        self.holds: tuple[Callable[[], Awaitable[Any]], ...] = ()
        #: The parameters of each order that it concerns: one, unless it is a batch.
        self.items = [params]
        self.kind: Recovery = recovery
        if type(recovery) is Batch:
            self.items, self.kind = recovery.items(params), recovery.item
        self._recovery = recovery
        self._ended: asyncio.Event | None = None

    @property
    def product(self) -> str:
        return self._shared.product

    @property
    def _doubts(self) -> Doubts:
        return self._shared.doubts

    @property
    def _window(self) -> Any:
        call = self.call
        given = call.params | call.body if call.body else call.params
        return given.get("recvWindow") or call.plan.options.recv_window

    async def ended(self) -> None:
        """Wait until its caller has been answered, or has stopped waiting."""
        if self in self._shared.active:
            self._ended = self._ended or asyncio.Event()
            await self._ended.wait()

    def is_blocked(self) -> bool:
        """Whether it is held, or an earlier order with one of its client ids is in doubt."""
        if self.holds:
            return True
        return self.callers_ids and bool(
            (self._doubts.held_ids and self._earlier())
            or (self._doubts.followed and self._abandoned())
        )

    def follow(self, outcome: asyncio.Future[Any]) -> None:
        client_id = self.kind.client_id_in(self.items[0])
        self._doubts.followed.setdefault(client_id, {})[self] = outcome
        self._ended = self._ended or asyncio.Event()

    def _unfollow(self) -> None:
        followed, client_id = self._doubts.followed, self.kind.client_id_in(self.items[0])
        if self in followed.get(client_id, ()):
            del followed[client_id][self]
            if not followed[client_id]:
                del followed[client_id]

    def _abandoned(self) -> list["Write"]:
        """Submitted orders with one of its ids that have left, and that nobody waits for."""
        followed, kind = self._doubts.followed, self.kind
        return [
            other
            for item in (self.items if kind.action == "places" else ())
            for other, outcome in followed.get(kind.client_id_in(item), {}).items()
            if other is not self and other.state is not QUEUED and outcome.cancelled()
            if (other.product, other.items[0].get("symbol")) == (self.product, item.get("symbol"))
        ]

    def _earlier(self) -> list[tuple[Params, Doubt]]:
        holding, kind = self._doubts.holding, self.kind
        return [
            (item, doubt)
            for item in (self.items if kind.action == "places" else ())
            for doubt in holding(self.product, item.get("symbol"), kind.client_id_in(item))
        ]

    async def wait(self) -> Any:
        """Wait for both. Return the earlier order if this write only repeats it."""
        while self.holds:
            reply, self.holds = await self.holds[0](), self.holds[1:]
            if reply is not None:
                self.state = ANSWERED
                return reply
        for other in self._abandoned():
            await other.ended()  # If it took effect, it is among the doubts by then.
        earlier, now = self._earlier(), asyncio.get_running_loop().time()
        # Much later, the same id is more likely a new order than a repeat.
        is_old = [now - (doubt.reported_at or now) > WATCH_SECONDS for _, doubt in earlier]
        verdicts = await self._doubts.judge([doubt for _, doubt in earlier], self.call.options)
        for (item, doubt), old, verdict in zip(earlier, is_old, verdicts, strict=True):
            if verdict.outcome == "unknown" and not (old and verdict.final):
                error = self._doubts.unknown([doubt], verdict)
                error.args = (f"Not sent: an earlier order with this id is in doubt. {error}",)
                if not (self._is_like(doubt) and _is_same(item, doubt.write.params)):
                    self.held_back(error)
                raise error
            self._doubts.remove(doubt)
            if verdict.outcome == "done" and not old and _is_same(item, doubt.write.params):
                return self._repeated(doubt, verdict)
            if verdict.outcome != "not_done":
                logger.warning("%s is used again: its lost order may exist too", doubt.client_id)
        return None

    def held_back(self, error: OutcomeUnknown) -> None:
        """Keep ``resolve`` from passing off the other order's outcome as this write's."""
        item = self.items[0]
        held_back(error, self.call.endpoint.name, item.get("symbol"), self.kind.client_id_in(item))

    def _is_like(self, doubt: Doubt) -> bool:
        return self._recovery is self.kind and doubt.write.operation == self.call.endpoint.name

    def _repeated(self, doubt: Doubt, verdict: Verdict) -> Any:
        if not self._is_like(doubt):
            raise OrderRejected(
                f"Not sent: the order with the id {doubt.client_id!r}, whose reply was lost, "
                "turns out to have been placed already."
            )
        if error := self._doubts.error(doubt, verdict):
            raise error
        self.state = ANSWERED
        return verdict.reply

    def sending(self, now: float) -> None:
        ledger, call = self._shared.ledger, self.call
        self._first = ledger.serial + 1
        ledger.serial += len(self.items)
        self._sent_at, self._zero = now, call.plan.parts.clock.zero
        # A transfer or a conversion is found by its id too, but leaves nothing to cancel.
        trades = self.kind.action == "places" and call.endpoint.effect is ORDER
        if ledger.journal is not None:
            if not self._record(ledger.journal, trades):
                self._check_is_cancel(ledger.journal.trouble)
        elif trades:
            for item in self.items:
                ledger.traded[self.product].add(item.get("symbol", ""))
        self.state = IN_FLIGHT

    def _record(self, journal: "Journal", trades: bool) -> bool:
        endpoint = self.call.endpoint
        head = self.product, endpoint.name, self._sent_at, self._window
        items = self.items if self.kind.lookup else [*map(telling, self.items)]
        flags = self.callers_ids, endpoint.raw
        return journal.sent(self._first, head, flags, items, trades)

    def _check_is_cancel(self, trouble: BinanceError) -> None:
        """A cancel leaves even though the journal cannot be written."""
        endpoint = self.call.endpoint
        by_name = endpoint.method == "DELETE" or "cancel" in endpoint.name.lower()
        if not (endpoint.effect is CANCEL or (endpoint.effect is WRITE and by_name)):
            self.refused()
            raise trouble

    def replied(self, result: Any) -> bool:
        if self.state is ANSWERED:
            return True
        rows = self._rows(result)
        if None in rows or (self._recovery is not self.kind and rows != result):
            return False
        for at, row in enumerate(rows):
            self._settle(at, row)
        self.state = ANSWERED
        return True

    def _rows(self, result: Any) -> list[Any]:
        """For each item, the part of the reply that settles it, or ``None``."""
        if self._recovery is UNFINDABLE:
            return [None if is_foreign(self.call.endpoint, result) else True]
        return self._recovery.rows(self.items, result)

    def _settle(self, at: int, row: Any) -> None:
        ledger, kind, serial = self._shared.ledger, self.kind, self._first + at
        if row is not None and (self._recovery is kind or kind.row(row)):
            symbol = self.items[at].get("symbol")
            ledger.done(self.product, kind, symbol, row, self.callers_ids, ledger.origin, serial)
        if ledger.journal is not None:
            ledger.journal.settled(serial)

    def refused(self) -> None:
        for at in range(len(self.items)):
            self._settle(at, None)
        self.state = QUEUED

    async def recover(self, failure: Failure | None, result: Any) -> Any:
        """Find out what became of the write, without ever sending it again."""
        stats = self._doubts.stats
        stats.lost_replies += 1
        name = self.call.endpoint.name
        cause = failure.text if failure else f"{name} got a reply that settles nothing"
        rows = [None] * len(self.items) if failure else self._rows(result)
        if _says_slow(failure.data if failure else result):
            self._doubts.search(self.product).row_slow_at = self.call.plan.parts.clock.now()
        doubts = self._doubt(rows, cause, failure)
        for doubt in doubts:
            logger.warning("outcome in doubt (client id %s): %s", doubt.client_id, cause)
        if self.call.endpoint.raw and failure is None and isinstance(result, list):
            return result  # The caller reads a raw batch's rows for itself.
        verdicts = await self._doubts.judge(doubts, self.call.options, caller_waits=True)
        if self.call.endpoint.raw:
            raise self._doubts.unknown(doubts, verdicts[0])
        for doubt, verdict in zip(doubts, verdicts, strict=True):
            error = self._doubts.error(doubt, verdict)
            if error is not None and self._recovery is self.kind:
                raise error
            rows[doubt.write.serial - self._first] = error or verdict.reply
        stats.recovered += 1
        return rows[0] if self._recovery is self.kind else rows

    def _doubt(self, rows: list[Any], cause: str, failure: Failure | None = None) -> list[Doubt]:
        """Settle the items that have a row, and hand the others to the doubts."""
        call, clock, doubts = self.call, self.call.plan.parts.clock, []
        for at, (item, row) in enumerate(zip(self.items, rows, strict=True)):
            if row is not None:
                self._settle(at, row)
                continue
            write = Pending(
                self._shared.ledger.origin,
                self._first + at,
                self.product,
                call.endpoint.name,
                item if self.kind.lookup else telling(item),
                self._sent_at,
                window_of(self._window),
                self.callers_ids,
                call.endpoint.raw,
                clock.now() - max(clock.zero - self._zero, 0),
                cause,
                failure.status if failure else None,
            )
            now = asyncio.get_running_loop().time()
            doubts.append(self._doubts.add(Doubt(write, self.kind, self._zero, now)))
            self._doubts.search(self.product).record(write)
        self.state = IN_DOUBT
        return doubts

    def close(self, error: BaseException | None) -> None:
        del self._shared.active[self]
        self.holds = ()  # They point back here.
        if self.state is IN_FLIGHT:
            self._cut_short(error)
        if self._ended is not None:
            self._unfollow()
            self._ended.set()

    def unheard(self) -> None:
        """Its caller has gone, so the outcome is left for ``recover`` or a halt to report."""
        if not hasattr(self, "_first"):  # It only repeated an earlier order.
            return
        if (journal := self._shared.ledger.journal) is not None:
            self._record(journal, trades=False)  # Its symbol was noted when it left.
        self._doubt([None] * len(self.items), f"{self.call.endpoint.name} was no longer awaited")

    def _cut_short(self, error: BaseException | None) -> None:
        if isinstance(error, PartialFailure):
            self._settle(0, self.kind.row(error.data))
        elif isinstance(error, BinanceError) and not isinstance(error, OutcomeUnknown):
            self.refused()
        else:
            cause = f"{self.call.endpoint.name} was interrupted in flight"
            with suppress(RuntimeError):  # No loop runs when a dropped coroutine is collected.
                doubts = self._doubt([None] * len(self.items), cause)
                if isinstance(error, OutcomeUnknown):
                    attach(error, self._shared.ledger.account, [doubt.write for doubt in doubts])


def _prepare_raw(call: "Call", recovery: Recovery, ledger: Ledger) -> tuple[Recovery, Params, bool]:
    """Give a raw order its client id. Return its kind, its parameters and whose the id is."""
    given = call.params | (call.body or {})
    given.pop("apiKey", None)
    lists = recovery.lists if isinstance(recovery, Batch) else ()
    try:
        # Lists may be JSON text. The round trip also makes a copy, to tell what was added.
        parsed = given | {n: orjson.loads(given[n]) for n in lists if type(given.get(n)) is str}
        params = orjson.loads(orjson.dumps(parsed))
        places = recovery.item.action == "places"
        callers_ids = recovery.prepare(params, ledger.fresh_ids) if places else True
        items = recovery.items(params)
        if not items or any(type(item.get("symbol", "")) is not str for item in items):
            raise ValueError
    except (LookupError, TypeError, ValueError, AttributeError):
        return UNFINDABLE, given, False  # The exchange will say what is wrong with it.
    for name, value in params.items():
        if name not in given or (name in lists and value != parsed[name]):
            part = call.params if name in call.params or not call.body else call.body
            part[name] = orjson.dumps(value).decode() if type(given.get(name)) is str else value
    return recovery, params, callers_ids


def _is_same(item: Params, earlier: Params) -> bool:
    def essence(params: Params) -> dict[str, str]:
        return {name: str(value) for name, value in params.items() if name not in ignored}

    ignored = ("timestamp", "recvWindow", "newOrderRespType", "cancelNewClientOrderId")
    return essence(item) == essence(earlier)


def _says_slow(reply: Any) -> bool:
    """Whether a row of a batch, or a half of a cancel-replace, blames a slow backend."""
    parts = reply.values() if type(reply) is dict else reply if type(reply) is list else ()
    return any(type(part) is dict and str(part.get("code")) in _SLOW_CODES for part in parts)
