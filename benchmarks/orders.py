"""Client CPU and latency per order, beside the peers: ``python benchmarks/orders.py``.

Every contender runs in its own process against one trivial TLS server in another.
They take short turns, and each figure is the median over its turns.
"""

import asyncio
import json
import os
import time
from dataclasses import dataclass
from pathlib import Path

import harness
import order_clients
from harness import FAST, FLOOR, NEXUS, PLAIN
from order_clients import Setup
from order_server import ORDER

PEERS = {"python-binance": "python_binance", "ccxt": "ccxt", "binance-sdk-spot": "official_sdk"}
PREPARED = f"{FAST}, prepared"
CONTENDERS = {
    FAST: "ours",
    PREPARED: "ours_prepared",
    PLAIN: "ours",
    **PEERS,
    NEXUS: "nexus",
    FLOOR: "floor",
}


@dataclass
class Case:
    #: For each of our contenders, the lead that it aims at over the peers and over NexusTrader.
    targets: dict[str, tuple[float | None, float | None]]
    on_rest: bool = False
    ed25519: bool = False
    in_flight: int = 1

    @property
    def contenders(self) -> list[str]:
        if self.on_rest:
            return [*self.targets, *PEERS]
        # NexusTrader's order socket signs with HMAC only.
        return [*self.targets, *PEERS, *([] if self.ed25519 else [NEXUS]), FLOOR]


CASES = {
    "order.place, HMAC": Case({FAST: (2.5, 1.3), PREPARED: (2.7, 1.5), PLAIN: (1.5, None)}),
    "order.place, Ed25519": Case(
        {FAST: (2.5, None), PREPARED: (None, None), PLAIN: (1.5, None)}, ed25519=True
    ),
    "order.place, 50 in flight": Case(
        {FAST: (6, 2.5), PREPARED: (None, None), PLAIN: (1.5, None)}, in_flight=50
    ),
    "REST order": Case({FAST: (1.3, None)}, on_rest=True),
}


async def measure(place, in_flight: int, seconds: float) -> dict[str, float]:
    """Place orders for that long. Times are in microseconds."""
    latencies: list[float] = []

    async def keep_placing(until: float) -> None:
        while (start := time.perf_counter()) < until:
            if await place() != ORDER["orderId"]:
                raise RuntimeError("the reply was misread")
            latencies.append(time.perf_counter() - start)

    cpu, until = time.process_time(), time.perf_counter() + seconds
    await asyncio.gather(*(keep_placing(until) for _ in range(in_flight)))
    cpu = time.process_time() - cpu
    return {"cpu": cpu / len(latencies) * 1e6, **harness.percentiles(latencies)}


async def contend(name: str, title: str, urls: list[str], seconds: float) -> None:
    case = CASES[title]
    setup = Setup(*urls, case.on_rest, Setup.ed25519_pem() if case.ed25519 else None)
    async with getattr(order_clients, CONTENDERS[name])(setup) as place:
        await place()
        await measure(place, case.in_flight, 0.5)  # A warm-up.
        await harness.serve_turns(lambda: measure(place, case.in_flight, seconds))


def compare(title: str, results: dict[str, dict[str, float]]) -> bool:
    """Print one case, and return whether its targets hold."""
    case, cpu = CASES[title], {name: figures["cpu"] for name, figures in results.items()}
    rows = [[name, *figures.values()] for name, figures in results.items()]
    harness.print_table([title, "CPU µs", "p50 µs", "p99 µs"], rows)
    held, best_peer = True, min(cpu[name] for name in PEERS)
    for name, (over_peers, over_nexus) in case.targets.items():
        held &= harness.lead(f"{name} over the best peer", cpu[name], best_peer, over_peers)
        if NEXUS in case.contenders:
            held &= harness.lead(f"{name} over {NEXUS}", cpu[name], cpu.get(NEXUS), over_nexus)
    print()
    return held


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--seconds", type=float, default=0.15, help="the length of one turn")
    parser.add_argument("--only", default="", help="run the cases whose title holds this text")
    parser.add_argument(
        "--sleeping-server",
        action="store_true",
        help="let the server sleep between orders, so that each client also pays to wake it",
    )
    arguments = parser.parse_args()
    if arguments.child:
        return harness.run(contend(*json.loads(arguments.child)))

    harness.print_machine(*PEERS, "picows", "websockets", "aiohttp")
    server = Path(__file__).with_name("order_server.py")
    # Staying awake takes a core of its own.
    flags = ["--awake"] if len(harness.cores()) > 1 and not arguments.sleeping_server else []
    print(f"The server {'stays awake' if flags else 'sleeps between orders'}.\n")
    results, missed = {}, False
    with harness.certificate(), harness.serving(server, *flags) as urls:
        os.environ["REQUESTS_CA_BUNDLE"] = harness.ca_file()
        for title, case in CASES.items():
            if arguments.only in title:
                job = title, urls, arguments.seconds
                turns = harness.take_turns(__file__, case.contenders, arguments.rounds, *job)
                results[title] = {name: harness.median_turn(each) for name, each in turns.items()}
                missed |= not compare(title, results[title])
    harness.conclude(results, arguments.json, missed)


if __name__ == "__main__":
    main()
