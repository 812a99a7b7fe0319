"""A book whose outside levels come from a recording, with users' orders laid over them."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from heapq import merge
from itertools import groupby
from math import inf
from operator import attrgetter, itemgetter

from ..book import Level
from ..engine.book import SIGNS, Book, TextLevel
from ..engine.orders import Order
from ..wire import ZERO

Rows = Iterable[Sequence[str]]

_MOST_SPELLINGS = 20_000


def amount(text: str) -> Decimal:
    number = Decimal(text)
    if not isinstance(text, str) or not number.is_finite() or number < 0:
        raise ValueError(f"{text!r:.40} is not an amount")
    return number


class _Outside(Order):
    """What is left of one recorded level, made when someone comes to trade with it."""

    __slots__ = ()


class _Spellings(dict[str, tuple[Decimal, float, str]]):
    """Prices recur, and a Decimal is slow to make, to hash for the first time and to print.

    Some clients keep levels by their text, so a price is always spelt as in a snapshot.
    """

    def __missing__(self, text: str) -> tuple[Decimal, float, str]:
        if len(self) >= _MOST_SPELLINGS:
            self.clear()
        price = amount(text)
        self[text] = spelling = price, float(price), f"{price:.8f}"
        return spelling


class _Side:
    """Quantities stay text until they are read, as most never are."""

    def __init__(self) -> None:
        self.quantities: dict[Decimal, str] = {}
        self.prices: list[Decimal] = []  # Rising.
        self.ranks: list[float] = []  # The same, in a form that is quick to search.
        self.taken: dict[Decimal, Decimal] = {}  # By users, which the recording knows nothing of.
        self.own: dict[Decimal, Decimal] = {}  # The totals of users' resting orders.
        self.traded: dict[Decimal, Decimal] = {}  # In recorded trades whose diff is still to come.

    def left(self, price: Decimal) -> Decimal:
        gone = self.taken.get(price, 0) + self.traded.get(price, 0)
        return max(Decimal(self.quantities.get(price, 0)) - gone, ZERO)


class RecordedBook(Book[Order]):
    """What users take from a level stays gone, until the level itself has shrunk by as much."""

    def __init__(self, symbol: str) -> None:
        super().__init__()
        self._symbol = symbol
        self._recorded = {"BUY": _Side(), "SELL": _Side()}
        self._batch: dict[str, list[TextLevel]] = {}  # Applied, and not yet published.
        self._spellings = _Spellings()

    def apply(self, bids: Rows, asks: Rows) -> None:
        """Take in a recorded diff. It may cross users' orders: fill those, then ``publish``."""
        buys, sells = self._recorded.values()
        self._batch = {"BUY": self._apply(buys, bids), "SELL": self._apply(sells, asks)}
        if buys.ranks and sells.ranks and buys.ranks[-1] >= sells.ranks[0]:
            raise ValueError("the book is crossed")

    def deduct(self, trades: Iterable[tuple[str, Decimal, Decimal]]) -> None:
        """Take out what recorded trades have used up: each is a maker's side, price and quantity.

        With a diff, this replaces the last deduction. Between diffs no level comes back, as it
        might cross a user's order.
        """
        used: dict[str, dict[Decimal, Decimal]] = {"BUY": {}, "SELL": {}}
        for side, price, quantity in trades:
            recorded, levels = self._recorded[side], used[side]
            for better in reversed(recorded.prices) if side == "BUY" else recorded.prices:
                if (better - price) * SIGNS[side] <= 0:
                    break
                levels[better] = Decimal(recorded.quantities[better])
            levels[price] = levels.get(price, ZERO) + quantity
        for side, recorded in self._recorded.items():
            before = recorded.traded
            recorded.traded = {} if self._batch else dict(before)
            for price, quantity in used[side].items():
                recorded.traded[price] = max(quantity, recorded.traded.get(price, ZERO))
            for price in before | recorded.traded:
                if self._batch or before.get(price) != recorded.traded[price]:
                    self._announce(side, price, recorded.own.get(price, ZERO))

    def publish(self) -> None:
        """Pass the diff on, with users' orders and takings in it."""
        batch, self._batch = self._batch, {}
        self.update_id += 1
        for listener in self.on_batch:
            listener(batch["BUY"], batch["SELL"])

    def replace(self, bids: Rows, asks: Rows) -> None:
        """Take in a recorded snapshot, as the diff that leads to it."""
        changes = []
        for side, rows in zip(self._recorded.values(), (bids, asks), strict=True):
            new = {amount(price): quantity for price, quantity in rows}
            levels = dict.fromkeys(side.quantities, "0.00000000") | new
            changes.append([(f"{price:f}", quantity) for price, quantity in levels.items()])
        self.apply(*changes)

    def recorded_best(self, side: str) -> Decimal | None:
        """Return the best price as it was recorded, whatever users have done."""
        prices = self._recorded[side].prices
        return prices[-1 if side == "BUY" else 0] if prices else None

    def outside_at(self, side: str, price: Decimal) -> Decimal:
        return self._recorded[side].left(price)

    def outside(self, side: str) -> Iterator[Order]:
        recorded = self._recorded[side]
        for price in reversed(recorded.prices) if side == "BUY" else recorded.prices:
            if left := recorded.left(price):
                yield _Outside(self._symbol, side, "LIMIT", left, price, remaining=left)

    def reduce(self, order: Order, quantity: Decimal) -> None:
        if not isinstance(order, _Outside):
            super().reduce(order, quantity)
            return
        recorded = self._recorded[order.side]
        order.remaining -= quantity
        recorded.taken[order.price] = recorded.taken.get(order.price, ZERO) + quantity
        self._announce(order.side, order.price, recorded.own.get(order.price, ZERO))

    def first(self, side: str) -> Order | None:
        return next(self.orders(side), None)

    def orders(self, side: str) -> Iterator[Order]:
        own = super().orders(side)
        return merge(self.outside(side), own, key=attrgetter("price"), reverse=side == "BUY")

    def levels(self, side: str) -> Iterator[Level]:
        recorded, is_bid = self._recorded[side], side == "BUY"
        prices: Iterable[Decimal] = reversed(recorded.prices) if is_bid else recorded.prices
        if recorded.own:
            both = merge(prices, sorted(recorded.own, reverse=is_bid), reverse=is_bid)
            prices = map(itemgetter(0), groupby(both))
        for price in prices:
            if total := recorded.left(price) + recorded.own.get(price, 0):
                yield price, total

    def _announce(self, side: str, price: Decimal, total: Decimal) -> None:
        recorded = self._recorded[side]
        recorded.own[price] = total
        if not total:
            del recorded.own[price]
        total += recorded.left(price)
        if self._batch:
            self._batch[side] = [
                *{**dict(self._batch[side]), f"{price:.8f}": f"{total:.8f}"}.items()
            ]
        else:
            super()._announce(side, price, total)

    def _apply(self, side: _Side, rows: Rows) -> list[TextLevel]:
        quantities, prices, ranks = side.quantities, side.prices, side.ranks
        spellings, changes = self._spellings, []
        for text, quantity in rows:
            price, rank, text = spellings[text]
            size = float(quantity) if type(quantity) is str else -1.0
            if 0.0 < size < inf:
                if price not in quantities:
                    ranks.insert(index := bisect_left(ranks, rank), rank)
                    prices.insert(index, price)
                quantities[price] = quantity
            elif size:
                raise ValueError(f"{quantity!r:.40} is not an amount")
            elif price in quantities:
                index = bisect_left(ranks, rank)
                del quantities[price], ranks[index], prices[index]
            changes.append((text, quantity))
        if side.taken or side.own:
            for index, (text, quantity) in enumerate(changes):
                if (price := spellings[text][0]) in side.taken or price in side.own:
                    if still_gone := min(side.taken.pop(price, ZERO), Decimal(quantity)):
                        side.taken[price] = still_gone
                    changes[index] = text, f"{side.left(price) + side.own.get(price, 0):.8f}"
        return changes
