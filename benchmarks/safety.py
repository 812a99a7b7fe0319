"""What a journal and guards add to an order's CPU: ``python benchmarks/safety.py``.

A plain client, one with a journal and one with every guard take turns against the server of
``orders.py``. Then one with a journal places ``--orders`` orders, to show that the cost and the
size of the files stay level.
"""

import asyncio
import json
import tempfile
import time
from pathlib import Path

import harness
import order_clients
from order_clients import Setup
from orders import measure

from binance_async import Guards

PLAIN, JOURNAL, GUARDED = "plain", "journal", "guards"
#: In percent.
MOST_ADDED = {JOURNAL: 35, GUARDED: 10}
GUARDS = Guards(
    max_order_value={"USDT": 500},
    max_open_orders=10**9,
    max_position={"BTCUSDT": 10**9},
    max_price_deviation=0.05,
    symbols=["BTCUSDT"],
    withdrawals=False,
)
#: Orders in flight, and whether they are so far apart that each outcome takes its own commit.
CASES = {"one after another": (1, False), "50 in flight": (50, False), "12 ms apart": (1, True)}
STRETCHES = 10


async def contend(name: str, title: str, urls: list[str], seconds: float) -> None:
    in_flight, apart = CASES[title]
    with tempfile.TemporaryDirectory() as folder:
        options = {JOURNAL: {"journal": Path(folder, "bot.db")}, GUARDED: {"guards": GUARDS}}
        async with order_clients.ours(Setup(*urls, False, None), **options.get(name, {})) as place:

            async def place_apart():
                await asyncio.sleep(0.012)
                return await place()

            each = place_apart if apart else place
            await measure(each, in_flight, 0.5)  # A warm-up.
            await harness.serve_turns(lambda: measure(each, in_flight, seconds))


async def long_run(urls: list[str], orders: int) -> list[list[float]]:
    """For each tenth of the run: orders so far, CPU per order, and the files' largest size."""
    rows, stretch = [], orders // STRETCHES
    with tempfile.TemporaryDirectory() as folder:
        setup = Setup(*urls, False, None)
        async with order_clients.ours(setup, journal=Path(folder, "bot.db")) as place:
            for done in range(stretch, orders + 1, stretch):
                cpu, size = time.process_time(), 0
                for at in range(stretch):
                    await place()
                    if at % 500 == 0:
                        size = max(size, sum(f.stat().st_size for f in Path(folder).iterdir()))
                rows.append([done, (time.process_time() - cpu) / stretch * 1e6, size / 1e6])
    return rows


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--seconds", type=float, default=0.15, help="the length of one turn")
    parser.add_argument("--orders", type=int, default=1_000_000, help="the length of the long run")
    arguments = parser.parse_args()
    if arguments.child:
        return harness.run(contend(*json.loads(arguments.child)))

    harness.print_machine("picows")
    server, rows = Path(__file__).with_name("order_server.py"), []
    with harness.certificate(), harness.serving(server) as urls:
        for title in CASES:
            job = title, urls, arguments.seconds
            turns = harness.take_turns(__file__, [PLAIN, *MOST_ADDED], arguments.rounds, *job)
            cpu = {name: harness.median_turn(each)["cpu"] for name, each in turns.items()}
            for name in MOST_ADDED:
                rows.append(
                    [title, name, cpu[PLAIN], cpu[name], (cpu[name] / cpu[PLAIN] - 1) * 100]
                )
        harness.print_table(["Orders", "With", "Plain, CPU µs", "CPU µs", "% more"], rows)
        stretches = harness.run(long_run(urls, arguments.orders))
    harness.print_table(["Orders so far", "CPU µs", "MB on disk"], stretches)
    too_costly = any(row[4] > MOST_ADDED[row[1]] for row in rows)
    grew = stretches[-1][2] > 1.5 * stretches[1][2]
    harness.conclude({"cases": rows, "long run": stretches}, arguments.json, too_costly or grew)


if __name__ == "__main__":
    main()
