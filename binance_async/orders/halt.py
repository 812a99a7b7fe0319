"""Stopping: no new orders, nothing left in doubt, and nothing left open."""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Awaitable, Callable, Coroutine, Iterable
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any, Literal, TypeAlias, get_args

from binance_async.core.endpoint import CANCEL
from binance_async.core.errors import (
    AuthError,
    BinanceError,
    ConfigError,
    Halted,
    NotFound,
    RateLimited,
    Unavailable,
)
from binance_async.core.operations import registry
from binance_async.core.products import NAMESPACES, namespaces_of
from binance_async.core.resolution import Resolution
from binance_async.orders.doubts import resolution
from binance_async.orders.exposure import (
    Exposure,
    OpenOrder,
    exposures,
    exposures_of,
    may_be_order,
)
from binance_async.orders.recovery.evidence import unknown
from binance_async.orders.search import Doubt
from binance_async.orders.tracker import Tracker
from binance_async.orders.write import IN_FLIGHT, QUEUED, Write
from binance_async.session.options import Options

logger = logging.getLogger("binance_async.session")

Cancel: TypeAlias = Literal["mine", "all", "none"]

# Before each look after the first. The exchange's lists can lag behind a cancel.
_PAUSES = (0, 0.25, 0.5, 1, 2)
# While a write is in doubt, whatever has landed is cancelled this often.
_SWEEP_SECONDS = 5


@dataclass(slots=True)
class HaltReport:
    """What a halt did, and what it could not do."""

    #: The orders that it cancelled, as they were last listed.
    cancelled: list[Any] = field(default_factory=list)
    #: Those that it should have cancelled, and that the last look still showed.
    still_open: list[Any] = field(default_factory=list)
    #: Likewise, the positions that ``flatten`` should have closed.
    positions: list[Any] = field(default_factory=list)
    #: The writes that nobody was waiting for and that it settled, and those still in doubt.
    resolved: list[Resolution] = field(default_factory=list)
    unresolved: list[Resolution] = field(default_factory=list)
    #: By product: why it could not be checked, or cleared.
    errors: dict[str, Exception] = field(default_factory=dict)
    #: Products that refuse this key or that the venue lacks, and on which it has placed nothing.
    skipped: list[str] = field(default_factory=list)

    @property
    def is_clean(self) -> bool:
        return not (self.still_open or self.positions or self.unresolved or self.errors)

    def __str__(self) -> str:
        counts = {
            "still open": self.still_open,
            "positions not closed": self.positions,
            "in doubt": self.unresolved,
        }
        parts = [f"{len(self.cancelled)} cancelled"]
        parts += [f"{len(rows)} {words}" for words, rows in counts.items() if rows]
        parts += [f"{name} failed ({error})" for name, error in self.errors.items()]
        parts += [f"{name} skipped" for name in self.skipped]
        return f"{'clean' if self.is_clean else 'NOT clean'}: {', '.join(parts)}"


@dataclass(frozen=True, slots=True)
class Plan:
    cancel: Cancel
    flatten: bool
    timeout: float

    def __post_init__(self) -> None:
        if self.cancel not in get_args(Cancel):
            raise ConfigError(f'cancel must be "mine", "all" or "none", not {self.cancel!r:.60}')
        if not isinstance(self.flatten, bool):
            raise ConfigError(f"flatten must be True or False, not {self.flatten!r:.60}")
        if not isinstance(self.timeout, int | float) or not 0 < self.timeout < inf:
            raise ConfigError(f"timeout must be a number of seconds, not {self.timeout!r:.60}")


def stop(tracker: Tracker) -> None:
    """Refuse new orders from now on, and those that have not left yet."""
    if _refuse not in tracker.checks:
        tracker.checks.insert(0, _refuse)
    for write in [*tracker.active]:
        if _adds_risk(write):
            write.call.withdraw(_halted())


def resume(tracker: Tracker) -> None:
    if tracker.halts_running:
        raise ConfigError("a halt is under way, and would cancel new orders: await it first")
    if _refuse in tracker.checks:
        tracker.checks.remove(_refuse)


def _refuse(write: Write) -> None:
    if _adds_risk(write):
        raise _halted()


def _halted() -> Halted:
    return Halted("Not sent: the client is halted. client.resume() lets it place orders again.")


def _adds_risk(write: Write) -> bool:
    endpoint = write.call.endpoint
    kinds = exposures_of(endpoint.operation)
    return may_be_order(endpoint) and not (kinds and all(map(kinds[0].reduces, write.items)))


async def halt(
    tracker: Tracker, view: Callable[[Options], Any], options: Options, plan: Plan
) -> HaltReport:
    """``view`` gives the client with other options."""
    stop(tracker)
    options = replace(options, priority=CANCEL, max_wait=plan.timeout, max_order_wait=None)
    tracker.halts_running += 1
    try:
        return await _Halt(tracker, view(options), options, plan).run()
    finally:
        tracker.halts_running -= 1


class _Halt:
    def __init__(self, tracker: Tracker, client: Any, options: Options, plan: Plan) -> None:
        self._tracker = tracker
        self._client = client
        self._options = options
        self._plan = plan
        self._report = HaltReport()
        self._resolved: list[Doubt] = []
        self._active = [write for write in tracker.active if _matters(write)]
        #: By record. Cancelling goes ahead meanwhile, since this can take a minute.
        self._settling: dict[str, asyncio.Task[None]] = {}

    async def run(self) -> HaltReport:
        unsettled = {write.product for write in self._active}
        unsettled |= {doubt.write.product for doubt in self._doubts()}
        sweeps = [
            _Sweep(each, self._tracker, self._plan, self._report.cancelled)
            for each in self._exposures(unsettled | self._tracker.traded().keys())
        ]
        self._settling = {name: asyncio.create_task(self._settle(name)) for name in unsettled}
        tasks = [*self._settling.values(), *(asyncio.create_task(self._clear(s)) for s in sweeps)]
        try:
            if tasks:
                await asyncio.wait(tasks, timeout=self._plan.timeout)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
        return self._finish(sweeps)

    def _exposures(self, records: set[str]) -> Iterable[Exposure]:
        if self._plan.cancel == "none" and not self._plan.flatten:
            return
        used = {namespace for record in records for namespace in namespaces_of(record)}
        for namespace, record in NAMESPACES.items():
            if (self._plan.cancel == "all" or namespace in used) and self._client.venue._has(
                record
            ):
                yield from (kind(self._client) for kind in exposures(namespace))

    def _doubts(self) -> list[Doubt]:
        """Cancels aside: the look at what is still open says all that matters about them."""
        return [doubt for doubt in self._tracker.doubts if not _is_cancel(doubt)]

    async def _settle(self, record: str) -> None:
        for write in self._active:
            if write.product == record:
                await write.ended()

        async def settle(doubt: Doubt) -> None:
            (verdict,) = await self._tracker.doubts.judge([doubt], self._options, is_told=False)
            if verdict.outcome != "unknown":
                self._report.resolved.append(resolution(doubt, verdict))
                self._resolved.append(doubt)

        doubts = (doubt for doubt in self._doubts() if doubt.write.product == record)
        await asyncio.gather(*map(settle, doubts), return_exceptions=True)

    async def _clear(self, sweep: "_Sweep") -> None:
        settling = self._settling.get(sweep.exposure.record)
        while settling is not None and not settling.done():
            await sweep.run()
            await asyncio.wait([settling], timeout=_SWEEP_SECONDS)
        await sweep.run()

    def _finish(self, sweeps: list["_Sweep"]) -> HaltReport:
        report = self._report
        # If no product takes the key, the key is wrong, and nothing has been checked.
        key_works = any(sweep.error is None for sweep in sweeps)
        for sweep in sweeps:
            report.still_open += [each.order for each in sweep.orders]
            report.positions += sweep.positions
            name = sweep.exposure.name
            if key_works and sweep.is_shut_out:
                report.skipped += [] if name in report.skipped else [name]
            elif sweep.error is not None:
                report.errors[name] = sweep.error
        why = "It was still in doubt when the halt ended: ask client.recover()."
        report.unresolved += [resolution(doubt, unknown(why)) for doubt in self._doubts()]
        report.unresolved += [
            Resolution("unknown", None, write.call.endpoint.name, *named, "It is still in flight.")
            for write in self._active
            if write.state is IN_FLIGHT and write in self._tracker.active
            for named in (
                (each.get("symbol"), write.kind.client_id_in(each)) for each in write.items
            )
        ]
        for doubt in self._resolved:  # Only now: a kill until here would have lost the report.
            self._tracker.doubts.told(doubt)
        if not report.is_clean:
            logger.error("the halt was %s", report)
        return report


def _matters(write: Write) -> bool:
    """A queued order has been withdrawn, unless it reduces: then the halt has to cancel it."""
    endpoint = write.call.endpoint
    if write.state is QUEUED:
        return may_be_order(endpoint) and not _adds_risk(write)
    return endpoint.effect is not CANCEL


def _is_cancel(doubt: Doubt) -> bool:
    operation = registry.find(doubt.write.product, doubt.write.operation)
    return operation is not None and operation.endpoint.effect is CANCEL


class _Sweep:
    """Clears one account: look, cancel, close, and look again."""

    def __init__(
        self, exposure: Exposure, tracker: Tracker, plan: Plan, cancelled: list[Any]
    ) -> None:
        self.exposure = exposure
        self._tracker = tracker
        self._plan = plan
        self._cancelled = cancelled
        #: What the last look showed, and why that may not be all.
        self.orders: list[OpenOrder] = []
        self.positions: list[Any] = []
        self.error: Exception | None = None

    @property
    def is_shut_out(self) -> bool:
        record = self.exposure.record
        traded = self._tracker.has_traded_without_symbol(record)
        traded |= self.exposure.has_symbols and record in self._tracker.traded()
        refused = isinstance(self.error, AuthError) or getattr(self.error, "status", None) == 404
        return refused and not (traded or self.orders or self.positions)

    async def run(self) -> None:
        steps = [self._cancel_orders] if self._plan.cancel != "none" else []
        steps += [self._close_positions] if self._plan.flatten else []
        self.error = Unavailable(f"it was not done within {self._plan.timeout:g} s")
        errors = [await _repeat(step) for step in steps]
        self.error = next(filter(None, errors), None)

    def _symbols(self) -> set[str] | None:
        if self._plan.cancel == "all":
            return None
        return self._tracker.traded().get(self.exposure.record, set())

    async def _cancel_orders(self) -> list[Coroutine[Any, Any, None]]:
        exposure, everything = self.exposure, self._plan.cancel == "all"
        may_have_mine = self._tracker.has_traded_without_symbol(exposure.record)
        if not (everything or exposure.has_symbols or may_have_mine):
            return []
        self.orders = [
            each
            for each in await exposure.open_orders(self._symbols())
            if everything or self._tracker.is_mine(exposure.record, each.order.raw)
        ]
        # One cancel serves a whole symbol, or else a whole order list.
        groups: dict[object, list[OpenOrder]] = defaultdict(list)
        for at, each in enumerate(self.orders):
            in_list = each.order.raw.get("orderListId", -1)
            if everything and each.listing.cancel_all:
                groups[each.listing, each.symbol].append(each)
            else:
                groups[at if in_list == -1 else (each.symbol, in_list)].append(each)
        return [*map(self._cancel, groups.values())]

    async def _cancel(self, orders: list[OpenOrder]) -> None:
        first = orders[0]
        try:
            if self._plan.cancel == "all" and first.listing.cancel_all:
                await self.exposure.cancel_all(first.listing, first.symbol)
            else:
                await self.exposure.cancel(first)
        except NotFound:
            return
        self._cancelled += [each.order for each in orders]

    async def _close_positions(self) -> list[Coroutine[Any, Any, None]]:
        symbols = self._symbols()
        held = await self.exposure.open_positions()
        self.positions = [each for each in held if symbols is None or each.symbol in symbols]
        return [*map(self.exposure.close_position, self.positions)]


async def _repeat(
    look: Callable[[], Awaitable[list[Coroutine[Any, Any, None]]]],
) -> Exception | None:
    """Do the work that ``look`` finds until it finds none. Otherwise return the last error."""
    error: Exception | None = None
    for pause in (*_PAUSES, None):
        try:
            if not (work := await look()):
                return None
        except Exception as failure:  # Whatever it is, the other products must still be cleared.
            work, error = [], failure
            if isinstance(error, BinanceError) and not isinstance(error, Unavailable | RateLimited):
                break
        if pause is None:
            for undone in work:
                undone.close()
        else:
            results = await asyncio.gather(*work, return_exceptions=True)
            error = next((each for each in results if isinstance(each, Exception)), error)
            await asyncio.sleep(pause)
    return error
