"""One side of a book that is fed by the binary feed, whose amounts are whole numbers already."""

from bisect import bisect_left, insort
from decimal import Decimal
from typing import Any

from binance_async.core.numbers import EXACT, to_decimal
from binance_async.core.reply_models.packed import LEVEL, PackedLevels
from binance_async.live.books.side import NEAR, PLACES, BookSide, Level

# Amounts are read with JSON's eight decimals, unless they have more.
_USUAL_PLACES = 8
_USUAL_UNIT = 10 ** (PLACES - _USUAL_PLACES)
_USUAL_STEP, _FINEST_STEP = Decimal(f"1E-{_USUAL_PLACES}"), Decimal(f"1E-{PLACES}")
# What a mantissa is multiplied by, for each exponent that can be held.
_FACTORS = {exponent: 10 ** (PLACES + exponent) for exponent in range(-PLACES, PLACES)}


class PackedSide(BookSide):
    """Levels are kept by rank, and quantities as whole numbers on the same scale."""

    def apply(self, changes: Any) -> None:
        pairs: Any
        if type(changes) is PackedLevels:
            pairs = LEVEL.iter_unpack(changes[0])
            to_rank, to_size = self._sign * _FACTORS[changes[1]], _FACTORS[changes[2]]
        else:  # A snapshot, which is JSON.
            pairs = [(_scaled(price), _scaled(quantity)) for price, quantity in changes]
            to_rank, to_size = self._sign, 1
        quantities, ranks, near, cut = self.quantities, self._ranks, self.near, self._cut
        for price, quantity in pairs:
            if price < 0 or quantity < 0:
                raise ValueError("an amount is negative")
            rank = price * to_rank
            if rank not in quantities:
                if quantity and rank >= self._edge:
                    quantities[rank], ranks[rank] = quantity * to_size, rank
                    if rank >= cut:
                        insort(near, (rank, rank))
            elif quantity:
                quantities[rank] = quantity * to_size
            else:
                del quantities[rank], ranks[rank]
                if rank >= cut:
                    del near[bisect_left(near, (rank,))]
        if not 0 < len(near) <= 2 * NEAR:
            self._resize_near()

    def _level(self, key: int) -> Level:
        return _amount(abs(key)), _amount(self.quantities[key])


def _scaled(text: str) -> int:
    scaled = to_decimal(text, "an amount").scaleb(PLACES, EXACT)
    if scaled != (whole := int(scaled)):
        raise ValueError("an amount has too many decimals")
    return whole


def _amount(scaled: int) -> Decimal:
    units, rest = divmod(scaled, _USUAL_UNIT)
    return EXACT.multiply(scaled, _FINEST_STEP) if rest else EXACT.multiply(units, _USUAL_STEP)
