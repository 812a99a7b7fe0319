"""Draws how-to/backtest.png and prints its report: a simple quoter on the sandbox's own market."""

import asyncio
import tempfile
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from binance_async import NotFound, OrderRejected
from binance_async.sandbox import Sandbox, backtest
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop

SYMBOL, SIZE, EDGE = "BTCUSDT", Decimal("0.01"), Decimal("0.0012")


async def record(path):
    async with Sandbox(moving=True) as sandbox, sandbox.client() as client:
        async with client.usdm.record(path, SYMBOL):
            await asyncio.sleep(900)


async def bot(client):
    """Quote both sides, and lean against the position."""
    usdm, rules = client.usdm, await client.usdm.rules(SYMBOL)
    order = {"symbol": SYMBOL, "type": "LIMIT", "time_in_force": "GTX", "quantity": SIZE}
    async with usdm.order_book(SYMBOL) as book:
        while True:
            lots = sum(row.position_amt for row in await usdm.positions(symbol=SYMBOL)) / SIZE
            fair = book.best_bid[0] * (1 - lots * EDGE / 3)
            for side, price in (("BUY", fair * (1 - EDGE)), ("SELL", fair * (1 + EDGE))):
                with suppress(OrderRejected):
                    await usdm.place_order(side=side, price=rules.round_price(price), **order)
            await asyncio.sleep(10)
            with suppress(NotFound):
                await usdm.cancel_all_orders(symbol=SYMBOL)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        recording = Path(folder, "market.jsonl.gz")
        with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
            runner.run(record(recording))
        report = backtest(bot, recording)
    print(report)
    report.plot(Path(__file__).parent / "how-to" / "backtest.png")
