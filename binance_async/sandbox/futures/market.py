"""Futures on the engine: fills change positions, and algo orders place plain ones."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ..book import Depth
from ..clock import Clock
from ..engine.book import OPPOSITE
from ..engine.market import Market
from ..engine.orders import TRANSITIONS, Fill, Ledger, Order
from ..engine.stops import Stops
from ..engine.tape import Trade
from ..wire import ZERO, Refusal, Time, round_down
from . import reports
from .contracts import MAX_POSITION, Contract
from .orders import MAKER_FEE, TAKER_FEE, AlgoOrder, FuturesFill, FuturesOrder
from .positions import Position

_FUNDING_PERIOD = 8 * 3_600_000


class Funding(NamedTuple):
    symbol: str
    rate: Decimal
    mark: Decimal
    time: Time


def public_id(update_id: int) -> int:
    """Spread out a book's update ids, as those of the exchange are never consecutive."""
    return update_id * 8 + update_id**2 % 5


class FuturesMarket(Market):
    symbol: Contract

    def __init__(self, symbol: Contract, price: Decimal, clock: Clock, ledger: Ledger) -> None:
        super().__init__(symbol, price, clock, ledger)
        symbol.mark = price
        self.mark_stops = Stops()
        self.funding_rate = Decimal("0.0001")
        self.funding_due: Time | None = None  # As a recording has it.
        self._emptied: dict[Position, None] = {}  # Closed or flipped in the current match.

    @property
    def next_funding(self) -> Time:
        if self.funding_due is not None:
            return self.funding_due
        return Time((self._clock.now() // _FUNDING_PERIOD + 1) * _FUNDING_PERIOD)

    def depth(self, limit: int | None = None) -> Depth:
        depth = self.book.depth(limit)
        return depth._replace(last_update_id=public_id(depth.last_update_id))

    def set_mark(self, price: Decimal) -> None:
        self.symbol.mark = price
        self.ready.extend(self.mark_stops.observe(price, self._clock.now()))

    def admit(self, order: FuturesOrder) -> None:
        """Make the matching engine's checks on a new order."""
        position, blotter = order.position, order.position.trader.blotters[order.symbol]
        if self.symbol.status != "TRADING":
            raise Refusal(-4140, "Invalid symbol status for opening position.")
        if order.client_order_id in blotter.open_ids:
            raise Refusal(-4116, "ClientOrderId is duplicated.")
        if len(blotter.open) >= position.trader.most_orders:
            raise Refusal(-2025, "Reach max open order limit.")
        if order.reduce_only:
            closable = position.closable(order.side)
            if not closable:
                raise Refusal(-2022, "ReduceOnly Order is rejected.")
            order.quantity = order.remaining = min(order.quantity, closable)
        else:
            self.check_margin(
                order, self.symbol.value(order.quantity, order.price or self.symbol.mark)
            )
        if not order.price and self.book.first(OPPOSITE[order.side]) is None:
            raise Refusal(-2020, "Unable to fill.")
        if order.time_in_force == "GTX" and self.would_take(order):
            raise Refusal(
                -5022,
                "Due to the order could not be executed as maker, the Post Only order will be "
                "rejected. The order will not be recorded in the order history",
            )
        if order.time_in_force == "FOK" and not self._can_fill(order):
            raise Refusal(
                -5021,
                "Due to the order could not be filled immediately, the FOK order has been "
                "rejected. The order will not be recorded in the order history",
            )

    def check_margin(self, order: FuturesOrder, more: Decimal) -> None:
        position = order.position
        exposure = position.exposure(order.side, more)
        needed = (exposure - position.exposure()) / position.settings.leverage
        if needed > position.trader.available(position.asset):
            raise Refusal(-2019, "Margin is insufficient.")
        if needed > 0 and exposure > MAX_POSITION:
            raise Refusal(-2027, "Exceeded the maximum allowable position at current leverage.")

    def enter(self, order: FuturesOrder) -> None:
        """Give an admitted order its id. ``run`` then trades it."""
        self._open([order])
        self._report(order, "NEW")

    def end(self, order: Order, status: str = "CANCELED", client_id: str | None = None) -> None:
        if isinstance(order, AlgoOrder):
            self._stops_of(order).remove(order)
            order.child.position.trader.algos.close(order)
            self._advance(order, status)
        else:
            super().end(order, status)

    def modify(self, order: FuturesOrder, quantity: Decimal, price: Decimal) -> None:
        """Send an order to the back of the queue, or cancel it if it cannot be so changed."""
        takes = order.time_in_force == "GTX" and self.would_take(replace(order, price=price))
        if takes or quantity <= order.executed_quantity:
            self.end(order)
            return
        self.book.remove(order)
        order.quantity, order.price, order.update_time = quantity, price, self._clock.now()
        order.remaining = quantity - order.executed_quantity
        self._reserve(order)
        self._report(order, "AMENDMENT")
        self.run(order)

    def watched_price(self, algo: AlgoOrder) -> Decimal:
        return self.symbol.mark if algo.working_type == "MARK_PRICE" else self.tape.price

    def watch(self, algo: AlgoOrder) -> None:
        algo.time = algo.update_time = self._clock.now()
        algo.child.position.trader.algos.add(algo)
        self._stops_of(algo).add(algo, self.watched_price(algo), algo.time)
        algo.child.position.trader.emit("ALGO_UPDATE", o=reports.algo_event(algo))

    def _matched(self) -> None:
        while self._emptied:  # Reduce-only orders expire once they have nothing left to reduce.
            blotter = self._emptied.popitem()[0].trader.blotters[self.symbol.name]
            for order in list(blotter.open.values()):
                if not self._tradable(order, order.price):
                    self.end(order, "EXPIRED")

    def _tradable(self, order: Order, price: Decimal) -> Decimal:
        if isinstance(order, FuturesOrder) and order.reduce_only:
            return min(order.remaining, order.position.closable(order.side))
        return order.remaining

    def _stops_of(self, algo: AlgoOrder) -> Stops:
        return self.mark_stops if algo.working_type == "MARK_PRICE" else self.stops

    def _advance(self, algo: AlgoOrder, status: str) -> None:
        algo.move(status, self._clock.now())
        if status not in TRANSITIONS and algo.child.expiry:
            algo.child.expiry.cancel()
        algo.child.position.trader.emit("ALGO_UPDATE", o=reports.algo_event(algo))

    def _activate(self, order: Order) -> None:
        assert isinstance(order, AlgoOrder), "only a triggered order waits for settling"
        child = order.child
        order.trigger_time = self._clock.now()
        self.end(order, "TRIGGERING")
        if order.close_position:
            child.quantity = child.remaining = child.position.closable(child.side)
        try:
            self.admit(child)
        except Refusal as refusal:
            order.reason = refusal.message
            self._advance(order, "REJECTED")
            return
        self.enter(child)
        self._advance(order, "TRIGGERED")
        self.run(child)

    def _clear(self, order: Order, trade: Trade, is_maker: bool) -> Fill:
        assert isinstance(order, FuturesOrder)
        position = order.position
        trader, asset = position.trader, position.asset
        position.update_time = order.update_time
        order.executed_value += self.symbol.value(trade.quantity, trade.price)
        fee = round_down(trade.quote_quantity * (MAKER_FEE if is_maker else TAKER_FEE))
        if 0 < position.closable(order.side) <= trade.quantity:
            self._emptied[position] = None
        profit = position.trade(order.side, trade.quantity, trade.price, fee)
        trader.earn("REALIZED_PNL", asset, profit, order.symbol, trade.id)
        trader.earn("COMMISSION", asset, -fee, order.symbol, trade.id)
        self._reserve(order)
        trader.announce("ORDER", asset, [position])
        amounts = trade.price, trade.quantity, trade.quote_quantity, fee, asset
        return FuturesFill(order, trade.id, *amounts, trade.time, is_maker, profit, position.side)

    def _ended(self, order: Order) -> None:
        assert isinstance(order, FuturesOrder)
        if order.expiry:
            order.expiry.cancel()
        if order.algo:
            self._advance(order.algo, "FINISHED")

    def _reserve(self, order: Order) -> None:
        assert isinstance(order, FuturesOrder)
        counts = order.is_open and order.price and not order.reduce_only
        reserved = self.symbol.value(order.remaining, order.price) if counts else ZERO
        order.position.resting[order.side] += reserved - order.reserved
        order.reserved = reserved

    def _report(self, order: Order, kind: str, fill: Fill | None = None, old_id: str = "") -> None:
        assert isinstance(order, FuturesOrder)
        trader = order.position.trader
        if trader.balances.feed.listeners:
            kind = "EXPIRED" if kind == "TRADE_PREVENTION" else kind
            trader.emit("ORDER_TRADE_UPDATE", o=reports.order_event(order, kind, fill))
