"""Matching for one symbol. It takes orders that have passed every check, and never refuses."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from decimal import Decimal

from ..accounts import Balances
from ..book import Depth
from ..clock import Clock
from ..wire import ZERO, Time, round_down
from .book import OPPOSITE, SIGNS, Book, crosses
from .orders import Fill, Ledger, Order
from .stops import Stops
from .symbols import Symbol
from .tape import Tape, Trade


class Market(ABC):
    """A book, its stops and its tape. Whoever changes it calls ``settle`` afterwards.

    It decides who trades with whom. A product's subclass moves the money and sends the events.
    """

    def __init__(self, symbol: Symbol, price: Decimal, clock: Clock, ledger: Ledger) -> None:
        self.symbol = symbol
        self.book: Book[Order] = Book()
        self.tape = Tape(symbol, price, clock.now())
        self.stops = Stops()
        self.ready: deque[Order] = deque()  # Triggered stops, and pending orders set free.
        self.on_settled: list[Callable[[], object]] = []
        self.on_rest: list[Callable[[Order], object]] = []  # A user's order has joined the book.
        self.house_position = ZERO  # What outside orders have bought, less what they have sold.
        self._clock = clock
        self._ledger = ledger
        self._unannounced: dict[Balances, None] = {}
        self._order_count = 0
        self._prevented_count = 0

    def depth(self, limit: int | None = None) -> Depth:
        return self.book.depth(limit)

    def run(self, order: Order) -> None:
        """Trade an open order, then rest or expire what is left of it."""
        post_only = order.type == "LIMIT_MAKER" or order.time_in_force == "GTX"
        blocked = post_only and self.would_take(order)
        if not blocked and (order.time_in_force != "FOK" or self._can_fill(order)):
            self.match(order)
        if not order.is_open:
            return
        immediate = not order.price or order.time_in_force in ("IOC", "FOK")
        if blocked or immediate or not order.remaining:
            self.end(order, "EXPIRED")
        else:
            self.book.add(order)
            for listener in self.on_rest:
                listener(order)

    def match(self, taker: Order) -> None:
        """Trade an order against the book as far as it goes."""
        while taker.remaining and taker.is_open:
            maker = self.book.first(OPPOSITE[taker.side])
            if maker is None or not crosses(taker.side, taker.price, maker.price):
                break
            wanted = self._tradable(taker, maker.price)
            if _is_self_trade(taker, maker):
                self._prevent(taker, maker)
            elif quantity := min(wanted, self._tradable(maker, maker.price)):
                trade = self.print_trade(maker.price, quantity, maker.side == "BUY")
                self._fill(maker, trade, is_maker=True)
                self._fill(taker, trade, is_maker=False)
            else:
                self.end(maker if wanted else taker, "EXPIRED")
        self.tape.seal()
        self._matched()

    def fill_maker(self, maker: Order, most: Decimal, time: Time) -> Decimal:
        """Have someone outside trade with one resting order, wherever it stands in the queue.

        Return the quantity that traded. Seal the tape afterwards.
        """
        quantity = min(most, self._tradable(maker, maker.price))
        if quantity:
            trade = self.print_trade(maker.price, quantity, maker.side == "BUY", time)
            self._fill(maker, trade, is_maker=True)
            self.house_position -= quantity * SIGNS[maker.side]
        self._matched()
        return quantity

    def end(self, order: Order, status: str = "CANCELED", client_id: str | None = None) -> None:
        """End a user's open order. A spot cancel also gives it a new ``client_id``."""
        assert order.trader
        blotter, old_id = order.trader.blotters[order.symbol], order.current_client_order_id
        self.book.remove(order)
        self.stops.remove(order)
        blotter.close(order)
        order.move(status, self._clock.now())
        if client_id:
            blotter.rename(order, client_id)
        self._reserve(order)
        kind = "TRADE_PREVENTION" if status == "EXPIRED_IN_MATCH" else status
        self._report(order, kind, old_id=old_id if client_id else "")
        self._ended(order)

    def settle(self) -> None:
        """Run the orders that have become ready, then publish balances and the top of the book."""
        while self.ready:
            if (order := self.ready.popleft()).is_open:
                self._activate(order)
        for balances in self._unannounced:
            balances.flush()
        self._unannounced.clear()
        for listener in self.on_settled:
            listener()

    def print_trade(
        self, price: Decimal, quantity: Decimal, buyer_is_maker: bool, time: Time | None = None
    ) -> Trade:
        quote, now = round_down(self.symbol.value(quantity, price)), time or self._clock.now()
        trade = self.tape.record(price, quantity, quote, now, buyer_is_maker)
        if self.stops:
            self.ready.extend(self.stops.observe(price, now))
        return trade

    def would_take(self, order: Order) -> bool:
        maker = self.book.first(OPPOSITE[order.side])
        return maker is not None and crosses(order.side, order.price, maker.price)

    def _can_fill(self, order: Order) -> bool:
        wanted = order.remaining
        for maker in self.book.orders(OPPOSITE[order.side]):
            if wanted <= 0 or not crosses(order.side, order.price, maker.price):
                break
            if not _is_self_trade(order, maker):
                wanted -= maker.remaining
            elif order.stp_mode != "EXPIRE_MAKER":
                break
        return wanted <= 0

    def _prevent(self, taker: Order, maker: Order) -> None:
        assert taker.trader
        self._prevented_count += 1
        record = {
            "symbol": taker.symbol,
            "preventedMatchId": self._prevented_count,
            "takerOrderId": taker.order_id,
            "makerSymbol": maker.symbol,
            "makerOrderId": maker.order_id,
            "tradeGroupId": -1,
            "selfTradePreventionMode": taker.stp_mode,
            "price": maker.price,
            "transactTime": self._clock.now(),
        }
        for role, order in (("maker", maker), ("taker", taker)):
            if order.is_open and taker.stp_mode in ("EXPIRE_BOTH", f"EXPIRE_{role.upper()}"):
                record[f"{role}PreventedQuantity"] = order.remaining
                order.prevented = self._prevented_count, order.remaining
                self.end(order, "EXPIRED_IN_MATCH")
        taker.trader.blotters[taker.symbol].prevented_matches.append(record)

    def _open(self, orders: list[Order]) -> None:
        """Give new orders their ids, and reserve the funds that they share."""
        for order in orders:
            assert order.trader
            self._order_count += 1
            order.order_id = self._order_count
            order.time = order.update_time = self._clock.now()
            order.trader.blotters[order.symbol].add(order)
            self._ledger.orders.append(order)
        self._reserve(orders[0])

    def _fill(self, order: Order, trade: Trade, *, is_maker: bool) -> None:
        self.book.reduce(order, trade.quantity)
        if order.trader is None:
            self.house_position += trade.quantity * SIGNS[order.side]
            return
        order.executed_quantity += trade.quantity
        order.executed_quote_quantity += trade.quote_quantity
        order.move("PARTIALLY_FILLED" if order.remaining else "FILLED", self._clock.now())
        fill, blotter = self._clear(order, trade, is_maker), order.trader.blotters[order.symbol]
        for fills in (order.fills, blotter.fills, self._ledger.fills):
            fills.append(fill)
        self._report(order, "TRADE", fill)
        order.trader.filled(fill)
        if not order.remaining:
            blotter.close(order)
            self._ended(order)

    def _matched(self) -> None:  # noqa: B027
        """Act on the end of a round of matching."""

    @abstractmethod
    def _tradable(self, order: Order, price: Decimal) -> Decimal:
        """Return how much of an order may trade now. One that may trade nothing expires."""

    @abstractmethod
    def _clear(self, order: Order, trade: Trade, is_maker: bool) -> Fill:
        """Move the money for a user's side of a trade, fee included."""

    @abstractmethod
    def _reserve(self, order: Order) -> None:
        """Bring what is set aside for an order into line with what is left of it."""

    @abstractmethod
    def _activate(self, order: Order) -> None:
        """Start an order from ``ready``."""

    @abstractmethod
    def _report(self, order: Order, kind: str, fill: Fill | None = None, old_id: str = "") -> None:
        """Send an order's event. ``kind`` is the execution type."""

    @abstractmethod
    def _ended(self, order: Order) -> None:
        """Act on an order that has reached a final status."""


def _is_self_trade(taker: Order, maker: Order) -> bool:
    return taker.stp_mode != "NONE" and maker.trader is not None and maker.account is taker.account
