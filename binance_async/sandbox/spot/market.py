"""Spot on the engine: funds are locked for orders and exchanged by fills, and orders form lists."""

from decimal import Decimal

from ..engine.market import Market
from ..engine.orders import STOP_TYPES, Fill, Hold, Order, OrderList, Trader
from ..engine.tape import Trade
from ..wire import ZERO, Refusal, round_down, round_up
from . import reports
from .symbols import COMMISSION, SpotSymbol


class SpotMarket(Market):
    symbol: SpotSymbol

    def reference_price(self) -> Decimal:
        return self.tape.average(self._clock.now())

    def spent_asset(self, order: Order) -> str:
        return self.symbol.quote if order.side == "BUY" else self.symbol.base

    def to_lock(self, order: Order) -> Decimal:
        if not order.is_open:
            return ZERO
        if order.side == "SELL":
            group = order.order_list
            return group.earned if group and not order.quantity else order.remaining
        return round_up(order.remaining * (order.price or order.stop_price))

    def place(self, order: Order) -> None:
        self._open([order])
        self._start(order)

    def place_list(self, trader: Trader, group: OrderList) -> None:
        self._ledger.list_count += 1
        group.id, group.time = self._ledger.list_count, self._clock.now()
        trader.lists.append(group)
        trader.lists_by_client_id[group.client_id] = trader.open_lists[group.id] = group
        trader.open_list_counts[group.symbol] += 1
        for order in group.orders:
            order.order_list = group
        if group.working:
            self._open([group.working])
            for order in group.others:
                order.status = "PENDING_NEW"
        self._open(group.others)
        self._announce(trader, group, "EXEC_STARTED")
        for order in group.others if group.working else ():
            self._report(order, "NEW")
        for order in [group.working] if group.working else group.others:
            self._start(order)

    def amend(self, order: Order, quantity: Decimal, client_id: str) -> None:
        """Lower an order's quantity in place. At or below what has filled, it ends."""
        assert order.trader
        old_id, old_quantity = order.current_client_order_id, order.quantity
        order.quantity = max(quantity, order.executed_quantity)
        order.update_time = self._clock.now()
        self.book.reduce(order, old_quantity - order.quantity)
        order.trader.blotters[order.symbol].rename(order, client_id)
        self._reserve(order)
        self._report(order, "REPLACED", old_id=old_id)
        record = {
            "symbol": order.symbol,
            "orderId": order.order_id,
            "executionId": self._ledger.execution_count,
            "origClientOrderId": old_id,
            "newClientOrderId": client_id,
            "origQty": old_quantity,
            "newQty": order.quantity,
            "time": order.update_time,
        }
        order.amendments += (record,)
        if order.order_list and client_id != old_id:
            self._announce(order.trader, order.order_list, "UPDATED")
        if not order.remaining:
            self.end(order, "EXPIRED")

    def _tradable(self, order: Order, price: Decimal) -> Decimal:
        if order.price or order.side == "SELL" or not (order.trader and order.hold):
            return order.remaining
        # A market buy has no price to lock funds at, so it stops when they run out.
        funds = order.trader.balances[self.symbol.quote].free + order.hold.amount
        step = self.symbol.step
        return max(ZERO, min(order.remaining, funds // (price * step) * step))

    def _activate(self, order: Order) -> None:
        if order.status == "PENDING_NEW":
            order.move("NEW", self._clock.now())
            self._start(order)
        else:
            self._expire_twin(order)
            self._work(order)

    def _open(self, orders: list[Order]) -> None:
        hold = Hold(self.spent_asset(orders[0]), orders)
        for order in orders:
            order.hold = hold
        super()._open(orders)

    def _start(self, order: Order) -> None:
        if not order.is_open:
            return
        if order.type in STOP_TYPES:
            order.update_time = self._clock.now()
            self.stops.add(order, self.tape.price, order.update_time)
            self._report(order, "NEW")
            # The price may have passed a pending order's stop while it waited.
            self.ready.extend(self.stops.observe(self.tape.price, order.update_time))
        else:
            self._work(order)

    def _work(self, order: Order) -> None:
        order.working_time = order.update_time = max(self._clock.now(), order.time)
        self._report(order, "NEW")
        self.run(order)

    def _fill(self, order: Order, trade: Trade, *, is_maker: bool) -> None:
        self._expire_twin(order)  # While this leg is still open, or the list would end too soon.
        super()._fill(order, trade, is_maker=is_maker)

    def _clear(self, order: Order, trade: Trade, is_maker: bool) -> Fill:
        assert order.trader
        spent, asset, received = trade.quote_quantity, self.symbol.base, trade.quantity
        if order.side == "SELL":
            spent, asset, received = trade.quantity, self.symbol.quote, trade.quote_quantity
        fee = round_down(received * COMMISSION)
        self._reserve(order)
        order.trader.balances.change(self.spent_asset(order), -spent)
        order.trader.balances.change(asset, received - fee)
        self._cover(order)
        if (group := order.order_list) and group.pays and order is group.working:
            group.earned += received - fee
            self._reserve(group.others[0])
        amounts = trade.price, trade.quantity, trade.quote_quantity
        return Fill(order, trade.id, *amounts, fee, asset, trade.time, is_maker)

    def _cover(self, order: Order) -> None:
        # A stop that buys above its stop price pays the difference out of its own lock.
        assert order.trader
        assert order.hold
        short = min(-order.trader.balances[order.hold.asset].free, order.hold.amount)
        if short > 0:
            order.hold.amount -= short
            order.trader.balances.change(order.hold.asset, short, -short)

    def _expire_twin(self, order: Order) -> None:
        group = order.order_list
        if group and order is not group.working and group.winner is None:
            group.winner = order
            for twin in group.others:
                if twin is not order and twin.is_open:
                    self.end(twin, "EXPIRED")

    def _ended(self, order: Order) -> None:
        assert order.trader
        order.trader.closed(order)
        group = order.order_list
        if group is None:
            return
        if order is group.working and order.status == "FILLED":
            self._release(group)
        elif order.status != "CANCELED" and group.winner is None:
            for other in group.others:
                if other.is_open:
                    self.end(other, "EXPIRED")
        if not group.done and not any(each.is_open for each in group.orders):
            group.done = True
            del order.trader.open_lists[group.id]
            order.trader.open_list_counts[group.symbol] -= 1
            self._announce(order.trader, group, "ALL_DONE")

    def _release(self, group: OrderList) -> None:
        self.ready.extend(group.others)
        if not group.pays:
            return
        size = group.earned // self.symbol.step * self.symbol.step
        for order in group.others:
            order.quantity = order.remaining = size
        self._reserve(group.others[0])
        try:
            for order in group.others:
                self.symbol.check_size(size, order.price, self.reference_price())
        except Refusal:
            self.end(group.others[0], "EXPIRED")  # Its twin goes with it.

    def _reserve(self, order: Order) -> None:
        trader, hold = order.trader, order.hold
        assert trader
        assert hold
        self._unannounced[trader.balances] = None
        if delta := max(map(self.to_lock, hold.orders)) - hold.amount:
            hold.amount += delta
            trader.balances.change(hold.asset, -delta, delta)

    def _report(self, order: Order, kind: str, fill: Fill | None = None, old_id: str = "") -> None:
        assert order.trader
        self._ledger.execution_count += 1
        feed = order.trader.balances.feed
        if feed.listeners:
            number = self._ledger.execution_count
            feed.emit(reports.execution_event(order, kind, number, fill, old_id))

    def _announce(self, trader: Trader, group: OrderList, status: str) -> None:
        trader.balances.feed.emit(reports.list_event(group, self._clock.now(), status))
