"""Quote both sides of a spot book, lean against the inventory, and withdraw when in doubt.

However it is stopped, it cancels its own orders and no others. After a kill, the next run cancels
them, and hears of the fills that it missed. Every fill on its symbol counts as inventory, which it
keeps when it ends. It is no trading advice.
"""

import argparse
import asyncio
from collections.abc import Callable
from contextlib import suppress
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from math import inf

from binance_async import (
    ApiError,
    Client,
    NotFound,
    OrderNotPlaced,
    OutcomeUnknown,
    OutOfSync,
    SymbolRules,
    Unavailable,
)
from binance_async.spot import Order

MOST_LOTS = 3
REQUOTE_SECONDS = 0.5
#: A quote that has not left by then is dropped: its price is no longer the market's.
STALE_SECONDS = 1


class Quotes:
    """At most one resting order on each side."""

    def __init__(self, client: Client, rules: SymbolRules, size: Decimal, edge: Decimal) -> None:
        self.client, self.rules, self.size, self.edge = client, rules, size, edge
        # recv_window has the exchange refuse a quote that is held up on its way.
        self.hurried = client.with_options(max_order_wait=0.2, recv_window=STALE_SECONDS * 1000)
        self.resting: dict[str, Order] = {}
        self.inventory = Decimal(0)
        self.placed = 0

    def price(self, side: str, bid: Decimal, ask: Decimal) -> Decimal | None:
        """Each lot held lowers both quotes by half the edge. Neither crosses the book."""
        lots = self.inventory / self.size
        fair = (bid + ask) / 2 * (1 - lots * self.edge / 2)
        if side == "BUY":
            price = self.rules.round_price(fair * (1 - self.edge), rounding=ROUND_DOWN)
            return min(price, bid) if lots < MOST_LOTS else None
        price = self.rules.round_price(fair * (1 + self.edge), rounding=ROUND_UP)
        return max(price, ask) if lots > -MOST_LOTS else None

    async def place(self, side: str, price: Decimal) -> None:
        async with asyncio.timeout(STALE_SECONDS):
            self.resting[side] = await self.hurried.spot.place_order(
                symbol=self.rules.symbol,
                side=side,
                type="LIMIT_MAKER",
                quantity=self.size,
                price=price,
                new_order_resp_type="RESULT",
            )
        self.placed += 1

    async def cancel(self, side: str) -> None:
        if order := self.resting.get(side):
            with suppress(NotFound):  # It has filled.
                await self.client.spot.cancel_order(symbol=order.symbol, order_id=order.order_id)
            del self.resting[side]

    async def requote(self, side: str, wanted: Callable[[str], Decimal | None]) -> None:
        try:
            if side not in self.resting or self.resting[side].price != wanted(side):
                await self.cancel(side)
                if price := wanted(side):  # Asked again, since the cancel took time.
                    await self.place(side, price)
        except (ApiError, OrderNotPlaced, Unavailable) as error:  # Next round, afresh.
            print(f"no new {side} quote: {error}")
        except (OutcomeUnknown, TimeoutError):
            await self.withdraw()

    async def withdraw(self) -> None:
        """Also cancels a quote whose reply never came, and those of an earlier run."""
        while not (await self.client.halt()).is_clean:
            await asyncio.sleep(5)
        self.resting.clear()
        self.client.resume()


async def bot(
    client: Client,
    symbol: str = "BTCUSDT",
    *,
    size: str | None = None,
    edge: float = 1,
    seconds: float = inf,
    resume: bool = False,
) -> None:
    """``edge`` is in basis points off the mid. ``resume`` needs a client with a journal."""
    async with (
        client.halt_on_exit(),
        client.spot.order_book(symbol, depth=100) as book,
        client.spot.live_account(resume=resume) as account,
    ):
        for past in await client.recover():
            print(f"left by the last run: {past.operation} {past.client_order_id} {past.outcome}")
        rules = await client.spot.rules(symbol)
        last = (await client.spot.ticker_price(symbol=symbol)).price
        small = max(10 * rules.min_notional / last, rules.min_quantity)
        quotes = Quotes(client, rules, rules.round_quantity(size or small), Decimal(edge) / 10_000)
        rules.check(quantity=quotes.size)
        await quotes.withdraw()
        loop, fill_count = asyncio.get_running_loop(), 0

        def wanted(side: str) -> Decimal | None:
            with suppress(OutOfSync):
                if account.in_sync and (bid := book.best_bid) and (ask := book.best_ask):
                    return quotes.price(side, bid[0], ask[0])
            return None

        async def collect_fills() -> None:
            nonlocal fill_count
            with suppress(TimeoutError):  # Cancelling a read loses no fill.
                async with asyncio.timeout(REQUOTE_SECONDS):
                    async for fill in account.fills():
                        if fill.symbol == symbol:
                            quotes.inventory += fill.quantity * (1 if fill.side == "BUY" else -1)
                            fill_count += 1
                            print(f"filled {fill.side:4} {fill.quantity:f} @ {fill.price:f}")

        deadline = loop.time() + seconds
        while loop.time() < deadline:
            for side in ("BUY", "SELL"):
                await quotes.requote(side, wanted)
            await collect_fills()
        await quotes.withdraw()
        await collect_fills()
    print(f"{quotes.placed} quotes, {fill_count} fills, inventory {quotes.inventory:f}")


async def main(client: Client, args: argparse.Namespace) -> None:
    await bot(
        client, args.symbol, size=args.size, edge=args.edge, seconds=args.seconds, resume=True
    )


if __name__ == "__main__":
    from _venue import make_bot_parser, run_bot

    parser = make_bot_parser(__doc__)
    parser.add_argument("--edge", type=float, default=1, help="basis points off the mid")
    run_bot(main, parser.parse_args())
