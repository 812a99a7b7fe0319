"""A cancel covers this client's own earlier orders that have not reached the book yet."""

import asyncio
from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from typing import Any

from binance_async.core.endpoint import Params, plain_json
from binance_async.core.errors import BinanceError, NotFound, OrderRejected
from binance_async.orders.doubt import Doubt
from binance_async.orders.doubts import Doubts
from binance_async.orders.recovery.base import Recovery
from binance_async.orders.recovery.changes import CancelAll, Replacement
from binance_async.orders.recovery.evidence import Verdict
from binance_async.orders.recovery.lookup import Lookup, is_isolated
from binance_async.orders.write import QUEUED, Write

#: The orders that rest already wait no longer than this for those whose fate is open.
_PATIENCE_SECONDS = 0.5
_is_copy = ContextVar("is_copy", default=False)


class _Targets:
    """The orders that a cancel names, where it does not name them by the exchange's id."""

    def __init__(self, cancel: Write, client_ids: set[str] | None) -> None:
        assert cancel.kind.lookup is not None
        self._product = cancel.product
        self._route = cancel.kind.lookup.route
        self._symbol = _symbol(cancel.items[0])
        self._is_isolated = is_isolated(cancel.items[0])
        self._client_ids = client_ids
        self._kind, self._params = cancel.kind, cancel.items[0]

    def has(self, product: str, kind: Recovery, order: Params) -> bool:
        if kind.action != "places" or product != self._product:
            return False
        lookups: list[Lookup | None] = [kind.lookup, getattr(kind, "legs", None)]
        return (
            self._symbol in (None, _symbol(order))
            and (not isinstance(self._kind, CancelAll) or self._kind.covers(self._params, order))
            and self._is_isolated == is_isolated(order)
            and any(lookup and lookup.route == self._route for lookup in lookups)
            and (self._client_ids is None or not self._client_ids.isdisjoint(_ids(kind, order)))
        )

    def among(self, doubts: Doubts) -> list[Doubt]:
        live = (doubt for doubt in doubts if not doubt.has_ended)
        return [d for d in live if self.has(d.write.product, d.kind, d.write.params)]


def _symbol(params: Params) -> str | None:
    return str(params["symbol"]).upper() if "symbol" in params else None


def _ids(kind: Recovery, order: Params) -> list[str]:
    """Its own client id, and those of a list's orders."""
    names = (n for n in order if n.endswith("ClientOrderId") and not n.startswith("cancel"))
    return [str(kind.client_id_in(order)), *(str(order[name]) for name in names)]


def cover(cancel: Write, active: Iterable[Write], doubts: Doubts) -> None:
    """Withdraw the orders that have not left, and hold the cancel for those that have."""
    client_ids = None
    if not isinstance(cancel.kind, CancelAll):
        kind = cancel.kind.old if isinstance(cancel.kind, Replacement) else cancel.kind
        by_number = getattr(kind, "id", None)
        named = (kind.client_id_in(item) for item in cancel.items if by_number not in item)
        if not (client_ids := {str(each) for each in named if each is not None}):
            return
    if _is_copy.get():
        return
    targets, earlier = _Targets(cancel, client_ids), []
    for write in [write for write in active if write.kind.action == "places"]:
        covered = [targets.has(write.product, write.kind, item) for item in write.items]
        if all(covered):
            write.call.withdraw(OrderRejected("Not sent: it was cancelled before it could leave."))
        # A batch that also holds other orders has to go out first.
        if any(covered) and not (all(covered) and write.state is QUEUED):
            earlier.append(write)
    if earlier or targets.among(doubts):
        cancel.holds += (partial(_wait, cancel, targets, earlier, doubts),)


async def _wait(cancel: Write, targets: _Targets, earlier: list[Write], doubts: Doubts) -> Any:
    """Return ``None`` once the cancel may leave, or else the reply to copies that left for it."""

    async def settle() -> list[tuple[Doubt, Verdict]]:
        for write in earlier:
            await write.ended()
        open_ = targets.among(doubts)
        verdicts = await doubts.judge(open_, cancel.call.options, for_cancel=True)
        return [
            (doubt, verdict)
            for doubt, verdict in zip(open_, verdicts, strict=True)
            if verdict.outcome == "unknown" and not verdict.final
        ]

    is_wide = isinstance(cancel.kind, CancelAll) or len(cancel.items) > 1
    settling = asyncio.create_task(settle())
    try:
        await asyncio.wait([settling], timeout=_PATIENCE_SECONDS if is_wide else None)
        if settling.done() and not settling.result():
            return None
        replies = [] if settling.done() else [await _send_copy(cancel)]
        may_land = await settling
    finally:
        settling.cancel()
    if not isinstance(cancel.kind, Replacement):  # Its new order could join the old one.
        replies.append(await _send_copy(cancel))
    if may_land and (is_wide or not replies or isinstance(replies[-1], BinanceError)):
        error = doubts.unknown([doubt for doubt, _ in may_land], may_land[0][1])
        error.args = (f"An order that this cancel covers may yet reach the book. {error}",)
        cancel.held_back(error)
        raise error
    return _merged(cancel, replies)


async def _send_copy(cancel: Write) -> Any:
    """Its JSON, or its error."""
    token = _is_copy.set(True)
    try:
        sending = cancel.call.copy(replace(cancel.call.endpoint, returns=plain_json))
        sending.start(may_send=False)
    except BinanceError as error:
        return error
    finally:
        _is_copy.reset(token)
    try:
        return await sending.run(None)
    except BinanceError as error:
        return error


def _merged(cancel: Write, replies: list[Any]) -> Any:
    first, last = replies[0], replies[-1]
    if isinstance(last, BinanceError):
        # Only "nothing is open" leaves the first reply standing.
        if isinstance(first, BinanceError) or not isinstance(last, NotFound):
            raise last
        return first
    if first is last or type(first) is not list or type(last) is not list:
        return last
    if isinstance(cancel.kind, CancelAll):
        return first + last
    return [a if cancel.kind.row(a) else b for a, b in zip(first, last, strict=False)]
