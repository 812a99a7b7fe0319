"""Stopping: no new orders, nothing left in doubt, and nothing left open."""

import asyncio
import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from binance_async.core.endpoint import CANCEL
from binance_async.core.errors import (
    ConfigError,
    Halted,
)
from binance_async.core.operations import registry
from binance_async.core.products import NAMESPACES, namespaces_of
from binance_async.core.resolution import Resolution
from binance_async.orders.doubt import Doubt
from binance_async.orders.doubts import resolution
from binance_async.orders.exposure import (
    LAG_SECONDS,
    Exposure,
    exposures,
    exposures_of,
    may_be_order,
)
from binance_async.orders.recovery.evidence import unknown
from binance_async.orders.sweep import Plan, Sweep
from binance_async.orders.tracker import Tracker
from binance_async.orders.write import IN_FLIGHT, QUEUED, Write
from binance_async.session.options import Options
from binance_async.transport.tasks import cancel_and_wait

logger = logging.getLogger("binance_async.session")

# While a write is in doubt, whatever has landed is cancelled this often.
_SWEEP_SECONDS = 5
_UNDER_WAY = {IN_FLIGHT: "It is still in flight.", QUEUED: "It is still waiting to leave."}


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
    reduces = kinds and all(kinds[0].only_reduces(write.kind, item) for item in write.items)
    return may_be_order(endpoint) and not reduces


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
        self._clearing: dict[Sweep, asyncio.Task[None]] = {}

    async def run(self) -> HaltReport:
        unsettled = {write.product for write in self._active}
        unsettled |= {doubt.write.product for doubt in self._doubts()}
        kinds = [write.kind for write in self._active] + [doubt.kind for doubt in self._doubts()]
        used = {*unsettled, *self._tracker.traded(), *(n for kind in kinds for n in kind.noted_as)}
        sweeps = [
            Sweep(each, self._tracker, self._plan, self._report.cancelled)
            for each in self._exposures(used)
        ]
        self._settling = {name: asyncio.create_task(self._settle(name)) for name in unsettled}
        self._clearing = {sweep: asyncio.create_task(self._clear(sweep)) for sweep in sweeps}
        tasks = [*self._settling.values(), *self._clearing.values()]
        try:
            if tasks:
                await asyncio.wait(tasks, timeout=self._plan.timeout)
        finally:
            await cancel_and_wait(tasks)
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

    async def _clear(self, sweep: Sweep) -> None:
        record, name = sweep.exposure.record, sweep.exposure.name
        first = [self._settling[record]] if record in self._settling else []
        if self._plan.flatten:  # A TWAP order goes on building a position until it is cancelled.
            first += [t for each, t in self._clearing.items() if each.exposure.position_in == name]
        while not all(task.done() for task in first):
            await sweep.run()
            await asyncio.wait(first, timeout=_SWEEP_SECONDS)
        await sweep.run()
        if sweep.has_traded and sweep.error is None:
            # The lists may not have shown an order or a fill of a moment ago.
            await asyncio.sleep(LAG_SECONDS)
            await sweep.run()

    def _finish(self, sweeps: list[Sweep]) -> HaltReport:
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
            Resolution("unknown", None, write.call.endpoint.name, *named, _UNDER_WAY[write.state])
            for write in self._active
            if write.state in _UNDER_WAY and write in self._tracker.active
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
