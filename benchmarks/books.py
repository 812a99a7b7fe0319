"""Client CPU per order book update of 20 levels: ``python benchmarks/books.py``.

An update is counted from the socket to the reader's loop, on a book of 1,000 levels a side. The
last table times the data structure alone, as the book grows.
"""

import json
import time
from statistics import median

import harness
import orjson
import stream_clients as clients
from harness import FAST, PLAIN
from stream_server import Market

PEERS = {"python-binance": clients.python_binance_book, "ccxt": clients.ccxt_book}
CONTENDERS = {FAST: clients.our_book, PLAIN: clients.our_book, **PEERS}
SINGLY = {"count": 500, "burst": 1, "pause": "0.0002"}
# name: whether the reader takes the best bid and ask each time it wakes, and what is sent
CASES = {
    "One at a time, reading the top": (True, SINGLY),
    "One at a time, unread": (False, SINGLY),
    "50 writes in a row, unread": (False, {"count": 1500, "burst": 50, "pause": "0.004"}),
}
LEVELS = 1000
# One at a time, about half of the cost is the process waking up, which every client pays.
TARGETS = {"50 writes in a row, unread": 2.0}
MOST_GROWTH = 1.5


async def contend(name: str, case: str, rest: str, sockets: str) -> None:
    tally, (read, order) = clients.Tally(), CASES[case]

    def check(truth: dict) -> None:
        if read and float(tally.value[0][0]) != float(truth["price"]):
            raise RuntimeError(f"the best bid is {truth['price']}, not {tally.value[0]}")

    reader = CONTENDERS[name](rest, sockets, tally, LEVELS, read)
    await clients.measure(reader, tally, rest, check, kind="depth", **order)


def structure_cost(levels: int) -> float:
    from binance_async.live.books.state import BookState
    from binance_async.spot.streams import DIFFS
    from binance_async.transport.events import read_snapshot

    market = Market(levels)
    frames = [orjson.dumps(market.diff(number)) for number in range(1, 5001)]
    state, spent = BookState(*read_snapshot(market.snapshot), levels, chained=False), 0.0
    decode = DIFFS.shape.decoder("btcusdt@depth")
    for start in range(0, len(frames), 100):
        diffs = [decode(orjson.loads(frame)) for frame in frames[start : start + 100]]
        cpu = time.process_time()
        for diff in diffs:
            state.apply(diff)
            state.check()
        spent += time.process_time() - cpu
    return spent / len(frames) * 1e6


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    if arguments.child:
        return harness.run(contend(*json.loads(arguments.child)))

    harness.print_machine(*PEERS, "picows", "websockets")
    results, missed = {}, False
    with harness.certificate(), harness.serving(clients.SERVER) as urls:
        for case in CASES:
            results[case] = clients.medians(__file__, CONTENDERS, arguments.rounds, case, *urls)
            missed |= not clients.compare(case, results[case], PEERS, TARGETS.get(case))

    turns = [{n: structure_cost(n) for n in (500, 5000)} for _ in range(arguments.rounds)]
    costs = {n: median(turn[n] for turn in turns) for n in turns[0]}
    results["Levels a side"] = costs
    missed |= costs[5000] / costs[500] > MOST_GROWTH
    rows = [[levels, cpu, f"{cpu / costs[500]:.2f}x"] for levels, cpu in costs.items()]
    harness.print_table(["Levels a side", "CPU µs", "Growth"], rows)
    harness.conclude(results, arguments.json, missed)


if __name__ == "__main__":
    main()
