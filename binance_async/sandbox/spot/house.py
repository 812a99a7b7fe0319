"""Everyone else in one market: seeded liquidity, outside takers and the moving price."""

from decimal import Decimal
from random import Random

from ..book import crosses
from ..wire import ZERO, Amount, exact, misuse, to_amount
from .market import Market
from .orders import Order
from .symbols import to_increment

_SIDES = (("BUY", -1), ("SELL", 1))
_LEVEL_NOTIONALS = 5000  # A level is worth about this many of the smallest orders.


class House:
    """Quotes ``levels`` prices a side, about a basis point apart, from the first look on."""

    def __init__(self, market: Market, seed: int, levels: int) -> None:
        self.market = market
        self.symbol = market.symbol
        self._random = Random(f"{seed}/{self.symbol.name}")
        self._levels = levels if self.symbol.status == "TRADING" else 0
        self._quotes: dict[str, list[Order]] = {"BUY": [], "SELL": []}  # Best first.
        self._opened = False

    def open(self) -> None:
        if not self._opened:
            self._opened = True
            self._quote()

    def settle(self) -> None:
        """Settle the market, and quote afresh once half of a side has been taken."""
        self.market.settle()
        if any(side and not side[len(side) // 2].remaining for side in self._quotes.values()):
            self._quote()
            self.market.settle()

    def trade(self, side: str, quantity: Amount) -> Decimal:
        """Send the market order that a test asked for, and return the quantity that traded."""
        if side not in ("BUY", "SELL"):
            misuse(f"side must be 'BUY' or 'SELL', not {side!r}")
        with exact():
            size = to_amount(quantity, "quantity")
            if not size or size % self.symbol.step:
                misuse(f"quantity must be a multiple of {self.symbol.step} above 0, not {size}")
            return self.take(side, size, ZERO)

    def set_tick(self, tick: Amount) -> None:
        with exact():
            self.symbol.tick = to_increment(tick, "tick")
            self._quote()
            self.settle()

    def take(self, side: str, quantity: Decimal, limit: Decimal) -> Decimal:
        taker = self._order(side, quantity, limit)
        self.market.match(taker)
        self.settle()
        return quantity - taker.remaining

    def move_to(self, price: Decimal) -> None:
        market, tape = self.market, self.market.tape
        self._withdraw()
        traded = len(tape.trades)
        # Halting at each order and stop lets a triggered order trade near its own price.
        while (halt := self._next_halt(price)) is not None:
            self._sweep(halt)
            if market.ready:
                self._quote()
                market.settle()
                self._withdraw()
        if tape.price != price or len(tape.trades) == traded:
            self._sweep(price)
        self._quote()
        self.settle()

    def step(self) -> None:
        self.open()
        if self.symbol.status != "TRADING":
            return
        random, tick = self._random, self.symbol.tick
        for _ in range(random.randint(1, 3)):
            self.take(random.choice(_SIDES)[0], self._size(random.uniform(0.002, 0.2)), ZERO)
        price = self.market.tape.price
        ticks = round(random.gauss(0, max(float(price / tick) * 0.0002, 0.7)))
        self.move_to(max(price // tick + ticks, Decimal(1)) * tick)

    def _next_halt(self, target: Decimal) -> Decimal | None:
        """Return the nearest price on the way to the target at which something happens."""
        tick = self.symbol.tick
        for side, direction in _SIDES:
            order, stop = self.market.book.first(side), self.market.stops.next_price(direction)
            prices = [order.price] if order else []
            if stop is not None:  # A trailing stop may lie between ticks.
                prices.append(stop // tick * tick + (tick if direction > 0 and stop % tick else 0))
            passed = [price for price in prices if (target - price) * direction >= 0]
            if passed:
                return min(passed) if direction > 0 else max(passed)
        return None

    def _sweep(self, price: Decimal) -> None:
        """Take every user's order that a price reaches, or else just print a trade at it."""
        market, traded = self.market, len(self.market.tape.trades)
        for side, _ in _SIDES:
            market.match(self._order(side, Decimal("Infinity"), price))
        if market.tape.price != price or len(market.tape.trades) == traded:
            market.print_trade(price, self._size(0.002), price < market.tape.price)
            market.tape.seal()

    def _withdraw(self) -> None:
        for quotes in self._quotes.values():
            for order in quotes:
                self.market.book.remove(order)
            quotes.clear()

    def _quote(self) -> None:
        self._withdraw()
        book, tick, last = self.market.book, self.symbol.tick, self.market.tape.price
        gap = max(int(last / tick) // (10_000 * max(self._levels // 500, 1)), 1) * tick
        for side, direction in _SIDES:
            rival = book.first("SELL" if side == "BUY" else "BUY")
            edge = rival.price if rival and crosses(side, last, rival.price) else last
            edge -= edge % tick  # The tick may have grown since that price was set.
            for level in range(self._levels):
                price = edge + direction * (tick + level * gap)
                if price <= 0:
                    break
                order = self._order(side, self._size(self._random.uniform(0.5, 1.5)), price)
                self._quotes[side].append(order)
                book.add(order)

    def _size(self, share: float) -> Decimal:
        symbol = self.symbol
        least = max(symbol.min_notional / self.market.tape.price, symbol.step)
        return max(int(float(least / symbol.step) * _LEVEL_NOTIONALS * share), 1) * symbol.step

    def _order(self, side: str, quantity: Decimal, price: Decimal) -> Order:
        return Order(self.symbol.name, side, "LIMIT", quantity, price, remaining=quantity)
