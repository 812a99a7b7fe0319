"""The fill model: when a recorded market trades with users' resting orders."""

from collections import deque
from collections.abc import Callable
from decimal import Decimal

from ..engine.book import OPPOSITE, SIGNS, crosses
from ..engine.liquidity import Liquidity
from ..engine.market import Market
from ..engine.orders import Order
from ..wire import ZERO, Time
from .book import RecordedBook, Rows
from .queue import Place

_TRADES_KEPT = 2000
# The diff that shows a trade follows it within 100 ms. One that has not come by now never will.
_DIFF_DUE_MS = 1000


class Recorded(Liquidity):
    """``now`` gives the time on the recording's clock. Other times are the exchange's own."""

    def __init__(self, market: Market, now: Callable[[], int]) -> None:
        super().__init__(market)
        #: What the recording has no news of just now: "book", "trade" or "mark".
        self.missing = {"book"}
        self._now = now
        self._book = market.book = RecordedBook(self.symbol.name)
        self._places: dict[Order, Place] = {}
        self._book_time = 0
        self._trades: deque[tuple[int, str, Decimal, Decimal]] = deque(maxlen=_TRADES_KEPT)
        self._has_deducted = False
        market.on_rest.append(self._join)

    @property
    def mid(self) -> Decimal:
        """The middle of the recorded book, which users' orders do not move."""
        bid, ask = self._book.recorded_best("BUY"), self._book.recorded_best("SELL")
        return (bid + ask) / 2 if bid and ask else self.market.tape.price

    def settle(self) -> None:
        """A stop that has triggered waits for a market that is known."""
        market = self.market
        if not self.missing:
            if market.ready:
                self.catch_up()
            return market.settle()
        held, market.ready = market.ready, deque()
        market.settle()
        market.ready = held

    def catch_up(self) -> None:
        """Call it before an order meets the book, which may still show what has been traded.

        A bot that is quick to react to a trade could otherwise buy what that trade has bought.
        """
        trades, since = self._trades, max(self._book_time, self._now() - _DIFF_DUE_MS)
        while trades and trades[0][0] <= since:
            trades.popleft()
        if trades or self._has_deducted:
            self._book.deduct([trade[1:] for trade in trades])
            self._has_deducted = True

    def snapshot(self, bids: Rows, asks: Rows, time: int) -> None:
        self._book.replace(bids, asks)
        if "book" in self.missing:  # Nobody knows who has come and gone, so all go to the back.
            self._book.deduct(())
            for order, place in self._places.items():
                ahead = self._book.outside_at(order.side, order.price)
                self._places[order] = Place(ahead, self._now(), place.took)
        self._review(time)
        self._book.publish()

    def diff(self, bids: Rows, asks: Rows, time: int) -> None:
        self._book.apply(bids, asks)
        self._review(time)
        self._book.publish()

    def trade(self, price: Decimal, quantity: Decimal, buyer_is_maker: bool, time: int) -> None:
        """Share a recorded trade out. The book changes with its diff, or with ``catch_up``."""
        market, side = self.market, "BUY" if buyer_is_maker else "SELL"
        printed = Time(min(time, self._now()))
        self._trades.append((printed, side, price, quantity))
        for order in self._reached(side, price) if self._places else ():
            place = self._places[order]
            if time < place.since or not order.is_open:
                continue
            if order.price == price:
                quantity -= market.fill_maker(order, place.reached_by(quantity, time), printed)
            else:
                place.passed()
                quantity -= market.fill_maker(order, quantity, printed)
        if quantity:
            market.print_trade(price, quantity, buyer_is_maker, printed)
        market.tape.seal()
        if len(market.tape.trades) > 2 * _TRADES_KEPT:
            market.tape.forget(_TRADES_KEPT)

    def _join(self, order: Order) -> None:
        ahead = self._book.outside_at(order.side, order.price)
        rival = self._book.recorded_best(OPPOSITE[order.side])
        took = rival is not None and crosses(order.side, order.price, rival)
        self._places.pop(order, None)  # An order that was modified goes to the back.
        self._places[order] = Place(ahead, self._now(), took)

    def _review(self, time: int) -> None:
        """Act on a book that now shows every trade up to this time."""
        self._book_time = time
        if self._has_deducted:
            self.catch_up()
            self._has_deducted = bool(self._trades)
        if not self.market.tape.count:
            self.market.tape.open_at(self.mid)
        if not self._places:
            return
        book, is_crossed = self._book, False
        for order, place in list(self._places.items()):
            if not order.is_open:
                del self._places[order]
                continue
            if place.ahead:
                place.level_is(book.outside_at(order.side, order.price), time)
            rival = book.recorded_best(OPPOSITE[order.side])
            is_crossed |= rival is not None and crosses(order.side, order.price, rival)
        for side in SIGNS if is_crossed else ():
            if level := next(book.outside(OPPOSITE[side]), None):
                for order in self._reached(side, level.price):
                    self._uncross(order)

    def _reached(self, side: str, price: Decimal) -> list[Order]:
        """Users' orders that someone who offers this price would meet, in the order of that."""
        orders = [o for o in self._places if o.side == side and crosses(side, o.price, price)]
        return sorted(orders, key=lambda order: order.price, reverse=side == "BUY")

    def _uncross(self, order: Order) -> None:
        """Fill an order that the other side has come to: by its size there, or whole if past."""
        market, place, filled = self.market, self._places[order], ZERO
        for level in self._book.outside(OPPOSITE[order.side]):
            if not crosses(order.side, order.price, level.price):
                break
            if order.is_open:
                is_past = level.price != order.price and not place.took
                most = order.remaining if is_past else level.remaining
                filled += market.fill_maker(order, most, Time(self._now()))
                place.passed()
            if not filled:
                break
            used = min(filled, level.remaining)
            self._book.reduce(level, used)
            filled -= used
        market.tape.seal()
