"""One run: set the bots to work, inject faults, let things settle, and audit."""

import asyncio
import logging
import os
import random
import traceback
from contextlib import AsyncExitStack, contextmanager
from dataclasses import asdict, dataclass
from itertools import cycle
from unittest.mock import patch
from urllib.parse import urlsplit

from binance_async.limits import simulation
from binance_async.sandbox import Sandbox

from . import audit, resources
from .adapters import SYMBOLS, SpotAdapter, UsdmAdapter
from .bots import ID_STYLES, Bot, Trader
from .injector import FAULTS, Injector
from .records import Check, Records
from .report import Report
from .safeguards import switched_off
from .staleness import Staleness

#: Each bot's product, key and transport. None leaves the choice to the client.
BOTS = (
    ("spot", "hmac", None),
    ("spot", "rsa", "rest"),
    ("spot", "ed25519", "ws"),
    ("usdm", "ed25519", None),
    ("usdm", "hmac", "rest"),
    ("usdm", "hmac", "ws"),
)
# About this share of the orders is spread over the calm.
_CALM_SHARE = 0.1
# A midnight, in epoch seconds.
_FIRST_DATE = 1_767_225_600
_STALL_SECONDS = 3600
_WATCH_SECONDS = 660
_MOST_ROUNDS_FOR_COUNTS = 6
_FOR_CAUSE = ("too many messages", "pong timeout", "lifetime", "slow reader", "binary frame")


@dataclass(frozen=True, kw_only=True)
class Settings:
    #: The run ends once so many are placed and every fault has been injected.
    orders: int = 100_000
    seed: int = 0
    #: It goes on until each of these counts is above 0 too, for a few more rounds of faults.
    until_counted: tuple[str, ...] = ()
    #: Half-way, so long without a fault: no connection grows old enough to roll over among them.
    calm_hours: float = 0
    #: A trader takes a step every one or two of these.
    think_seconds: float = 0.2
    samples: int = 12
    #: The longest that live data may take to come right once the faults are over.
    settle_seconds: int = 420
    #: The longest that live data may say it is in sync after a loss on a healthy connection.
    silent_seconds: float = 420
    #: Whether USD-M counts REST and WebSocket API weight as one. None: with an odd seed.
    one_weight_count: bool | None = None
    bots: tuple[tuple[str, str, str | None], ...] = BOTS
    #: Each bot has a trader for each of these.
    id_styles: tuple[str, ...] = ID_STYLES
    kinds: tuple[str, ...] = tuple(FAULTS)
    without: tuple[str, ...] = ()


class Pace:
    def __init__(self, seconds):
        self.seconds = seconds
        self.is_over = False

    async def think(self, random, longest=2):
        """Wake on a beat, so that calls come in bursts and virtual time takes few steps."""
        past_beat = asyncio.get_running_loop().time() % self.seconds
        await asyncio.sleep(random.randint(1, longest) * self.seconds - past_beat)


class _Tracebacks(logging.Handler):
    """The client, the sandbox and asyncio log a traceback only for what nobody foresaw."""

    def __init__(self, records):
        super().__init__()
        self._records = records

    def emit(self, record):
        if record.exc_info or (record.name == "asyncio" and record.levelno >= logging.ERROR):
            self._records.found(Check.CRASH, self.format(record))


@contextmanager
def _watching_logs(records):
    handler = _Tracebacks(records)
    logging.root.addHandler(handler)
    try:
        yield
    finally:
        logging.root.removeHandler(handler)


@contextmanager
def _repeatable(seed):
    """Fix the date, and so each window of the limits, and the client's jitter and ids."""
    loop = asyncio.get_running_loop()
    began = loop.time()
    token = simulation.CURRENT.set(
        simulation.Simulation(lambda: _FIRST_DATE + (loop.time() - began), random.Random(seed))
    )
    try:
        yield
    finally:
        simulation.CURRENT.reset(token)


def _awaiting(task):
    steps, coroutine = [], task.get_coro()
    while frame := getattr(coroutine, "cr_frame", None):
        steps.append(f"{frame.f_code.co_qualname}:{frame.f_lineno}")
        coroutine = coroutine.cr_await
    return " > ".join(steps)


class _Run:
    def __init__(self, sandbox, settings, records, progress):
        self.samples = []
        self.injector = Injector(sandbox, settings.kinds, self._random(settings, "faults"), records)
        self._sandbox = sandbox
        self._settings = settings
        self._records = records
        self._progress = progress
        self._pace = Pace(settings.think_seconds)
        self._back_ends = cycle(resources.BACK_ENDS)
        adapters = {
            adapter.name: adapter for adapter in (SpotAdapter(sandbox), UsdmAdapter(sandbox.usdm))
        }
        self._bots = [
            Bot(sandbox, adapters[product], key, transport, symbol, records)
            for (product, key, transport), symbol in zip(settings.bots, cycle(SYMBOLS))
        ]
        self._markets = list(dict.fromkeys((bot.adapter, bot.book.symbol) for bot in self._bots))

    @staticmethod
    def _random(settings, purpose):
        return random.Random(f"{settings.seed}/{purpose}")

    async def run(self):
        async with AsyncExitStack() as stack:
            for bot in self._bots:
                self._switch_back_end()
                await stack.enter_async_context(bot.client)
                stack.push_async_callback(bot.live.close)
                await bot.open()
            # Fills count from the entry by the exchange's stamps, so its clock must not step
            # back beyond that.
            await asyncio.sleep(10)
            async with asyncio.TaskGroup() as group:
                readers = [group.create_task(bot.read_fills()) for bot in self._bots]
                await self._trade()
                await self._settle()
                if self.samples and any(resources.memory(self.samples, len(self._bots))):
                    # In a short run, late orders that are still watched for look like a leak.
                    await asyncio.sleep(_WATCH_SECONDS)
                    self._sample_memory()
                for reader in readers:
                    reader.cancel()
            self._audit()

    def _switch_back_end(self):
        os.environ["BINANCE_ASYNC_WEBSOCKET"] = next(self._back_ends)  # Read at each connect.

    async def _trade(self):
        settings, pace = self._settings, self._pace
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(self._move_markets())]
            for bot in self._bots:
                for number, style in enumerate(settings.id_styles):
                    rng = self._random(settings, f"{bot.name}/{number}")
                    tasks.append(group.create_task(Trader(bot, style, rng, pace).trade()))
            if settings.calm_hours:
                await self._inject_until(settings.orders * (1 - _CALM_SHARE) / 2)
                seconds = settings.calm_hours * 3600
                steps = (
                    2.2 * settings.orders * _CALM_SHARE / len(self._bots) / len(settings.id_styles)
                )
                pace.seconds = min(seconds / steps, _STALL_SECONDS / 4)
                await asyncio.sleep(seconds)
                pace.seconds = settings.think_seconds
            await self._inject_until(settings.orders)
            pace.is_over = True
            for task in (await asyncio.wait(tasks, timeout=_STALL_SECONDS))[1]:
                self._records.found(Check.STUCK, _awaiting(task))
                task.cancel()

    async def _inject_until(self, orders):
        loop, counts, settings = asyncio.get_running_loop(), self._records.counts, self._settings
        async with asyncio.TaskGroup() as group, asyncio.timeout(_STALL_SECONDS) as stall:
            group.create_task(self.injector.run())
            while (placed := counts["orders"]) < orders or self._needs_more_faults():
                await asyncio.sleep(1)
                self._switch_back_end()
                if counts["orders"] > placed:
                    stall.reschedule(loop.time() + _STALL_SECONDS)
                due = min(counts["orders"] / settings.orders, 1) * settings.samples
                if len(self.samples) + 1 <= due:
                    self._sample_memory()
            self.injector.stop()

    def _needs_more_faults(self):
        is_counted = all(self._records.counts[name] for name in self._settings.until_counted)
        return self.injector.rounds < (1 if is_counted else _MOST_ROUNDS_FOR_COUNTS)

    def _sample_memory(self):
        clients = [part for bot in self._bots for part in (bot.client, bot.live, bot.book)]
        self.samples.append(resources.sample_memory(clients, self._records.counts["orders"]))
        self._progress(self.samples[-1], self._records)

    async def _move_markets(self):
        rng = self._random(self._settings, "markets")
        seconds = self._settings.silent_seconds
        watchers = [Staleness(bot, self.injector, seconds) for bot in self._bots]
        while not self._pace.is_over:
            await self._pace.think(rng, 4)
            for bot, watcher in zip(self._bots, watchers, strict=True):
                self._note(bot, watcher.check())
                if audit.is_book_current(bot):
                    self._records.counts["books compared"] += 1
                    self._note(bot, audit.book(bot))
            adapter, symbol = rng.choice(self._markets)
            adapter.exchange.step(symbol)

    async def _settle(self):
        # Only a later update can show a book that it has missed one.
        for adapter, symbol in self._markets:
            adapter.exchange.step(symbol)
        for _ in range(self._settings.settle_seconds // 30):
            await asyncio.sleep(30)
            if not any(any(audit.live_data(bot)) for bot in self._bots):
                return

    def _note(self, bot, findings):
        for check, text in findings:
            self._records.found(check, f"{bot.name}: {text}")

    def _audit(self):
        records = self._records
        for bot in self._bots:
            self._note(bot, audit.everything(bot))
            records.counts["fills"] += len(bot.fills)
            records.counts.update(asdict(bot.client.stats()))
        self.injector.audit()
        for reason in _FOR_CAUSE:
            if times := self._sandbox.disconnects[reason]:
                records.found(Check.KICKED, f"{reason}: {times} times")
        for finding in resources.memory(self.samples, len(self._bots)) if self.samples else ():
            records.found(*finding)


async def soak(settings, progress=lambda sample, records: None):
    """Run on the current loop, and return a ``Report``."""
    loop, records, tasks = asyncio.get_running_loop(), Records(), asyncio.all_tasks()
    began = loop.time()
    with (
        switched_off(settings.without),
        _watching_logs(records),
        patch.dict(os.environ, BINANCE_ASYNC_STATE="off"),  # Its notes expire by the wall clock.
        _repeatable(settings.seed),
    ):
        async with Sandbox(seed=settings.seed) as sandbox:
            is_shared = settings.one_weight_count
            sandbox.usdm.share_weight(settings.seed % 2 == 1 if is_shared is None else is_shared)
            run = _Run(sandbox, settings, records, progress)
            try:
                await run.run()
            except Exception:
                records.found(Check.CRASH, traceback.format_exc())
            await asyncio.sleep(0.1)
            for finding in resources.sockets(urlsplit(sandbox.url).port):
                records.found(*finding)
        leaked = asyncio.all_tasks() - tasks
        for task in leaked:
            records.found(Check.LEAKED_TASK, repr(task))
            task.cancel()
        await asyncio.gather(*leaked, return_exceptions=True)
    return Report(
        dict(records.findings),
        records.counts,
        run.injector.used,
        sandbox.status_counts,
        run.samples,
        loop.time() - began,
    )
