"""A snapshot of a book. Pickles name this module, so it stays here."""

from decimal import Decimal
from typing import NamedTuple

Level = tuple[Decimal, Decimal]


class Depth(NamedTuple):
    """A book at one moment: ``(price, quantity)`` pairs, best first."""

    bids: list[Level]
    asks: list[Level]
    last_update_id: int
