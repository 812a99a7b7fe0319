"""One side of an order book, whose updates cost the same however deep it is.

Levels live in a dict, and amounts stay text until they are read. Only the best few hundred are
kept in order; the rest are sorted when a reader, or the market, gets to them.
"""

from bisect import bisect_left, insort
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, takewhile
from math import inf
from typing import Any, TypeAlias

from binance_async.core.numbers import plain
from binance_async.transport.events import Rows

Level: TypeAlias = tuple[Decimal, Decimal]

PLACES = 18
_BELOW_ALL = -(10**100)
NEAR = 128
# After a deep read, the whole side stays in order for this many updates.
_DEEP_UPDATES = 100


class BookSide:
    """A level's rank is its price as an exact whole number, negated for asks (``sign`` -1).

    Each price has one spelling here: with as many decimals as the first that was seen. That is how
    the exchange writes them all, so most changes need no arithmetic.

    A snapshot with ``limit`` levels may have been cut short. Nothing is known beyond its last
    level, so changes out there are ignored: they would look like neighbours of the known ones.
    """

    def __init__(self, sign: int, rows: Rows = (), limit: int = 1) -> None:
        self.quantities: dict[Any, Any] = {}
        #: ``(rank, price)`` from ``_cut`` up, so the best is last. Empty only if the side is.
        self.near: list[tuple[int, Any]] = []
        self._ranks: dict[Any, int] = {}
        self._sign = sign
        self._places = -1
        self._factor = 0
        self._cut = -_BELOW_ALL
        self._edge = _BELOW_ALL
        self._deep_for = 0
        self._best: tuple[Any, Any, Level | None] = None, None, None
        self.apply(rows)
        self.is_truncated = len(rows) >= limit and bool(self._ranks)
        if self.is_truncated:
            self._edge = min(self._ranks.values())

    def apply(self, changes: Rows) -> None:
        """A malformed row raises, and leaves the side half updated."""
        if type(changes) is not list and type(changes) is not tuple:
            raise TypeError("the levels are not a list")
        quantities, ranks, near, cut = self.quantities, self._ranks, self.near, self._cut
        for price, quantity in changes:
            # The float only tells zero from more; no amount is taken from it.
            size = float(quantity)
            if not 0.0 <= size < inf or quantity is True:
                raise ValueError("a quantity is negative or not a finite number")
            if price not in quantities:
                whole, _, fraction = price.partition(".")
                # The usual spelling: these many decimals, and no sign or leading zero.
                if (
                    len(fraction) == self._places
                    and fraction.isdecimal()
                    and (whole == "0" or whole[0] in "123456789")
                ):
                    rank = int(whole + fraction) * self._factor
                else:
                    price, rank = self._respell(price)
                if price not in quantities:
                    if size and rank >= self._edge:
                        quantities[price], ranks[price] = quantity, rank
                        if rank >= cut:
                            insort(near, (rank, price))
                    continue
            if size:
                quantities[price] = quantity
            else:
                del quantities[price]
                if (rank := ranks.pop(price)) >= cut:
                    del near[bisect_left(near, (rank,))]
        if not 0 < len(near) <= 2 * NEAR:
            self._resize_near()

    def best(self) -> Level | None:
        if not self.near:
            return None
        # Most updates leave the best level alone, and its Decimals are costly to make.
        key, (last_key, last_quantity, level) = self.near[-1][1], self._best
        if key is not last_key or self.quantities[key] is not last_quantity:
            level = self._level(key)
            self._best = key, self.quantities[key], level
        return level

    def levels(self) -> Iterator[Level]:
        """Best first."""
        for _, price in self._in_order():
            yield self._level(price)

    def agrees_with(self, other: "BookSide") -> bool:
        edge = max(self._edge, other._edge)
        return self._levels_from(edge) == other._levels_from(edge)

    def _levels_from(self, edge: int) -> list[Level]:
        known = takewhile(lambda each: each[0] >= edge, self._in_order())
        return [self._level(price) for _, price in known]

    def _level(self, key: Any) -> Level:
        return Decimal(key), Decimal(str(self.quantities[key]))

    def _in_order(self) -> Iterator[tuple[int, Any]]:
        shallow = min(len(self.near), NEAR)
        yield from islice(reversed(self.near), shallow)
        self._deep_for = _DEEP_UPDATES
        if len(self.near) < len(self._ranks):
            self._order(len(self._ranks))
        yield from islice(reversed(self.near), shallow, None)

    def _resize_near(self) -> None:
        if not self.near:
            self._order(NEAR)
        elif self._deep_for > 0:
            self._deep_for -= 1
        else:
            del self.near[:-NEAR]
            self._cut = self.near[0][0]

    def _order(self, count: int) -> None:
        ranks = self._ranks
        self.near = [(ranks[p], p) for p in sorted(ranks, key=ranks.__getitem__)[-count:]]
        self._cut = self.near[0][0] if len(self.near) < len(ranks) else _BELOW_ALL

    def _respell(self, price: str) -> tuple[str, int]:
        whole, _, fraction = plain(price, "a price").partition(".")
        if self._places < 0:
            self._places = min(len(fraction), PLACES)
            self._factor = self._sign * 10 ** (PLACES - self._places)
        fraction = fraction.rstrip("0").ljust(self._places, "0")
        if len(fraction) > PLACES or not whole.isdecimal():
            raise ValueError("a price is negative or has too many decimals")
        rank = self._sign * int(whole + fraction.ljust(PLACES, "0"))
        return f"{int(whole)}.{fraction}".removesuffix("."), rank
