"""The records of futures trading, which extend the engine's."""

from dataclasses import dataclass
from decimal import Decimal

from ..clock import Timer
from ..engine.orders import Fill, Order
from ..wire import ZERO, Time
from .positions import Position

MAKER_FEE, TAKER_FEE = Decimal("0.0002"), Decimal("0.0005")


@dataclass(slots=True, eq=False, repr=False, kw_only=True)
class FuturesOrder(Order):
    """An ``Order`` with a ``position_side`` and ``reduce_only``."""

    position: Position
    reduce_only: bool = False
    price_match: str = "NONE"
    good_till: int = 0
    expiry: Timer | None = None
    reserved: Decimal = ZERO  # Its share of the position's resting notional.
    executed_value: Decimal = ZERO  # Unrounded, or an inverse contract's average would be off.
    algo: "AlgoOrder | None" = None

    @property
    def position_side(self) -> str:
        return self.position.side

    @property
    def average_price(self) -> Decimal:
        contract, executed = self.position.contract, self.executed_quantity
        return executed and contract.price_for(executed, self.executed_value)


@dataclass(slots=True, eq=False, repr=False, kw_only=True)
class AlgoOrder(Order):
    """A conditional order, which places ``child`` once it triggers.

    ``kind`` is its futures type. ``type`` is the spot type that waits for the same move.
    """

    kind: str
    child: FuturesOrder
    working_type: str
    close_position: bool
    price_protect: bool
    trigger_time: int = Time(0)
    reason: str = ""


@dataclass(frozen=True, slots=True)
class FuturesFill(Fill):
    """A ``Fill`` with the profit that it realised."""

    realized_pnl: Decimal
    position_side: str
