"""Client CPU per trade, read to a ``Decimal`` price: ``python benchmarks/streams.py``.

Every contender runs in its own process against one trivial TLS server, and its median turn counts.
"""

import json

import harness
import stream_clients as clients
from harness import FAST, FLOOR, NEXUS, PLAIN

PEERS = {
    "python-binance": clients.python_binance_trades,
    "ccxt": clients.ccxt_trades,
    "binance-sdk-spot": clients.official_sdk_trades,
}
CALLBACK = f"{FAST}, on_event"
OURS = {FAST: clients.our_trades, CALLBACK: clients.our_trade_callback, PLAIN: clients.our_trades}
CONTENDERS = {**OURS, **PEERS, NEXUS: clients.nexus_trades, FLOOR: clients.floor_trades}
BURSTS = {"count": 5000, "burst": 50, "pause": "0.002"}
CASES = {
    "Trades, 50 in one write": BURSTS | {"as_one": "yes"},
    "Trades, 50 writes in a row": BURSTS,
    "Trades, one at a time": {"count": 1500, "burst": 1, "pause": "0.0001"},
}
# In the other cases most of the cost is waking up, which a quicker client does more often.
TARGETS = {"Trades, 50 in one write": 2.0}


async def contend(name: str, case: str, rest: str, sockets: str) -> None:
    tally, order = clients.Tally(), CASES[case]

    def check(truth: dict) -> None:
        if tally.count != truth["sent"] or float(tally.value) != float(truth["price"]):
            raise RuntimeError(f"read {tally.count} trades, the last at {tally.value}, of {truth}")

    reader = CONTENDERS[name](rest, sockets, tally)
    await clients.measure(reader, tally, rest, check, kind="trade", **order)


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
    costs = results["Trades, 50 writes in a row"]
    best_peer, ours = min(costs[name] for name in PEERS), costs[CALLBACK]
    missed |= not harness.lead("By callback, over the best peer", ours, best_peer, 3.0)
    missed |= not harness.lead(f"By callback, over {NEXUS}", ours, costs.get(NEXUS), 1.0)
    harness.conclude(results, arguments.json, missed)


if __name__ == "__main__":
    main()
