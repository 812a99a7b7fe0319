"""CPU for a diff of 20 levels, in JSON and in SBE: ``python benchmarks/sbe.py``.

Each is timed from the frame's bytes on, without a socket: SBE's frames are half as long, so one
would only favour it. The same seeded diffs go to both, in alternating turns.
"""

import time
from statistics import median

import harness
import orjson
from stream_server import Market

from binance_async.core.observer import Stats
from binance_async.live.books.packed_side import PackedSide
from binance_async.live.books.side import BookSide
from binance_async.live.books.state import BookState
from binance_async.sandbox.server.sbe import encode
from binance_async.spot.streams import DIFFS
from binance_async.transport.events import read_snapshot
from binance_async.transport.sbe import SbeConnection
from binance_async.transport.stream import BadFrames, StreamConnection

NAME, LEVELS, COUNT = "btcusdt@depth", 1000, 2000
CASES = ("Decoded", "Every level read", "Applied to a book")


class Receiver:
    def __init__(self, case: str, book: BookState) -> None:
        self.decode = DIFFS.shape.decoder(NAME)
        self.deliver = dict(zip(CASES, (self._note, self._read, self._apply), strict=True))[case]
        self.book, self.last_id = book, 0

    def _note(self, event) -> None:
        self.last_id = event[0]

    def _read(self, event) -> None:
        self.last_id, self.levels = event[0], (event[2].bids, event[2].asks)

    def _apply(self, event) -> None:
        self.book.apply(event)
        self.book.check()
        self.last_id = self.book.update_id


def cost(case: str, snapshot: dict, frames: list[bytes], sbe: bool) -> float:
    kind, side = (SbeConnection, PackedSide) if sbe else (StreamConnection, BookSide)
    book = BookState(*read_snapshot(snapshot), LEVELS, False, side)
    receiver = Receiver(case, book)
    connection = kind(BadFrames(Stats()), {NAME: receiver}, print)
    connection.names.add(NAME)
    cpu = time.process_time()
    for frame in frames:
        connection.on_message(frame)
    cpu = time.process_time() - cpu
    if receiver.last_id != snapshot["lastUpdateId"] + len(frames):
        raise RuntimeError("not every diff was delivered")
    return cpu / len(frames) * 1e6


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    harness.print_machine("orjson")
    market = Market(LEVELS)
    diffs = [market.diff(number) for number in range(1, COUNT + 1)]
    feeds = {
        "JSON": [orjson.dumps({"stream": NAME, "data": diff}) for diff in diffs],
        "SBE": [encode(NAME, diff, 0) for diff in diffs],
    }
    results = {}
    for case in CASES:
        turns = [
            {name: cost(case, market.snapshot, feeds[name], name == "SBE") for name in feeds}
            for _ in range(arguments.rounds)
        ]
        results[case] = {name: median(turn[name] for turn in turns) for name in feeds}
    rows = [[case, costs["JSON"], costs["SBE"]] for case, costs in results.items()]
    harness.print_table(["A diff of 20 levels", "JSON µs", "SBE µs"], rows)
    held = [harness.lead(case, each["SBE"], each["JSON"], 1.0) for case, each in results.items()]
    harness.conclude(results, arguments.json, not all(held))


if __name__ == "__main__":
    main()
