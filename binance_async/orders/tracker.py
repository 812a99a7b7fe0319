"""One client's writes, on every product: those on their way, and those in doubt."""

import hashlib
import os
import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from binance_async.core.endpoint import ORDER, Endpoint, Params
from binance_async.core.errors import OutcomeUnknown
from binance_async.core.resolution import Outcome, Resolution
from binance_async.orders.doubts import Doubts
from binance_async.orders.ledger import CLIENT_IDS, Ledger
from binance_async.orders.new_order import NewOrder
from binance_async.orders.pending import Pending, attached
from binance_async.orders.recovery.base import Recovery
from binance_async.orders.recovery.placements import FINDABLE_MS, Placement
from binance_async.orders.write import QUEUED, Shared, Write
from binance_async.session.options import Options
from binance_async.session.wiring import Wiring

if TYPE_CHECKING:
    from binance_async.session.call import Call

#: Picks writes by their product, their kind, and the parameters of one of their items.
Concerns: TypeAlias = Callable[[str, Recovery, Params], bool]

# Logons and stream keys are writes only in that they must not be repeated blindly.
_is_housekeeping = re.compile(r"^session\.|userDataStream|listen-?(key|token)", re.I).search


class Tracker:
    def __init__(self, wiring: Wiring, journal: "str | os.PathLike[str] | None" = None) -> None:
        key, venue = wiring.identity.account, wiring.venue.name
        self.journal = None
        if journal is not None:
            from binance_async.orders.journal import Journal

            self.journal = Journal(journal, key, venue)
        account = hashlib.sha256(f"{key} {venue}".encode()).hexdigest()[:16]
        self._wiring = wiring
        self._ledger = Ledger(account, self.journal)
        #: The writes whose callers are waiting, oldest first. See ``Write.state``.
        self.active: dict[Write, None] = {}
        #: The writes that have left and are not settled, those of the journal's last run too.
        self.doubts = Doubts(wiring, self._ledger, self._is_being_placed)
        #: Told of each new write, in its caller's context.
        self.on_open: Callable[[Write], None] | None = None
        #: A halt and the guards. Each sees every new write, and may refuse it or hold it.
        self.checks: list[Callable[[Write], None]] = []
        self.halts_running = 0

    def maker(self, product: str, endpoint: Endpoint[Any]) -> Callable[["Call"], Write] | None:
        kind = endpoint.recovery
        if kind is None and _is_housekeeping(endpoint.name):
            return None
        shared = Shared(product, self._ledger, self.doubts, self.active)
        is_order = type(kind) is Placement and endpoint.effect is ORDER and not endpoint.raw
        return partial(NewOrder if is_order and not kind.id_length else Write, shared)

    def open(self, write: Write) -> bool:
        if self.checks:
            for check in self.checks:
                check(write)
        if type(write) is Write and write.kind.cancels and (self.active or self.doubts.held_ids):
            from binance_async.orders.cancels import cover

            cover(write, self.active, self.doubts)
        self.active[write] = None
        if self.on_open is not None:
            self.on_open(write)
        return write.is_blocked() if write.holds or write.callers_ids else False

    async def settle(
        self, options: Options, concerns: Concerns = lambda *_: True
    ) -> list[Resolution]:
        """Wait for the writes that are active now, and then resolve those left in doubt.

        Withdraw queued writes first, or they are waited for too. Bound it with a timeout: a slow
        backend takes a minute to rule an order out. Cancelling it loses nothing.
        """
        for write in [*self.active]:
            if any(concerns(write.product, write.kind, item) for item in write.items):
                await write.ended()
        doubts = (d for d in self.doubts if concerns(d.write.product, d.kind, d.write.params))
        return await self.doubts.resolve(doubts, options)

    async def resolve(self, error: OutcomeUnknown, options: Options) -> Resolution:
        writes = attached(error, self._ledger.account)
        if not writes:
            why = "The error does not say which write it was."
            return Resolution("unknown", client_order_id=error.client_order_id, reason=why)
        if call := (error._pending or {}).get("held_back"):
            return await self._resolve_held_back(call, writes, options)
        parts = await self.doubts.resolve(map(self.doubts.adopt, writes), options)
        if len(parts) == 1:
            return parts[0]
        # A raw batch is one call with several outcomes.
        ranking: tuple[Outcome, ...] = ("unknown", "done", "not_done")
        worst = min(parts, key=lambda part: ranking.index(part.outcome))
        results = [part.result for part in parts] if worst.outcome == "done" else None
        return Resolution(worst.outcome, results, worst.operation, reason=worst.reason)

    async def _resolve_held_back(
        self, call: tuple[str, Any, Any], writes: list[Pending], options: Options
    ) -> Resolution:
        """The orders in the call's way stay in doubt, so that its repeat meets them again."""
        self._wiring.session(writes[0].product)  # Raises if the client is closed.
        for verdict in await self.doubts.look([*map(self.doubts.adopt, writes)], options):
            if verdict.outcome == "unknown":
                return Resolution("unknown", None, *call, verdict.reason)
        why = "An order in doubt held it back, and can now be settled: repeat the call."
        return Resolution("not_done", None, *call, why)

    async def recover(self, options: Options) -> list[Resolution]:
        doubts = [*self.doubts]
        self.doubts.resume_watches(options)
        resolutions = await self.doubts.resolve(doubts, options)
        for doubt in doubts:  # It has been reported, and nothing more can be learned.
            now = self._wiring.sessions[doubt.write.product].clock.now()
            if now > doubt.write.sent_at + FINDABLE_MS:
                self.doubts.remove(doubt)
        return resolutions

    def is_mine(self, product: str, order: Any) -> bool:
        """Whether this client, or its journal's earlier runs, placed an open order (its JSON)."""
        return self._ledger.has_placed(product, order) or any(
            self.doubts.holding(product, order.get("symbol"), order[name])
            or self._is_being_placed(product, order.get("symbol"), order[name])
            for name in CLIENT_IDS
            if name in order
        )

    def may_be_mine(self, product: str, order: Any) -> bool:
        """Whether it can no longer be told who placed an open order that ``is_mine`` denies."""
        return self._ledger.may_have_placed(product, order)

    def traded(self) -> dict[str, set[str]]:
        """By product, the symbols that this client or its journal has sent an order for."""
        return {
            product: {symbol.upper() for symbol in symbols if symbol}
            for product, symbols in self._ledger.traded.items()
        }

    def has_traded_without_symbol(self, product: str) -> bool:
        return "" in self._ledger.traded.get(product, ())

    def _is_being_placed(self, product: str, symbol: Any, client_id: str | None) -> bool:
        return any(
            (item.get("symbol"), write.kind.client_id_in(item)) == (symbol, client_id)
            for write in self.active
            if write.product == product and write.kind.action == "places"
            if write.state is not QUEUED
            for item in write.items
        )

    async def close(self) -> None:
        try:
            await self.doubts.close()
        finally:
            if self.journal is not None:
                self.journal.close()


def tracker_of(wiring: Wiring) -> Tracker:
    return cast(Tracker, wiring.writes)
