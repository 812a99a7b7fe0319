"""The records of trading: orders, lists, fills, and the trader who holds them."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

from ..accounts import Account, Balances
from ..wire import ZERO, Json, Refusal, Time

# Each status that an order can leave, and those that it can go to. The others are final.
_ENDS = ("CANCELED", "EXPIRED")
_TRADED = ("PARTIALLY_FILLED", "FILLED", "EXPIRED_IN_MATCH")
TRANSITIONS = {
    "PENDING_NEW": {"NEW", *_ENDS},  # In a list, until its working order has filled.
    "NEW": {"TRIGGERING", *_TRADED, *_ENDS},
    "PARTIALLY_FILLED": {*_TRADED, *_ENDS},
    "TRIGGERING": {"TRIGGERED", "REJECTED"},  # An algo order, while its child is checked.
    "TRIGGERED": {"FINISHED"},  # An algo order, until its child has ended.
}
OPEN = frozenset({"PENDING_NEW", "NEW", "PARTIALLY_FILLED"})
STOP_TYPES = frozenset({"STOP_LOSS", "STOP_LOSS_LIMIT", "TAKE_PROFIT", "TAKE_PROFIT_LIMIT"})

_NEVER = Time(0)


@dataclass(slots=True, eq=False, repr=False)
class Order:
    """An order as the exchange holds it. ``ledger.Order`` is the part that tests read."""

    symbol: str
    side: str
    type: str
    quantity: Decimal
    price: Decimal = ZERO  # 0 for the market types.
    time_in_force: str = "GTC"
    trader: "Trader | None" = None  # None for an order from outside, such as the house's.
    client_order_id: str = ""
    stop_price: Decimal = ZERO
    trailing_delta: int = 0
    quote_order_quantity: Decimal = ZERO
    stp_mode: str = "NONE"
    tags: Json | None = None  # Echoed in replies, such as strategyId.
    order_id: int = 0
    current_client_order_id: str = ""
    status: str = "NEW"
    remaining: Decimal = ZERO
    executed_quantity: Decimal = ZERO
    executed_quote_quantity: Decimal = ZERO
    prevented: tuple[int, Decimal] | None = None  # The prevented match's id, and the quantity.
    time: Time = _NEVER
    update_time: Time = _NEVER
    working_time: Time | None = None  # None until a stop triggers or a pending order starts.
    trailing_time: Time | None = None
    order_list: "OrderList | None" = None
    hold: "Hold | None" = None
    fills: "list[Fill]" = field(default_factory=list)
    amendments: tuple[Json, ...] = ()

    def __repr__(self) -> str:
        return (
            f"<Order {self.symbol} {self.order_id} {self.client_order_id!r} {self.side} "
            f"{self.type} {self.quantity:f} at {self.price:f} {self.status}>"
        )

    @property
    def account(self) -> Account:
        assert self.trader
        return self.trader.account

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    @property
    def order_list_id(self) -> int:
        return self.order_list.id if self.order_list else -1

    def move(self, status: str, now: Time) -> None:
        assert status in TRANSITIONS.get(self.status, ()), f"{self} cannot become {status}"
        self.status, self.update_time = status, now


@dataclass(slots=True, eq=False)
class Hold:
    """Funds locked for orders. The two legs of an OCO share one, since only one can trade."""

    asset: str
    orders: list[Order]
    amount: Decimal = ZERO


@dataclass(slots=True, eq=False)
class OrderList:
    """``working`` must fill before ``others`` start, and two ``others`` cancel each other."""

    symbol: str
    client_id: str
    working: Order | None
    others: list[Order]
    pays: bool = False  # An OPO: the others sell what the working order received.
    earned: Decimal = ZERO  # What it has received so far, which stays locked for them.
    winner: Order | None = None  # The first of the others to trade or trigger.
    id: int = 0
    done: bool = False
    time: Time = _NEVER

    @property
    def orders(self) -> list[Order]:
        return [self.working, *self.others] if self.working else self.others


@dataclass(frozen=True, slots=True)
class Fill:
    """One user's side of a trade."""

    order: Order
    trade_id: int
    price: Decimal
    quantity: Decimal
    quote_quantity: Decimal
    commission: Decimal
    commission_asset: str
    time: Time
    is_maker: bool

    @property
    def symbol(self) -> str:
        return self.order.symbol

    @property
    def order_id(self) -> int:
        return self.order.order_id

    @property
    def side(self) -> str:
        return self.order.side

    @property
    def account(self) -> Account:
        return self.order.account


@dataclass(slots=True)
class Ledger:
    orders: list[Order] = field(default_factory=list)
    fills: list[Fill] = field(default_factory=list)
    list_count: int = 0
    execution_count: int = 0
    made_ids: int = 0

    def new_client_id(self) -> str:
        self.made_ids += 1
        return f"sandbox{self.made_ids:015d}"


class Blotter:
    """What one trader has done on one symbol."""

    def __init__(self) -> None:
        self.orders: list[Order] = []
        self.fills: list[Fill] = []
        self.prevented_matches: list[Json] = []
        self.open: dict[int, Order] = {}
        self.open_stops = 0
        self.open_ids: dict[str, Order] = {}
        self._by_id: dict[int, Order] = {}
        self._by_client_id: dict[str, list[Order]] = {}

    def find(self, order_id: int | None, client_id: str | None) -> Order | None:
        """Look up by id, or else by client id: the open order, or the latest to bear it."""
        if order_id is not None or client_id is None:
            return self._by_id.get(order_id or 0)
        bearers = self._by_client_id.get(client_id)
        return self.open_ids.get(client_id) or (bearers[-1] if bearers else None)

    def fills_of(self, order_id: int | None) -> list[Fill]:
        if order_id is None:
            return self.fills
        return self._by_id[order_id].fills if order_id in self._by_id else []

    def add(self, order: Order) -> None:
        self.orders.append(order)
        self._by_id[order.order_id] = self.open[order.order_id] = order
        self.open_stops += order.type in STOP_TYPES
        self._name(order, order.client_order_id)

    def close(self, order: Order) -> None:
        del self.open[order.order_id], self.open_ids[order.current_client_order_id]
        self.open_stops -= order.type in STOP_TYPES

    def rename(self, order: Order, client_id: str) -> None:
        old = order.current_client_order_id
        if order.is_open:
            del self.open_ids[old]
        bearers = self._by_client_id[old]
        del bearers[next(i for i in reversed(range(len(bearers))) if bearers[i] is order)]
        if not bearers:
            del self._by_client_id[old]
        self._name(order, client_id)

    def _name(self, order: Order, client_id: str) -> None:
        order.current_client_order_id = client_id
        self._by_client_id.setdefault(client_id, []).append(order)
        if order.is_open:
            self.open_ids[client_id] = order


class Trader:
    """An account trading with one balance sheet, whose feed also gets its order events.

    Traders of several kinds can share a book, as spot and margin do, by overriding the hooks.
    """

    def __init__(self, account: Account, balances: Balances) -> None:
        self.account = account
        self.balances = balances
        self.blotters: defaultdict[str, Blotter] = defaultdict(Blotter)
        self.lists: list[OrderList] = []
        self.lists_by_client_id: dict[str, OrderList] = {}
        self.open_lists: dict[int, OrderList] = {}
        self.open_list_counts: Counter[str] = Counter()

    def transfer(self, asset: str, delta: Decimal) -> None:
        """Move funds in or out, or refuse."""
        if self.balances[asset].free < -delta:
            raise Refusal(-5013, "Asset transfer failed: insufficient balance")
        self.balances.transfer(asset, delta)

    def fund(self, needs: dict[str, Decimal]) -> None:
        """See that these amounts are free, or refuse. It is a placement's last check."""
        for asset, amount in needs.items():
            self.balances.require(asset, amount)

    def filled(self, fill: Fill) -> None:
        """Act on a fill that has been settled."""

    def closed(self, order: Order) -> None:
        """Act on an order that has ended and unlocked its funds."""
