"""Follow the trend of a USD-M contract, with a stop on the exchange, and end flat.

It holds one lot on the side of the faster of two averages. If it hangs or is killed, the stop goes
on protecting the position, and the exchange cancels an entry that has not filled. The next run
takes over from there. It treats the symbol's whole position and all its orders as its own, so give
it a symbol that nothing else trades. It is no trading advice.
"""

import argparse
import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress
from decimal import Decimal

from _venue import make_bot_parser, run_bot

from binance_async import Client, NotFound, SymbolRules

FAST, SLOW = Decimal("0.5"), Decimal("0.1")
STOP_DISTANCE = Decimal("0.01")
DECIDE_SECONDS = 0.5


class Position:
    """Each step starts from what the exchange holds, so repeating one does no harm."""

    def __init__(self, client: Client, rules: SymbolRules) -> None:
        self.usdm, self.rules, self.symbol = client.usdm, rules, rules.symbol

    async def held(self) -> tuple[Decimal, Decimal]:
        """The amount, negative if short, and its entry price."""
        for position in await self.usdm.positions(symbol=self.symbol):
            return position.position_amt, position.entry_price
        return Decimal(0), Decimal(0)

    async def aim_for(self, target: Decimal, price: Decimal) -> None:
        await self.usdm.cancel_all_orders(symbol=self.symbol)
        missing = target - (await self.held())[0]
        if abs(missing) * price >= self.rules.min_notional:
            await self.usdm.place_order(
                symbol=self.symbol,
                side="BUY" if missing > 0 else "SELL",
                type="LIMIT",
                time_in_force="GTC",
                quantity=abs(missing),
                price=price,
            )

    async def protect(self) -> None:
        amount, entry = await self.held()
        side = "SELL" if amount > 0 else "BUY" if amount else None
        stops = await self.usdm.open_algo_orders(symbol=self.symbol)
        if side and not any(stop.side == side for stop in stops):
            away = -STOP_DISTANCE if amount > 0 else STOP_DISTANCE
            trigger = self.rules.round_price(entry * (1 + away))
            await self.usdm.place_algo_order(
                symbol=self.symbol,
                side=side,
                type="STOP_MARKET",
                trigger_price=trigger,
                close_position=True,
            )
            print(f"holding {amount:f} from {entry:f}, stop at {trigger:f}")
        for stop in stops:
            if stop.side != side:
                with suppress(NotFound):
                    await self.usdm.cancel_algo_order(algo_id=stop.algo_id)


async def turns(client: Client, symbol: str) -> AsyncIterator[tuple[int, Decimal]]:
    """Each change of the trend, as 1 or -1, with the last price."""
    fast = slow = direction = None
    async with client.usdm.streams.agg_trades(symbol) as trades:
        gaps = 0
        while True:
            with suppress(TimeoutError):  # Cancelling a read loses no trade.
                async with asyncio.timeout(DECIDE_SECONDS):
                    async for trade in trades:
                        if fast is None or slow is None or trades.gaps > gaps:
                            fast = slow = trade.price  # Averages across a gap mean nothing.
                            gaps = trades.gaps
                        fast += FAST * (trade.price - fast)
                        slow += SLOW * (trade.price - slow)
            if fast and slow and fast != slow:
                before, direction = direction, 1 if fast > slow else -1
                if direction != before:
                    yield direction, trade.price


async def bot(client: Client, args: argparse.Namespace) -> None:
    usdm = client.usdm
    rules = await usdm.rules(args.symbol)
    last = (await usdm.ticker_price(symbol=args.symbol)).price
    size = rules.round_quantity(args.size or max(3 * rules.min_notional / last, rules.min_quantity))
    position = Position(client, rules)
    if (await usdm.position_mode()).dual_side_position:
        raise SystemExit("this bot needs one-way mode")

    async def protect_each_fill() -> None:
        await position.protect()
        async for fill in account.fills():  # First those that the last run did not get to.
            if fill.symbol == args.symbol:
                print(f"filled {fill.side:4} {fill.quantity:f} @ {fill.price:f}")
                await position.protect()

    async with usdm.dead_man(args.symbol, seconds=10), client.halt_on_exit(flatten=True) as stop:
        for past in await client.recover():
            print(f"left by the last run: {past.operation} {past.client_order_id} {past.outcome}")
        async with usdm.live_account(resume=True) as account, asyncio.TaskGroup() as tasks:
            protecting = tasks.create_task(protect_each_fill())
            with suppress(TimeoutError):
                async with asyncio.timeout(args.seconds):
                    async for direction, price in turns(client, args.symbol):
                        await position.aim_for(direction * size, price)
            protecting.cancel()
    print(f"{stop.report}; position now {(await position.held())[0]:f}")


if __name__ == "__main__":
    run_bot(bot, make_bot_parser(__doc__).parse_args())
