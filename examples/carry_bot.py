"""Buy spot at the bid, and short each fill on USD-M exactly once, even across kills.

A long and a short of one size cancel out, and the short earns the funding while that is positive.
A stop cancels the bid and keeps both legs. Whatever fills while the bot is down, or is stopping,
is hedged when it next starts. It takes every spot purchase of its symbol for its own, and reports
what is too small for a futures order, which stays unhedged. It is no trading advice.
"""

import argparse
import asyncio
from contextlib import suppress
from decimal import Decimal

from _venue import make_bot_parser, run_bot

from binance_async import Client, NotFound, OrderNotPlaced, OutcomeUnknown, RateLimited, Unavailable
from binance_async.spot import AccountFill

BID_SECONDS = 1


async def hedge(client: Client, fill: AccountFill) -> None:
    """Safe to call again: the fill that was being handled at a kill comes a second time."""
    rules = await client.usdm.rules(fill.symbol)
    quantity = rules.round_quantity(fill.quantity, market=True)
    if quantity < rules.min_quantity or quantity * fill.price < rules.min_notional:
        quantity = Decimal(0)
    # The id is made from the fill, so any run can ask for it. Asking is needed, since the
    # exchange refuses a repeated id only while its order is open, and a hedge fills at once.
    name = f"hedge-{fill.trade_id}"
    while quantity:
        try:
            with suppress(NotFound):
                await client.usdm.get_order(symbol=fill.symbol, client_order_id=name)
                break
            # If an order with this id is still in doubt, the client settles that one first.
            await client.usdm.place_order(
                symbol=fill.symbol,
                side="SELL",
                type="MARKET",
                quantity=quantity,
                client_order_id=name,
            )
            break
        except (OrderNotPlaced, OutcomeUnknown, RateLimited, Unavailable):
            await asyncio.sleep(1)
    print(f"bought {fill.quantity:f} @ {fill.price:f}, hedged {quantity:f}")


async def bot(client: Client, args: argparse.Namespace) -> None:
    spot, symbol, loop = client.spot, args.symbol, asyncio.get_running_loop()
    rules = await client.usdm.rules(symbol)  # The coarser of the two.
    last = (await spot.ticker_price(symbol=symbol)).price
    size = rules.round_quantity(args.size or max(3 * rules.min_notional / last, rules.min_quantity))

    async def hedge_each_fill() -> None:
        async for fill in account.fills():  # First those that the last run did not get to.
            if (fill.symbol, fill.side) == (symbol, "BUY"):
                await hedge(client, fill)

    async def bid() -> None:
        order = await spot.place_order(
            symbol=symbol,
            side="BUY",
            type="LIMIT",
            time_in_force="GTC",
            quantity=size,
            price=(await spot.book_ticker(symbol=symbol)).bid_price,
        )
        await asyncio.sleep(BID_SECONDS)
        with suppress(NotFound):  # It has filled.
            await spot.cancel_order(symbol=symbol, order_id=order.order_id)

    async with client.halt_on_exit():
        for past in await client.recover():
            print(f"left by the last run: {past.operation} {past.client_order_id} {past.outcome}")
        await client.halt()  # Cancels a bid that a killed run left.
        client.resume()
        async with spot.live_account(resume=True) as account, asyncio.TaskGroup() as tasks:
            hedging = tasks.create_task(hedge_each_fill())
            deadline = loop.time() + args.seconds
            while loop.time() < deadline:
                with suppress(OrderNotPlaced):
                    await bid()
            await asyncio.sleep(BID_SECONDS)  # For the last hedge.
            hedging.cancel()


if __name__ == "__main__":
    run_bot(bot, make_bot_parser(__doc__).parse_args())
