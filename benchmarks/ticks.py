"""From a tick to its order, beside the peers: ``python benchmarks/ticks.py``.

The server times from its write of a ``bookTicker`` to its read of the order, over TLS. Contenders
take short turns, and the percentiles are over all of a contender's ticks.
"""

import argparse
import asyncio
import json
import os
from pathlib import Path

import aiohttp
import harness
import tick_clients as clients
from harness import FAST, FLOOR, NEXUS
from order_clients import Setup

PEERS = {
    "python-binance": clients.python_binance,
    "ccxt": clients.ccxt,
    "binance-sdk-spot": clients.official_sdk,
}
SIGNING_FLOOR = "floor, with an HMAC signature"
CONTENDERS = {
    FAST: clients.ours,
    f"{FAST}, Ed25519": clients.ours_ed25519,
    f"{FAST}, async for and place_order": clients.ours_plain,
    **PEERS,
    NEXUS: clients.nexus,
    SIGNING_FLOOR: clients.signing_floor,
    FLOOR: clients.floor,
}
TICKS_A_TURN = 50


async def contend(name: str, rest: str, sockets: str) -> None:
    bot = asyncio.create_task(CONTENDERS[name](Setup(rest, sockets, False, None)))
    await asyncio.sleep(0.1)  # The bot's imports.
    await asyncio.sleep(2.5)  # Not every peer says when it has subscribed.

    async def turn() -> list[float]:
        if bot.done():
            bot.result()
        query = {"client": os.getpid(), "count": TICKS_A_TURN}
        async with http.get(f"{rest}/go", params=query, raise_for_status=True) as reply:
            return await reply.json()

    async with aiohttp.ClientSession() as http:
        for _ in range(6):  # A warm-up.
            await turn()
        await harness.serve_turns(turn)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=100)
    parser.add_argument("--only", default="", help="run the contenders whose name holds this text")
    parser.add_argument("--child", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        return harness.run(contend(*json.loads(arguments.child)))

    harness.print_machine(*PEERS, "picows")
    names = [name for name in CONTENDERS if arguments.only in name]
    with harness.certificate(), harness.serving(Path(__file__).with_name("tick_server.py")) as urls:
        turns = harness.take_turns(__file__, names, arguments.rounds, *urls)
    results = {
        name: harness.percentiles([seconds for turn in each for seconds in turn])
        for name, each in turns.items()
    }
    rows = [[name, *figures.values()] for name, figures in results.items()]
    harness.print_table(["Tick to trade", "p50 µs", "p99 µs"], rows)
    if arguments.only:
        return
    p50 = {name: figures["p50"] for name, figures in results.items()}
    held = harness.lead("Over the best peer", p50[FAST], min(p50[name] for name in PEERS), 2.0)
    held &= harness.lead(f"Over {NEXUS}", p50[FAST], p50.get(NEXUS), 1.6)
    held &= harness.lead("Over the floor", p50[FAST], p50[FLOOR], 1 / 1.1)
    held &= harness.lead("Over the floor that signs", p50[FAST], p50[SIGNING_FLOOR], 1 / 1.1)
    if not held:
        raise SystemExit("a target was missed")


if __name__ == "__main__":
    main()
