"""The writes that are in doubt, and what callers are told about them."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from binance_async.core.endpoint import Endpoint
from binance_async.core.errors import (
    BinanceError,
    NotFound,
    OrderNotPlaced,
    OutcomeUnknown,
    Unavailable,
)
from binance_async.core.operations import registry
from binance_async.core.resolution import Resolution
from binance_async.orders.doubt import WATCH_SECONDS, Doubt
from binance_async.orders.ledger import Ledger
from binance_async.orders.pending import Pending, attach
from binance_async.orders.recovery.base import Recovery
from binance_async.orders.recovery.evidence import Verdict, unknown
from binance_async.session.options import Options
from binance_async.session.verdict import Failure, Next, partial_failure
from binance_async.session.wiring import Wiring

if TYPE_CHECKING:
    from binance_async.orders.search import Search

#: Without a journal, the oldest is forgotten beyond this. Its error can still be resolved.
DOUBTS_KEPT = 1000
_UNKNOWN_ORDER = -2011


class Doubts:
    def __init__(
        self, wiring: Wiring, ledger: Ledger, is_being_placed: Callable[..., bool]
    ) -> None:
        self._wiring = wiring
        self._ledger = ledger
        self._is_being_placed = is_being_placed
        self.stats = wiring.observer.stats
        self._searches: dict[str, Search] = {}
        self._watches: dict[tuple[str, int], asyncio.Task[None]] = {}
        self.unsettled: dict[tuple[str, int], Doubt] = {}
        #: The client ids of the orders among them.
        self.held_ids: Counter[str | None] = Counter()
        #: By the caller's client id: the submitted writes that have not ended, and their futures.
        self.followed: dict[str | None, dict[Any, asyncio.Future[Any]]] = {}
        for write in ledger.unsettled():
            self.adopt(write)

    def __iter__(self) -> Iterator[Doubt]:
        return iter([*self.unsettled.values()])

    def adopt(self, write: Pending) -> Doubt:
        """The doubt for a stored write."""
        write.stored = True
        return self.unsettled.get(write.key) or self.add(_stored(write))

    def add(self, doubt: Doubt) -> Doubt:
        self.unsettled[doubt.write.key] = doubt
        if doubt.kind.action == "places":
            self.held_ids[doubt.client_id] += 1
        if len(self.unsettled) > DOUBTS_KEPT and self._ledger.journal is None:
            self.remove(next(iter(self.unsettled.values())))
        return doubt

    def remove(self, doubt: Doubt, *, is_told: bool = True) -> None:
        """Until somebody is told of it, a write stays on file, for the next run to report."""
        if self.unsettled.pop(doubt.write.key, None) is None:
            return
        if doubt.kind.action == "places":
            self.held_ids -= Counter([doubt.client_id])
        if is_told:
            self.told(doubt)

    def told(self, doubt: Doubt) -> None:
        if doubt.write.origin == self._ledger.origin:
            self._ledger.settled(doubt.write.serial)

    def holding(self, product: str, symbol: Any, client_id: str | None) -> list[Doubt]:
        """The orders in doubt that have this client id."""
        return [
            doubt
            for doubt in (self if client_id in self.held_ids else ())
            if doubt.kind.action == "places"
            and (doubt.write.product, doubt.write.symbol) == (product, symbol)
            and doubt.client_id == client_id
        ]

    async def judge(
        self,
        doubts: list[Doubt],
        options: Options,
        *,
        caller_waits: bool = False,
        is_told: bool = True,
        for_cancel: bool = False,
    ) -> list[Verdict]:
        """Search for each write. None is settled until all verdicts can be handed over."""
        verdicts = await self.look(doubts, options, caller_waits=caller_waits)
        for doubt, verdict in zip(doubts, verdicts, strict=True):
            if for_cancel and _shows_ended(doubt, verdict):
                doubt.has_ended = True  # The cancel's reply will not mention it.
            elif verdict.outcome != "unknown":
                self.remove(doubt, is_told=is_told)
            elif not for_cancel:
                self._reported(doubt, verdict)
            if verdict.absent:
                self._start_watch(doubt, options)
        return verdicts

    def _reported(self, doubt: Doubt, verdict: Verdict) -> None:
        now = asyncio.get_running_loop().time()
        if not verdict.final or doubt.reported_at is None:
            doubt.reported_at = now
        elif doubt.kind.action == "places" and now - doubt.reported_at > WATCH_SECONDS:
            self.remove(doubt)  # Its caller has long known, and asking again cannot help.

    async def look(
        self, doubts: list[Doubt], options: Options, *, caller_waits: bool = False
    ) -> list[Verdict]:
        """Search for each write, and settle none."""
        return await asyncio.gather(*(self._judge(d, options, caller_waits) for d in doubts))

    async def resolve(self, doubts: Iterable[Doubt], options: Options) -> list[Resolution]:
        doubts = list(doubts)
        for doubt in doubts:
            self._wiring.session(doubt.write.product)  # Raises if the client is closed.
        return [*map(resolution, doubts, await self.judge(doubts, options))]

    async def _judge(self, doubt: Doubt, options: Options, caller_waits: bool) -> Verdict:
        if caller_waits and doubt.write.raw:
            return unknown("A raw request is not looked up unless you ask.", final=False)
        search = self.search(doubt.write.product)
        try:
            verdict = await search.verdict(doubt, options, caller_waits=caller_waits)
        finally:
            search.record(doubt.write)
        self._note(doubt, verdict)  # Before another item of a batch can claim the order.
        return verdict

    def _note(self, doubt: Doubt, verdict: Verdict) -> None:
        if verdict.outcome == "done" and (row := doubt.kind.row(verdict.reply)) is not None:
            write = doubt.write
            self._ledger.done(
                write.product, doubt.kind, write.symbol, row, write.callers_ids, *write.key
            )

    def resume_watches(self, options: Options) -> None:
        """Go on with those that the journal's last run did not finish."""
        for write, until in self._ledger.journal.watches() if self._ledger.journal else ():
            self._start_watch(_stored(write), options, until)

    def _start_watch(self, doubt: Doubt, options: Options, until: float | None = None) -> None:
        write = doubt.write
        if write.key not in self._watches:
            now = self.search(write.product).now(doubt)
            seconds = WATCH_SECONDS if until is None else min((until - now) / 1000, WATCH_SECONDS)
            self._note_watch(write, now + seconds * 1000)
            self._watches[write.key] = asyncio.create_task(self._watch(doubt, options, seconds))

    def _note_watch(self, write: Pending, until: float | None) -> None:
        if self._ledger.journal is not None and write.origin == self._ledger.origin:
            self._ledger.journal.watch(write, until)

    async def _watch(self, doubt: Doubt, options: Options, seconds: float) -> None:
        write = doubt.write

        def is_reused() -> bool:
            """Whether an order that has not been answered yet may be the one that was seen."""
            named = write.product, write.symbol, doubt.client_id
            return bool(self.holding(*named)) or self._is_being_placed(*named)

        try:
            verdict = await self.search(write.product).watch(doubt, options, seconds, is_reused)
        finally:
            del self._watches[write.key]
        if verdict is not None or not self._wiring.sessions[write.product].closed:
            self._note_watch(write, None)
        if verdict is not None:
            self._note(doubt, verdict)
            self._wiring.observer.late_order(resolution(doubt, verdict))

    def search(self, product: str) -> "Search":
        if product not in self._searches:
            from binance_async.orders.search import Search

            sessions = self._wiring.sessions
            session = sessions.get(product) or self._wiring.session(product)
            self._searches[product] = Search(session, self._ledger, sessions.values())
        return self._searches[product]

    def error(self, doubt: Doubt, verdict: Verdict) -> BinanceError | None:
        """What the waiting caller gets, unless that is the verdict's reply."""
        write, text = doubt.write, f"{doubt.write.cause}. {verdict.reason}"
        if verdict.error is OutcomeUnknown:
            return self.unknown([doubt], verdict)
        if verdict.error is OrderNotPlaced:
            return OrderNotPlaced(text, client_order_id=doubt.client_id)
        if verdict.error is NotFound:
            return NotFound(text, code=_UNKNOWN_ORDER)
        if verdict.error is Unavailable:
            return Unavailable(text, status=write.status)
        if verdict.error is not None and (endpoint := _endpoint(write)):
            text = f"{write.cause}; a lookup shows one half done"
            return partial_failure(endpoint, Failure(Next.RAISE, text, data=verdict.reply))
        return None

    def unknown(self, doubts: list[Doubt], verdict: Verdict) -> OutcomeUnknown:
        first = doubts[0]
        text = f"{first.write.cause}; it may have taken effect. {verdict.reason}"
        if 300 <= (first.write.status or 0) < 400:
            text += " Redirects are never followed; point the venue at the final address."
        error = OutcomeUnknown(
            f"{text}\n{_advice(first, verdict)}",
            client_order_id=first.client_id,
            status=first.write.status,
        )
        return attach(error, self._ledger.account, [doubt.write for doubt in doubts])

    async def close(self) -> None:
        for doubt in self:
            if doubt.write.product in self._searches:
                self.search(doubt.write.product).record(doubt.write)
        for watch in self._watches.values():
            watch.cancel()
        here = asyncio.get_running_loop()  # Tasks of a loop that has closed have ended with it.
        watches = [task for task in self._watches.values() if task.get_loop() is here]
        await asyncio.gather(*watches, return_exceptions=True)
        for product, search in self._searches.items():
            if self._wiring.sessions[product].loop is here:
                await search.close()


def _shows_ended(doubt: Doubt, verdict: Verdict) -> bool:
    lookup, is_done = doubt.kind.lookup, verdict.outcome == "done"
    return is_done and lookup is not None and not lookup.is_open(doubt.kind.row(verdict.reply))


def _advice(doubt: Doubt, verdict: Verdict) -> str:
    """Safe to follow to the letter: a lookup that finds nothing is never leave to repeat."""
    params, lookup = doubt.write.params, doubt.kind.lookup
    if lookup is not None and verdict.suspect is not None:
        return f"Do not repeat it: {lookup.how_to_ask(params, None, verdict.suspect)} may be it."
    where = doubt.kind.how_to_ask(params)
    if lookup is None:
        by_id = f" by its id {doubt.client_id!r}" if doubt.client_id else ""
        return (
            f"Look for it {f'in {where}' if where else f'in the history{by_id}'}. "
            "History can lag, so do not repeat it only because it is not there."
        )
    return (
        'Do not repeat it until `await client.resolve(error)` says "not_done". '
        f"{where} may show it, but finding nothing there proves nothing."
    )


def resolution(doubt: Doubt, verdict: Verdict) -> Resolution:
    write, result, reason = doubt.write, verdict.reply, verdict.reason
    if result is not None and not write.raw and (endpoint := _endpoint(write)):
        in_batch = endpoint.recovery.item is not endpoint.recovery
        result = endpoint.parse([result])[0] if in_batch else endpoint.parse(result)
    return Resolution(
        verdict.outcome, result, write.operation, write.symbol, doubt.client_id, reason
    )


def _stored(write: Pending) -> Doubt:
    endpoint = _endpoint(write)
    return Doubt(write, ((endpoint and endpoint.recovery) or untyped_kind(write.operation)).item)


def untyped_kind(route: str) -> Recovery:
    from binance_async.orders.recovery.untyped import kind_at

    return kind_at(route)


def _endpoint(write: Pending) -> Endpoint[Any] | None:
    operation = registry.find(write.product, write.operation)
    return operation.endpoint if operation else None
