"""Everyone else in a market: where its outside orders, and so its prices, come from."""

from decimal import Decimal
from random import Random

from ..arguments import misuse
from ..wire import ZERO
from .book import crosses
from .market import Market
from .orders import Order

_SIDES = (("BUY", -1), ("SELL", 1))
_LEVEL_NOTIONALS = 5000  # A level is worth about this many of the smallest orders.


class Liquidity:
    """The source of one market's outside orders. This one has none until ``take`` is called.

    An outside order belongs to no trader, and queues on the book like any other.
    """

    def __init__(self, market: Market) -> None:
        self.market = market
        self.symbol = market.symbol

    def quote(self) -> None:
        """Put orders on the book: when the market is first used, and when its tick changes."""

    def settle(self) -> None:
        """Settle the market after anything has changed it."""
        self.market.settle()

    def step(self) -> None:
        """Make one move, if the market moves on demand."""

    def move_to(self, price: Decimal) -> None:
        misuse(f"the price of {self.symbol.name} is not the sandbox's to set")

    def order(self, side: str, quantity: Decimal, price: Decimal) -> Order:
        return Order(self.symbol.name, side, "LIMIT", quantity, price, remaining=quantity)

    def take(self, side: str, quantity: Decimal, limit: Decimal) -> Decimal:
        """Trade against the book up to a price, or any if 0. Return the quantity that traded."""
        taker = self.order(side, quantity, limit)
        self.market.match(taker)
        self.settle()
        return quantity - taker.remaining


class House(Liquidity):
    """Quotes ``levels`` prices a side, about a basis point apart, with seeded sizes and moves."""

    def __init__(self, market: Market, seed: int, levels: int) -> None:
        super().__init__(market)
        self._random = Random(f"{seed}/{self.symbol.name}")
        self._levels = levels if self.symbol.status == "TRADING" else 0
        self._quotes: dict[str, list[Order]] = {"BUY": [], "SELL": []}  # Best first.

    def settle(self) -> None:
        """Settle the market, and quote afresh once half of a side has been taken."""
        self.market.settle()
        if any(side and not side[len(side) // 2].remaining for side in self._quotes.values()):
            self.quote()
            self.market.settle()

    def move_to(self, price: Decimal) -> None:
        market, tape = self.market, self.market.tape
        self._withdraw()
        traded = tape.count
        # Pausing at each order and stop lets a triggered order trade near its own price.
        while (level := self._next_price(price)) is not None:
            self._sweep(level)
            if market.ready:
                self.quote()
                market.settle()
                self._withdraw()
        if tape.price != price or tape.count == traded:
            self._sweep(price)
        self.quote()
        self.settle()

    def step(self) -> None:
        if self.symbol.status != "TRADING":
            return
        random, tick = self._random, self.symbol.tick
        for _ in range(random.randint(1, 3)):
            self.take(random.choice(_SIDES)[0], self._size(random.uniform(0.002, 0.2)), ZERO)
        price = self.market.tape.price
        ticks = round(random.gauss(0, max(float(price / tick) * 0.0002, 0.7)))
        self.move_to(max(price // tick + ticks, Decimal(1)) * tick)

    def _next_price(self, target: Decimal) -> Decimal | None:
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
        market, traded = self.market, self.market.tape.count
        for side, _ in _SIDES:
            market.match(self.order(side, Decimal("Infinity"), price))
        if market.tape.price != price or market.tape.count == traded:
            market.print_trade(price, self._size(0.002), price < market.tape.price)
            market.tape.seal()

    def _withdraw(self) -> None:
        for quotes in self._quotes.values():
            for order in quotes:
                self.market.book.remove(order)
            quotes.clear()

    def quote(self) -> None:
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
                order = self.order(side, self._size(self._random.uniform(0.5, 1.5)), price)
                self._quotes[side].append(order)
                book.add(order)

    def _size(self, share: float) -> Decimal:
        symbol = self.symbol
        least = max(symbol.min_notional / self.market.tape.price, symbol.step)
        return max(int(float(least / symbol.step) * _LEVEL_NOTIONALS * share), 1) * symbol.step
