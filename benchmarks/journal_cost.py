"""What a journal adds to an order's CPU: ``python benchmarks/journal_cost.py``.

Clients with and without one take turns against the server of ``orders.py``. Then one client places
``--orders`` orders, to show that the cost and the size of the files stay level.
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

WITHOUT, WITH = "no journal", "journal"
MOST_ADDED = 0.35
#: Orders in flight, and whether they are so far apart that each outcome takes its own commit.
CASES = {"one after another": (1, False), "50 in flight": (50, False), "12 ms apart": (1, True)}
STRETCHES = 10


async def contend(name: str, title: str, urls: list[str], seconds: float) -> None:
    in_flight, apart = CASES[title]
    with tempfile.TemporaryDirectory() as folder:
        journal = Path(folder, "bot.db") if name == WITH else None
        async with order_clients.ours(Setup(*urls, False, None), journal=journal) as place:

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
            turns = harness.take_turns(__file__, [WITHOUT, WITH], arguments.rounds, *job)
            without, with_one = (harness.median_turn(turns[n])["cpu"] for n in (WITHOUT, WITH))
            rows.append([title, without, with_one, (with_one / without - 1) * 100])
        harness.print_table(["Orders", "CPU µs", "with a journal", "% more"], rows)
        stretches = harness.run(long_run(urls, arguments.orders))
    harness.print_table(["Orders so far", "CPU µs", "MB on disk"], stretches)
    too_costly = any(row[3] > MOST_ADDED * 100 for row in rows)
    grew = stretches[-1][2] > 1.5 * stretches[1][2]
    harness.conclude({"cases": rows, "long run": stretches}, arguments.json, too_costly or grew)


if __name__ == "__main__":
    main()
