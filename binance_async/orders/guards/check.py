"""Checking each write against the guards: at once where the data is at hand, or else after a read.

An order is checked and counted in one step with no ``await``, so no burst can outrun a limit.
"""

import asyncio
from collections.abc import Callable, Mapping
from math import inf
from typing import Any, TypeAlias

from binance_async.core.endpoint import ORDER, Params
from binance_async.core.errors import BinanceError, GuardViolation
from binance_async.core.numbers import Amount
from binance_async.orders.exposure import Exposure, may_be_order
from binance_async.orders.guards.accounts import Account, Accounts
from binance_async.orders.guards.legs import SELLS, Leg
from binance_async.orders.guards.reads import Hold, Reads, finished
from binance_async.orders.guards.settings import Guards
from binance_async.orders.guards.tally import Counted, Line, Tally, growth, legs_of
from binance_async.orders.recovery.base import Recovery
from binance_async.orders.recovery.changes import Modification
from binance_async.orders.recovery.placements import Placement, WithdrawalLabel
from binance_async.orders.tracker import Tracker
from binance_async.orders.write import Write
from binance_async.session.wiring import Wiring

#: The oldest price, and the oldest read of the account, that a check uses. From half that age on,
#: an order also starts a read in the background.
PRICE_SECONDS = 5.0
ACCOUNT_SECONDS = 60.0
_PRICE_WARM, _ACCOUNT_WARM = PRICE_SECONDS / 2, ACCOUNT_SECONDS / 2
_RESTING = {("LIMIT_MAKER", None), ("LIMIT", "GTC"), ("LIMIT", "GTX"), ("LIMIT", "GTD")}
_MOST_READS = 8
# Sums of floats must not make an order that meets a limit exactly exceed it.
_SLACK = 1 + 1e-11

_BY_CLIENT_ID = "clientOrderId", "origClientOrderId"

#: An order, whether it can fill beside the others, and the order that it changes or replaces.
_Checked: TypeAlias = tuple[Line, Leg, bool, Counted | None]


class _Lacks(Exception):
    """The check of ``guard`` can go on once these reads have ended."""

    def __init__(self, guard: str, *reads: asyncio.Task[None]) -> None:
        self.guard, self.reads = guard, [*reads]


class Check:
    """``client`` gives a view of the client to read with."""

    def __init__(
        self, guards: Guards, wiring: Wiring, tracker: Tracker, client: Callable[[], Any]
    ) -> None:
        self._guards = guards
        self._wiring = wiring
        self._max_value = _floats(guards.max_order_value)
        self._max_position = _floats(guards.max_position)
        self._max_open = inf if guards.max_open_orders is None else guards.max_open_orders
        self._deviation = float(guards.max_price_deviation or 0) * _SLACK
        self._symbols: Any = guards.symbols
        self._counts = bool(self._max_position) or self._max_open < inf
        self._limits_orders = bool(
            self._counts or self._max_value or self._deviation or self._symbols is not None
        )
        self._accounts = Accounts(client, self._max_position, self._close_reads_with)
        self._typed = self._accounts.typed
        self._each_tally = self._accounts.tallies.values()
        #: For a purchase and for a sale, at a limit price.
        self._needs_price = bool(self._deviation), bool(self._deviation or self._max_value)
        self._reads = Reads(tracker, self._accounts.of, self._max_value, self._max_open < inf)
        self._tracker = tracker

    def install(self) -> None:
        self._tracker.checks.append(self.check)
        if self._counts:
            self._wiring.on_outcome.append(self._accounts.on_outcome)

    def _close_reads_with(self, tally: Tally) -> None:
        self._wiring.session(tally.owner.record).resource(Reads, lambda: self._reads)

    def check(self, write: Write) -> None:
        call = write.call
        endpoint = call.endpoint
        account = self._typed.get(endpoint)
        if account is not None and self._admit_plain(account, call.params, call.started):
            return
        if endpoint.raw or endpoint.effect is not ORDER:
            self._check_other(write)
        if endpoint.effect is ORDER and self._limits_orders:
            try:
                self._admit(write, call.started)
            except (_Lacks, GuardViolation) as error:
                # A modification may yet turn out to be of a reduce-only order.
                if type(error) is GuardViolation and type(write.kind) is not Modification:
                    raise
                write.holds += (Hold(self._admit_later, write),)

    def _admit_plain(self, account: Account, order: Params, now: float) -> bool:
        """A short cut for the usual limit order, at half the CPU. It only ever lets through what
        ``_admit`` would, and leaves every other order to that."""
        tally, exposure = account
        try:
            line, sells = tally.lines[order["symbol"]], SELLS[order["side"]]
            quantity, price = float(order["quantity"]), float(order["price"])
            is_plain = (order["type"], order.get("timeInForce")) in _RESTING
        except (KeyError, TypeError, ValueError):
            return False
        fair, reach, value = line.price, line.reach[sells] + quantity, quantity * line.size
        if line.by_price:
            value *= fair if sells and fair > price else price
        open_orders = 1
        for each in self._each_tally:
            open_orders += each.open_orders
        if not (
            is_plain
            and line.has_passed
            and quantity > 0.0 < price
            and value <= line.max_value
            and (not self._deviation or abs(price - fair) <= fair * self._deviation)
            and (now - line.priced_at <= _PRICE_WARM or not self._needs_price[sells])
            and not exposure.reduces(order)
        ):
            return False
        if not self._counts:
            return True
        if (
            reach > line.max_position
            or open_orders > self._max_open
            or now - tally.all_read_at > _ACCOUNT_WARM
            or (line.max_position < inf and not line.has_position)
            or self._reads.unread
        ):
            return False
        line.reach[sells] = reach
        tally.open_orders += 1
        line.orders[order["newClientOrderId"]] = Counted(sells, quantity, quantity, True, now)
        return True

    def _check_other(self, write: Write) -> None:
        call, endpoint = write.call, write.call.endpoint
        if isinstance(write.kind, WithdrawalLabel) and not self._guards.withdrawals:
            raise GuardViolation("Not sent: the guards allow no withdrawals.", guard="withdrawals")
        if not may_be_order(endpoint):
            return
        if not endpoint.operation:
            raise GuardViolation(f"Not sent: the guards cannot tell what {endpoint.name} does.")
        if twice := call.params.keys() & (call.body or {}).keys():
            raise GuardViolation(f"Not sent: {min(twice)} is in both the query and the body.")

    async def _admit_later(self, write: Write) -> None:
        loop = asyncio.get_running_loop()
        limit = write.call.options.wait_limit(ORDER)
        try:
            # A first order has to read the rules too, even if it may not wait for the limiter.
            async with asyncio.timeout(None if limit == inf else max(limit, write.call.timeout)):
                await self._read_and_admit(write, loop)
        except TimeoutError:
            raise GuardViolation("Not sent: the guards' data did not come in time.") from None

    async def _read_and_admit(self, write: Write, loop: asyncio.AbstractEventLoop) -> None:
        for _ in range(_MOST_READS):
            try:
                return self._admit(write, loop.time())
            except _Lacks as lacks:
                guard, reads = lacks.guard, lacks.reads
            except GuardViolation:
                if type(write.kind) is Modification and await self._changes_reducing(write):
                    return None
                raise
            try:
                await finished(reads)
            except (BinanceError, LookupError, TypeError, ValueError, AttributeError) as error:
                text = f"Not sent: {guard} cannot be checked: {error}"
                raise GuardViolation(text, guard=guard) from error
        raise GuardViolation(f"Not sent: the data for {guard} comes too slowly.", guard=guard)

    async def _changes_reducing(self, write: Write) -> bool:
        """A modification need not say that its order is reduce-only."""
        for item in write.items:
            _, exposure = self._accounts.require(write.call.endpoint.operation, item)
            if exposure.only_reduces(write.kind, item):
                continue
            key, name = ("orderId",) * 2 if "orderId" in item else _BY_CLIENT_ID
            try:
                rows = [each.order.raw for each in await exposure.open_orders([item["symbol"]])]
            except (BinanceError, KeyError):
                return False
            if not any(
                str(r.get(key)) == str(item.get(name)) for r in filter(exposure.reduces, rows)
            ):
                return False
        return True

    def _admit(self, write: Write, now: float) -> None:
        """Count the write's orders, or raise and count none."""
        operation, kind = write.call.endpoint.operation, write.kind
        tally, exposure = self._accounts.by_operation.get(operation) or self._accounts.require(
            operation, write.items[0]
        )
        legs, reducing = [], []
        for order in write.items:
            if exposure.only_reduces(kind, order):
                reducing.append(order)
                continue
            try:
                line = tally.lines.get(order["symbol"]) or tally.line(order["symbol"].upper())
                parsed = legs_of(kind, order)
            except (LookupError, TypeError, ValueError, AttributeError) as error:
                text = "Not sent: the guards cannot read this order's symbol, side or amounts"
                raise GuardViolation(f"{text} ({error}).") from None
            if self._symbols is not None and line.symbol not in self._symbols:
                text = f"Not sent: {line.symbol!r:.60} is not among the guards' symbols."
                raise GuardViolation(text, guard="symbols")
            for leg, fills in parsed:
                self._check_prices(tally, line, leg, now)
                old = None if type(kind) is Placement else _earlier(line, kind, order)
                legs.append((line, leg, fills, old))
            line.has_passed = True
        if self._counts:
            if legs:
                self._check_totals(write, tally, legs, now)
            self._count(write, tally, exposure, legs, reducing, now)

    def _check_prices(self, tally: Tally, line: Line, leg: Leg, now: float) -> None:
        sells, quantity, quote, price, trigger, _, _ = leg
        if line.asset is None and (self._max_value or line.max_position < inf):
            guard = "max_order_value" if self._max_value else "max_position"
            raise _Lacks(guard, self._reads.pricing(tally, line))
        if self._deviation and price:
            fair = trigger or self._price(tally, line, now, "max_price_deviation")
            if not abs(price - fair) <= fair * self._deviation:
                raise GuardViolation(
                    f"Not sent: the price {price:.12g} is {abs(price / fair - 1):.2%} from "
                    f"{fair:.12g}, and max_price_deviation is {self._deviation:.2%}.",
                    guard="max_price_deviation",
                )
        if quote and line.max_position < inf:
            self._price(tally, line, now, "max_position")
        if not self._max_value:
            return
        value = quote or quantity * line.size
        if line.by_price and not quote:
            if sells or not price:  # A sale below the market fills at the market.
                price = max(price, trigger or self._price(tally, line, now, "max_order_value"))
            value *= price
        if not value <= line.max_value:
            has = f"is {line.max_value:.10g}" if line.max_value >= 0 else "does not name that asset"
            text = f"Not sent: it is worth {value:.10g} {line.asset}, and max_order_value {has}."
            raise GuardViolation(text, guard="max_order_value")

    def _price(self, tally: Tally, line: Line, now: float, guard: str) -> float:
        if (age := now - line.priced_at) > _PRICE_WARM:
            read = self._reads.price(tally, line)
            if age > PRICE_SECONDS:
                raise _Lacks(guard, read)
        return line.price

    def _check_totals(self, write: Write, tally: Tally, legs: list[_Checked], now: float) -> None:
        if (age := now - tally.all_read_at) > _ACCOUNT_WARM:
            self._read_ahead(tally, legs, age)
        modifies, more_open = type(write.kind) is Modification, 0
        more: dict[tuple[Line, bool], float] = {}
        for line, leg, fills, old in legs:
            sells, quantity, quote, _, _, rests, _ = leg
            more_open += rests and not modifies and old is None
            if line.max_position == inf or not fills or (sells and not tally.owner.can_be_short):
                continue
            if not line.has_position:
                raise _Lacks("max_position", self._reads.account(tally, False))
            quantity = growth(old, leg) if modifies else quantity or quote / line.price
            if old is not None and not modifies and old.sells == sells:
                quantity -= old.unfilled
            added = more[line, sells] = more.get((line, sells), 0.0) + quantity
            if added > 0 and not (reach := line.reach[sells] + added) <= line.max_position:
                way = "short" if sells else "long"
                text = f"{line.symbol} could become {reach:.10g} {way}"
                self._refuse(write, [tally], text, "max_position", line.max_position)
        if more_open:
            for each in self._each_tally:
                more_open += each.open_orders
            if more_open > self._max_open:
                text = f"{more_open} orders could be open"
                self._refuse(write, self._each_tally, text, "max_open_orders", self._max_open)

    def _read_ahead(self, tally: Tally, legs: list[_Checked], age: float) -> None:
        counts_orders = self._max_open < inf
        if counts_orders or any(line.max_position < inf for line, *_ in legs):
            read = self._reads.account(tally, True)
            if age > ACCOUNT_SECONDS:
                raise _Lacks("max_open_orders" if counts_orders else "max_position", read)

    def _refuse(self, write: Write, tallies: Any, text: str, guard: str, limit: float) -> None:
        """A tally is only an upper bound, so no order is refused on one that is older than it."""
        if old := [tally for tally in tallies if tally.read_at <= write.call.started]:
            raise _Lacks(guard, *(self._reads.account(tally, False) for tally in old))
        raise GuardViolation(f"Not sent: {text}, and {guard} is {limit:.10g}.", guard=guard)

    def _count(
        self,
        write: Write,
        tally: Tally,
        exposure: Exposure,
        legs: list[_Checked],
        reducing: list[Params],
        now: float,
    ) -> None:
        for line, leg, fills, old in legs:
            if type(write.kind) is Modification:
                tally.enlarge(line, old, leg)
            else:
                tally.add(line, leg, fills, now)
        for order in reducing:
            tally.add_order(exposure, write.kind, order, now)
        if tally in self._reads.unread:
            self._reads.unread[tally] += [(exposure, write.kind, each) for each in write.items]


def _earlier(line: Line, kind: Recovery, order: Params) -> Counted | None:
    """The order that this one modifies, or that must be cancelled for this one to be placed."""
    if type(kind) is Modification:
        return line.find(order.get("orderId"), order.get("origClientOrderId"))
    if order.get("cancelReplaceMode") != "STOP_ON_FAILURE":
        return None
    return line.find(order.get("cancelOrderId"), order.get("cancelOrigClientOrderId"))


def _floats(limits: Mapping[str, Amount] | None) -> dict[str, float]:
    return {name: float(limit) * _SLACK for name, limit in (limits or {}).items()}
