"""The processes of a fleet, forked from one so that the imports are paid for once.

Each line of input is a job. Its workers print their ids when they are ready, start their calls on
SIGUSR1 and stop on SIGTERM. A line with their exit codes follows.
"""

import asyncio
import json
import multiprocessing
import os
import signal
import sys

import redis.asyncio  # noqa: F401

import binance_async.limits.fleet.member
import binance_async.session.session
import binance_async.spot.product
from tests.fleet.tools import place, read


async def work(origin, api_key, secret, url, reads, orders):
    go, stop = asyncio.Event(), asyncio.Event()
    asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, go.set)
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stop.set)
    options = {"venue": binance_async.Venue.at(origin), "timeout": 60, "max_order_wait": None}
    async with binance_async.Client(api_key, secret, shared_limits=url, **options) as client:
        await client.spot.connect()
        os.write(1, b"%d\n" % os.getpid())
        await go.wait()
        calls = [asyncio.create_task(call(client)) for call in [read] * reads + [place] * orders]
        await stop.wait()
        for call in calls:
            call.cancel()
        for outcome in await asyncio.gather(*calls, return_exceptions=True):
            if isinstance(outcome, Exception):
                raise outcome


def run(*job):
    asyncio.run(work(*job))


if __name__ == "__main__":
    fork = multiprocessing.get_context("fork").Process
    for line in sys.stdin:
        count, *job = json.loads(line)
        workers = [fork(target=run, args=job) for _ in range(count)]
        for worker in workers:
            worker.start()
        for worker in workers:
            worker.join()
        print([worker.exitcode for worker in workers], flush=True)
