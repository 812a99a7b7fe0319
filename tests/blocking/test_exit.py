"""What a blocking client can still do once the main thread has ended."""

import asyncio
import subprocess
import sys

from binance_async.sandbox import Sandbox
from tests.support.recordings import read

# A host name, since only that needs a thread to be looked up.
HEAD = """
import sys, threading
from binance_async import BlockingClient, Venue

client = BlockingClient(venue=Venue.at(sys.argv[1].replace("127.0.0.1", "localhost")))
"""
LATE_THREAD = """
def work():
    threading.main_thread().join()
    print(client.coinm.depth(symbol="BTCUSD_PERP", limit=5).bids != [])

client.spot.ping()
threading.Thread(target=work).start()
"""


def run(script, *arguments):
    async def serve():
        async with Sandbox() as sandbox:
            command = [sys.executable, "-W", "default::ResourceWarning", "-c", HEAD + script]
            command += [sandbox.url, *map(str, arguments)]
            options = {"capture_output": True, "text": True, "timeout": 50}
            return await asyncio.to_thread(subprocess.run, command, **options)

    done = asyncio.run(serve())
    return done.stdout.strip(), done.stderr, done.returncode


def test_a_thread_that_outlives_the_main_one_can_still_connect():
    assert run(LATE_THREAD) == ("True", "", 0)


def test_a_recording_that_is_left_open_is_written_to_its_end(tmp_path):
    path = tmp_path / "day.jsonl.gz"
    assert run("client.spot.record(sys.argv[2], 'BTCUSDT').__enter__()", path) == ("", "", 0)
    assert read(path)[-1]["type"] == "end"
