"""Options on the engine: a fill moves a premium and changes a position."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ..accounts import Account, Balances
from ..clock import Clock
from ..engine.book import SIGNS
from ..engine.market import Market
from ..engine.orders import Fill, Ledger, Order, Trader
from ..engine.reports import event_fields
from ..engine.tape import Trade
from ..wire import ZERO, Json, Refusal, Time, round_down
from .contracts import ASSET, GREEKS, SHORT_MARGIN, Option

FEE = Decimal("0.00024")  # Of the strike. The exchange takes it of the index.
_FEE_CAP = Decimal("0.1")  # Of the premium.
#: Ids start where the exchange's do, far beyond what a float holds exactly.
FIRST_ID = 2**62


@dataclass(slots=True, eq=False, repr=False, kw_only=True)
class OptionOrder(Order):
    holder: "Holder"
    reduce_only: bool = False
    post_only: bool = False

    @property
    def average_price(self) -> Decimal:
        return self.executed_quantity and self.executed_quote_quantity / self.executed_quantity


@dataclass(frozen=True, slots=True)
class OptionFill(Fill):
    realized_pnl: Decimal
    id: int


class Bill(NamedTuple):
    id: int
    type: str
    amount: Decimal
    time: Time


@dataclass(slots=True)
class Position:
    market: "OptionMarket"
    amount: Decimal = ZERO
    entry_price: Decimal = ZERO
    #: What is left of the open orders on each side, and the premium that the bids would cost.
    resting: dict[str, Decimal] = field(default_factory=lambda: dict.fromkeys(SIGNS, ZERO))
    bid_value: Decimal = ZERO

    @property
    def value(self) -> Decimal:
        return self.amount * self.market.tape.price

    @property
    def profit(self) -> Decimal:
        return self.value - self.amount * self.entry_price

    def closable(self, side: str) -> Decimal:
        return max(-self.amount * SIGNS[side], ZERO)

    def margin(self, more_sold: Decimal = ZERO) -> Decimal:
        written = max(self.resting["SELL"] + more_sold - self.amount, ZERO)
        return self.bid_value + written * self.market.symbol.strike * SHORT_MARGIN

    def trade(self, side: str, quantity: Decimal, price: Decimal) -> Decimal:
        """Return the profit that it realised."""
        closed = min(quantity, self.closable(side))
        profit = closed * (self.entry_price - price) * SIGNS[side]
        kept, opened = abs(self.amount) - closed, quantity - closed
        cost = kept * self.entry_price + opened * price
        self.amount += quantity * SIGNS[side]
        self.entry_price = self.amount and cost / abs(self.amount)
        return round_down(profit)


class Holder(Trader):
    """An account's options wallet. Orders and short positions lock nothing, but need margin."""

    def __init__(self, account: Account, balances: Balances, clock: Clock) -> None:
        super().__init__(account, balances)
        self.positions: dict[str, Position] = {}
        self.bills: list[Bill] = []
        self._clock = clock

    @property
    def wallet(self) -> Decimal:
        return self.balances[ASSET].free

    @property
    def margin(self) -> Decimal:
        return sum((held.margin() for held in self.positions.values()), ZERO)

    def position(self, market: "OptionMarket") -> Position:
        return self.positions.setdefault(market.symbol.name, Position(market))

    def greeks(self) -> dict[str, dict[str, Decimal]]:
        sums: dict[str, dict[str, Decimal]] = {}
        for held in self.positions.values():
            option = held.market.symbol
            total = sums.setdefault(option.underlying, dict.fromkeys(GREEKS, ZERO))
            for name, each in option.greeks.items():
                total[name] += each * held.amount
        return sums

    def transfer(self, asset: str, delta: Decimal) -> None:
        if asset != ASSET or (delta < 0 and self.wallet - self.margin < -delta):
            raise Refusal(-5013, "Asset transfer failed: insufficient balance")
        self.move(delta)

    def move(self, delta: Decimal) -> None:
        self.pay("TRANSFER", delta)
        self.announce("DEPOSIT" if delta > 0 else "WITHDRAW", [], delta)

    def pay(self, kind: str, amount: Decimal) -> None:
        self.balances.change(ASSET, amount)
        self.bills.append(Bill(FIRST_ID + len(self.bills), kind, amount, self._clock.now()))

    def announce(self, reason: str, changed: list[Position], moved: Decimal = ZERO) -> None:
        positions = [
            {"s": each.market.symbol.name, "c": each.amount, "p": each.value, "a": each.entry_price}
            for each in changed
        ]
        balance = {"a": ASSET, "b": self.wallet, "bc": moved}
        self.emit("BALANCE_POSITION_UPDATE", m=reason, B=[balance], P=positions)
        if changed:
            self.announce_greeks()

    def announce_greeks(self) -> None:
        rows = [
            {"u": underlying} | {name[0]: each for name, each in total.items()}
            for underlying, total in self.greeks().items()
        ]
        self.emit("GREEK_UPDATE", G=rows)

    def emit(self, kind: str, **fields: object) -> None:
        now = self._clock.now()
        self.balances.feed.emit({"e": kind, "E": now, "T": now, **fields})


class OptionMarket(Market):
    """The mark price is the last price."""

    symbol: Option

    def __init__(self, symbol: Option, price: Decimal, clock: Clock, ledger: Ledger) -> None:
        super().__init__(symbol, price, clock, ledger)
        self._order_count = FIRST_ID

    def enter(self, order: OptionOrder, most_orders: int) -> None:
        """Check a new order, and give it its id. ``run`` then trades it."""
        holder = order.holder
        position, blotter = holder.position(self), holder.blotters[order.symbol]
        self.symbol.check(order.price, order.quantity)
        if order.client_order_id in blotter.open_ids:
            raise Refusal(-4116, "ClientOrderId is duplicated.")
        if len(blotter.open) >= most_orders:
            raise Refusal(-2025, "Reach max open order limit.")
        if order.reduce_only and not position.closable(order.side):
            raise Refusal(-2022, "ReduceOnly Order is rejected.")
        needed = position.margin(order.quantity) - position.margin()
        if order.side == "BUY":
            needed = order.quantity * order.price
        if not order.reduce_only and needed > max(holder.wallet - holder.margin, ZERO):
            raise Refusal(-2018, "Balance is insufficient.")
        if order.post_only and self.would_take(order):
            raise Refusal(-5022, "The Post Only order would have traded, and was rejected.")
        self._open([order])
        self._report(order, "NEW")

    def _tradable(self, order: Order, price: Decimal) -> Decimal:
        if isinstance(order, OptionOrder) and order.reduce_only:
            return min(order.remaining, order.holder.position(self).closable(order.side))
        return order.remaining

    def _clear(self, order: Order, trade: Trade, is_maker: bool) -> Fill:
        assert isinstance(order, OptionOrder)
        holder, premium = order.holder, trade.quote_quantity
        position = holder.position(self)
        fee = round_down(min(trade.quantity * self.symbol.strike * FEE, premium * _FEE_CAP))
        profit = position.trade(order.side, trade.quantity, trade.price)
        holder.pay("CONTRACT", -premium * SIGNS[order.side])
        holder.pay("FEE", -fee)
        self._reserve(order)
        holder.announce("ORDER", [position])
        amounts = trade.price, trade.quantity, premium, fee, ASSET
        row_id = FIRST_ID + len(self._ledger.fills)
        return OptionFill(order, trade.id, *amounts, trade.time, is_maker, profit, row_id)

    def _reserve(self, order: Order) -> None:
        assert isinstance(order, OptionOrder)
        position = order.holder.position(self)
        working = order.holder.blotters[order.symbol].open.values()
        position.resting, position.bid_value = dict.fromkeys(SIGNS, ZERO), ZERO
        for each in working:
            position.resting[each.side] += each.remaining
            position.bid_value += each.remaining * each.price if each.side == "BUY" else ZERO

    def _report(self, order: Order, kind: str, fill: Fill | None = None, old_id: str = "") -> None:
        assert isinstance(order, OptionOrder)
        event: Json = event_fields(order, "EXPIRED" if kind == "TRADE_PREVENTION" else kind, fill)
        event.update(ap=order.average_price, R=order.reduce_only, ot=order.type, b=ZERO, a=ZERO)
        event.update(t=0, n=ZERO, N=ASSET, rp=ZERO)
        if isinstance(fill, OptionFill):
            event.update(t=fill.trade_id, n=fill.commission, rp=fill.realized_pnl)
        order.holder.emit("ORDER_TRADE_UPDATE", o=event)

    def _activate(self, order: Order) -> None:
        raise AssertionError("no option order waits for a trigger")

    def _ended(self, order: Order) -> None:
        """Nothing depends on an option order."""
