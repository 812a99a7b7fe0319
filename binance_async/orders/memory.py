"""What a client has been told about its orders, so that none is taken for a lost one."""

from collections import defaultdict, deque
from typing import Any, NamedTuple, TypeAlias

#: A product, what its replies call the exchange's id (``orderId``, ``algoId``), and a symbol.
Scope: TypeAlias = tuple[str, str, Any]

RECENT_KEPT = 4096
#: For each symbol. The exchange allows a few hundred open orders on one.
OPEN_KEPT = 1000


class Claim(NamedTuple):
    """Which write an order came from."""

    origin: str
    serial: int
    #: The last serial that its origin had used when the order became known.
    known_after: int


class Memory:
    def __init__(self) -> None:
        #: The latest orders: each is its scope, its id, and the fields of its ``Claim``.
        self.recent: deque[tuple[Scope, Any, str, int, int]] = deque(maxlen=RECENT_KEPT)
        #: Orders that may be open, and whose client id does not show that they are ours.
        self.open: dict[Scope, dict[str, None]] = defaultdict(dict)
        self._claims: dict[Scope, dict[str, Claim]] = {}
        self._claims_until: object = None

    def claims(self, scope: Scope) -> dict[str, Claim]:
        """The recent orders in ``scope``, by the exchange's id."""
        if self.recent and self.recent[-1] is not self._claims_until:
            self._claims, self._claims_until = {}, self.recent[-1]
        if scope not in self._claims:
            rows = (row for row in reversed(self.recent) if row[0] == scope)
            self._claims[scope] = {str(row[1]): Claim(*row[2:]) for row in rows}
        return self._claims[scope]

    def opened(self, scope: Scope, number: str) -> None:
        orders = self.open[scope]
        orders[number] = None
        if len(orders) > OPEN_KEPT:
            del orders[oldest := next(iter(orders))]
            if oldest.isdecimal():
                ids = [*self.open[span := _forgotten(scope)], oldest]
                self.open[span] = {min(ids, key=int): None, max(ids, key=int): None}

    def may_have_forgotten(self, scope: Scope, number: Any) -> bool:
        """Fills are not followed, so an order that rests for long is pushed out by later ones."""
        ids = [*map(int, self.open.get(_forgotten(scope), ()))]
        return bool(ids) and str(number).isdecimal() and min(ids) <= int(number) <= max(ids)


def _forgotten(scope: Scope) -> Scope:
    """Where the lowest and the highest id that were dropped are kept."""
    product, name, symbol = scope
    return product, f"forgotten {name}", symbol
