"""The fill model: a recorded book and its trades, and the users' orders among them."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from ..engine.book import OPPOSITE, SIGNS, crosses
from ..engine.liquidity import Liquidity
from ..engine.market import Market
from ..engine.orders import Order
from ..engine.tape import Trade
from ..wire import ZERO, Time
from .queue import Place

Rows = Iterable[Sequence[str]]

_TRADES_KEPT = 2000


@lru_cache(maxsize=4096)  # Prices recur, and a Decimal is slow to hash for the first time.
def amount(text: str) -> Decimal:
    number = Decimal(text)
    if not isinstance(text, str) or not number.is_finite() or number < 0:
        raise ValueError(f"{text!r:.40} is not an amount")
    return number


class Recorded(Liquidity):
    """Each recorded level is one outside order: ``quantity`` as recorded, and ``remaining`` less
    what users have taken. The two then change in step, so what was taken stays gone.

    ``now`` gives the time on the recording's clock.
    """

    def __init__(self, market: Market, now: Callable[[], int]) -> None:
        super().__init__(market)
        #: What the recording has no news of just now: "book", "trade" or "mark".
        self.missing = {"book"}
        self._now = now
        self._levels: dict[str, dict[Decimal, Order]] = {"BUY": {}, "SELL": {}}
        self._places: dict[Order, Place] = {}
        self._taken: dict[Order, None] = {}  # Levels that users may have emptied.
        market.on_rest.append(self._join)
        market.tape.on_trade.append(self._note_trade)

    @property
    def mid(self) -> Decimal:
        """The middle of the recorded book, which users' orders do not move."""
        bid, ask = self._best("BUY"), self._best("SELL")
        return (bid + ask) / 2 if bid and ask else self.market.tape.price

    def settle(self) -> None:
        """A stop that has triggered waits for a book that is known."""
        market, held = self.market, self.market.ready
        if self.missing:
            market.ready = deque()
        market.settle()
        market.ready = held

    def snapshot(self, bids: Rows, asks: Rows, time: int) -> None:
        changes = []
        for side, rows in (("BUY", bids), ("SELL", asks)):
            given = {amount(price): quantity for price, quantity in rows}
            levels = dict.fromkeys(self._levels[side], "0") | given
            changes.append([(f"{price:f}", quantity) for price, quantity in levels.items()])
        if "book" in self.missing:  # Nobody knows who has come and gone, so all go to the back.
            for place in self._places.values():
                place.ahead, place.since = Decimal("Infinity"), time
        self.diff(changes[0], changes[1], time - 1)

    def diff(self, bids: Rows, asks: Rows, time: int) -> None:
        self._apply("BUY", bids)
        self._apply("SELL", asks)
        if self._places:
            self._review(time)
        if not self.market.tape.count:
            self.market.tape.open_at(self.mid)
        for listener in self.market.book.on_batch:
            listener()

    def trade(self, price: Decimal, quantity: Decimal, buyer_is_maker: bool, time: int) -> None:
        """Share a recorded trade out. It leaves the book alone, as its diff will change that."""
        market, side = self.market, "BUY" if buyer_is_maker else "SELL"
        printed = Time(min(time, self._now()))
        for order in self._reached(side, price):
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

    def _apply(self, side: str, rows: Rows) -> None:
        levels, resize = self._levels[side], self.market.book.resize
        for price_text, quantity_text in rows:
            price, quantity = amount(price_text), amount(quantity_text)
            level = levels.get(price)
            if level is None:
                if not quantity:
                    continue
                level = levels[price] = Order(self.symbol.name, side, "LIMIT", ZERO, price)
            left = quantity
            if level.remaining != level.quantity:
                left = max(quantity - level.quantity + level.remaining, ZERO)
            level.quantity = quantity
            resize(level, left)
            if not quantity:
                del levels[price]

    def _join(self, order: Order) -> None:
        took = any(not fill.is_maker for fill in order.fills)
        self._places.pop(order, None)  # An order that was modified goes to the back.
        self._places[order] = Place(self._queued_at(order), self._now(), took)

    def _queued_at(self, order: Order) -> Decimal:
        level = self._levels[order.side].get(order.price)
        return level.remaining if level else ZERO

    def _review(self, time: int) -> None:
        for order, place in list(self._places.items()):
            if order.is_open:
                place.level_is(self._queued_at(order), time)
            else:
                del self._places[order]
        for side in SIGNS:
            if rival := self.market.book.best(OPPOSITE[side])[0]:
                for order in self._reached(side, rival):
                    self._uncross(order)

    def _reached(self, side: str, price: Decimal) -> list[Order]:
        """Users' orders that someone who offers this price would meet, in the order of that."""
        orders = [o for o in self._places if o.side == side and crosses(side, o.price, price)]
        return sorted(orders, key=lambda order: order.price, reverse=side == "BUY")

    def _uncross(self, order: Order) -> None:
        """Fill an order that the other side has come to: by its size there, or whole if past."""
        market, place = self.market, self._places[order]
        while order.is_open:
            levels = (each for each in market.book.orders(OPPOSITE[order.side]) if not each.trader)
            level = next(levels, None)
            if level is None or not crosses(order.side, order.price, level.price):
                break
            is_past = level.price != order.price and not place.took
            most = order.remaining if is_past else level.remaining
            filled = market.fill_maker(order, most, Time(self._now()))
            if not filled:
                break
            self._use_up(order, filled)
            place.passed()
        market.tape.seal()

    def _use_up(self, order: Order, quantity: Decimal) -> None:
        """Take what filled an order off the levels that crossed it."""
        for level in list(self.market.book.orders(OPPOSITE[order.side])):
            if not quantity or not crosses(order.side, order.price, level.price):
                break
            if not level.trader:
                used = min(quantity, level.remaining)
                self.market.book.reduce(level, used)
                self._taken[level] = None
                quantity -= used

    def _note_trade(self, trade: Trade) -> None:
        level = self._levels["BUY" if trade.buyer_is_maker else "SELL"].get(trade.price)
        if level is not None:
            self._taken[level] = None

    def _best(self, side: str) -> Decimal | None:
        self._taken = {each: None for each in self._taken if each.quantity and not each.remaining}
        shown = (order for order in self.market.book.orders(side) if not order.trader)
        prices = [
            each.price for each in (next(shown, None), *self._taken) if each and each.side == side
        ]
        return (max if side == "BUY" else min)(prices, default=None)
