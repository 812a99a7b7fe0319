"""Bots trade through every fault of the sandbox, and are then held against its ledger.

Run ``python -m benchmarks.soak`` from the checkout. The exit status is 1 if anything is found.
"""

import argparse
import asyncio
import logging
import sys
import time
from functools import partial

from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop

from .report import show
from .run import Settings, soak
from .safeguards import SAFEGUARDS

# Long strides make a quiet day pass several times faster.
_virtual_loop = partial(VirtualTimeLoop, first_step=0.25)


def _parse(arguments):
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    add = parser.add_argument
    add("--orders", type=int, default=Settings.orders, help="at least (default: %(default)s)")
    add("--seed", type=int, default=0, help="for the bots, the market and the faults")
    add("--without", action="append", default=[], choices=SAFEGUARDS, help="switch this off")
    add("--real-time", action="store_true", help="wait out each pause instead of skipping it")
    add(
        "--calm-hours",
        type=float,
        help="without faults, so that connections grow old (default: 25, or 0 in real time)",
    )
    add("--log", metavar="FILE", help="write the client's log there, stamped with the loop's time")
    options = parser.parse_args(arguments)
    if options.calm_hours is None:
        options.calm_hours = 0 if options.real_time else 25
    if options.orders < 1 or not 0 <= options.calm_hours < float("inf"):
        parser.error("--orders must be above 0, and --calm-hours a number that is not negative")
    return options


def _log_to(path, loop):
    def stamp(record):
        record.loop_time = loop.time()
        return True

    handler = logging.FileHandler(path, "w", encoding="utf-8")
    handler.addFilter(stamp)
    logging.basicConfig(level="INFO", format="%(loop_time).3f %(message)s", handlers=[handler])


def _progress(sample, records):
    print(
        f"{sample.orders:>9,} orders   client memory: {sample.rest / 1e6:.2f} MB, and "
        f"{sample.capped / 1e6:.1f} MB in capped histories   "
        f"findings so far: {sum(map(len, records.findings.values()))}",
        flush=True,
    )


def main(arguments=None):
    options, began = _parse(arguments), time.perf_counter()
    settings = Settings(
        orders=options.orders,
        seed=options.seed,
        calm_hours=options.calm_hours,
        without=tuple(options.without),
    )
    with asyncio.Runner(loop_factory=None if options.real_time else _virtual_loop) as runner:
        if options.log:
            _log_to(options.log, runner.get_loop())
        report = runner.run(soak(settings, _progress))
    show(report, time.perf_counter() - began)
    return 1 if report.findings else 0


if __name__ == "__main__":
    sys.exit(main())
