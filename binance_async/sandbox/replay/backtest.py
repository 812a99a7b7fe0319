"""Runs a bot on a recording, on virtual time."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any, cast

from binance_async.core.errors import ConfigError
from binance_async.limits import simulation
from binance_async.limits.budgets import forget
from binance_async.live.recording.format import Entry, Path, Reader

from ..arguments import Amount, check_name, check_seconds, misuse, to_funds
from ..faults import Faults
from ..meters import Limits
from ..sandbox import Sandbox
from ..wire import exact
from .player import MALFORMED, PLAYERS, Player, clear_listings
from .report import Report
from .virtual_time import HARMLESS_STEP, VirtualTimeLoop

if TYPE_CHECKING:
    from binance_async import Client

_SECONDS_TO_END = 600


def backtest(
    bot: Callable[["Client"], Awaitable[object]],
    path: Path,
    *,
    balances: Mapping[str, Amount] | None = None,
    latency: float = 0.02,
    faults: Callable[[Faults], object] | None = None,
    limits: Limits | None = None,
    **options: Any,
) -> Report:
    """Run ``await bot(client)`` on a recording, as fast as it goes, and report how it did.

    The bot is cancelled when the recording ends, and may then still tidy up. If it returns
    sooner, the market plays on with what it left. What it raises is raised here.

    Args:
        balances: The opening balances on the recorded product. By default, plenty.
        latency: The seconds from sending a request until it meets the market.
        faults: Is given the sandbox's ``Faults`` as the bot starts. An async one runs beside it.
        limits: The exchange's rate limits.
        options: Go to ``Sandbox.client``, such as ``guards=`` or ``key="ed25519"``.
    """
    if not callable(bot) or not (faults is None or callable(faults)):
        misuse("bot and faults must be functions: give `bot`, not `bot(client)`")
    if not isinstance(balances, Mapping | None):
        misuse(f"balances must map assets to amounts, not be a {type(balances).__name__}")
    funds = (
        None
        if balances is None
        else {
            check_name(asset, "an asset"): to_funds(value, f"the balance of {asset}")
            for asset, value in balances.items()
        }
    )
    check_seconds(latency)

    async def run() -> Report:
        with Reader(path) as reader:
            playback = _Playback(reader)
            async with Sandbox(limits=limits) as sandbox:
                try:
                    player = await playback.start(sandbox, latency)
                    with exact():
                        account = player.open_account(funds)
                    async with sandbox.client(account=account, **options) as client:
                        await _race(playback, lambda: bot(client), faults, sandbox.faults)
                    with exact():
                        return player.report(account)
                finally:
                    playback.stop()
                    forget(sandbox.url)

    return _run_on_virtual_time(run)


class _Playback:
    """Gives a player each entry at its time. Making one sets the date for the present task."""

    def __init__(self, reader: Reader) -> None:
        if reader.product not in PLAYERS:
            misuse(f"{reader.path} records {reader.product!r:.40}, which cannot be replayed")
        entries = iter(reader)
        if (first := next(entries, None)) is None:
            misuse(f"{reader.path} ends before its first entry")
        self._reader = reader
        self._loop = cast(VirtualTimeLoop, asyncio.get_running_loop())
        self._entries = entries
        self._next = first
        self._first_time, self._zero = first.time, self._loop.time()
        self._ready = self._loop.create_future()
        self.ended = self._loop.create_future()
        simulation.CURRENT.set(simulation.Simulation(self._wall_time, Random(0)))
        with exact():
            context = copy_context()  # It keeps the arithmetic exact, at no cost for each entry.
        self._ring: Callable[[], None] = partial(context.run, self._play)

    async def start(self, sandbox: Sandbox, latency: float) -> Player:
        """Play until every symbol has a book."""
        platform = sandbox._platform
        clear_listings(platform)
        self._player = PLAYERS[self._reader.product](platform, self._now)
        platform.gateway.fault_plan.least_inbound_latency = latency
        sandbox.faults.latency(0)
        self._ring()
        await asyncio.wait([self._ready, self.ended], return_when=asyncio.FIRST_COMPLETED)
        if self.ended.done():
            self.ended.result()
        if not self._ready.done():
            misuse(f"{self._reader.path} ends before every symbol has a snapshot")
        return self._player

    def stop(self) -> None:
        self._loop.set_alarm(None)

    def _wall_time(self) -> float:
        # A little into the millisecond, so that rounding never gives the one before.
        return (self._first_time + 0.25) / 1000 + (self._loop.time() - self._zero)

    def _now(self) -> int:
        return self._first_time + int((self._loop.time() - self._zero) * 1000 + 0.25)

    def _play(self) -> None:
        entry: Entry | None = self._next
        now = self._next.time
        try:
            while entry is not None and entry.time <= now:
                try:
                    self._player.play(entry)
                except MALFORMED as error:
                    raise self._reader.damaged(f"its {entry.type!r:.20} cannot be used") from error
                entry = next(self._entries, None)
        except Exception as error:
            return self.ended.set_exception(error)
        if not self._ready.done() and all(map(self._player.has_book, self._reader.symbols)):
            self._ready.set_result(None)
        if entry is None:  # A moment later, when the bot has read the last of it.
            self._loop.set_alarm((self._loop.time() + 0.0005, partial(self.ended.set_result, None)))
        else:
            self._next = entry
            due = self._zero + (entry.time - self._first_time) / 1000
            self._loop.set_alarm((due, self._ring))


async def _race(
    playback: _Playback,
    bot: Callable[[], object],
    inject: Callable[[Faults], object] | None,
    faults: Faults,
) -> None:
    """Run until the recording ends or anything raises, then give the bot time to end."""
    injecting = inject and inject(faults)
    if not inspect.isawaitable(running := bot()):
        misuse("bot must be an async function that takes a client")
    tasks = [asyncio.ensure_future(w) for w in (running, injecting) if inspect.isawaitable(w)]
    waiting = {playback.ended, *tasks}
    for task in tasks:  # SystemExit leaves through the loop, and asyncio would log it as well.
        task.add_done_callback(lambda done: done.cancelled() or done.exception())
    try:
        while playback.ended in waiting:
            done, waiting = await asyncio.wait(waiting, return_when=asyncio.FIRST_COMPLETED)
            for each in done:
                each.result()
    finally:
        playback.stop()
        await _end([task for task in tasks if not task.done()])


async def _end(tasks: "list[asyncio.Future[Any]]") -> None:
    for task in tasks:
        task.cancel()
    if tasks and (await asyncio.wait(tasks, timeout=_SECONDS_TO_END))[1]:
        raise ConfigError(
            f"the bot still ran {_SECONDS_TO_END} s after the recording's end: "
            "it must let CancelledError through"
        )
    for task in tasks:
        if not task.cancelled():
            task.result()


def _run_on_virtual_time(work: Callable[[], Any]) -> Report:
    loop = VirtualTimeLoop(max(HARMLESS_STEP, 0.002))

    def run() -> Report:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            report: Report = runner.run(work(), context=copy_context())
            return report

    if asyncio._get_running_loop() is None:
        return run()
    # As in Jupyter. A thread can run only one loop at a time.
    with ThreadPoolExecutor(1, "binance_async backtest") as thread:
        result = thread.submit(copy_context().run, run)
        try:
            return result.result()
        except KeyboardInterrupt:
            with suppress(RuntimeError):  # It has just ended by itself.
                loop.call_soon_threadsafe(_cancel_all)
            raise


def _cancel_all() -> None:
    for task in asyncio.all_tasks():
        task.cancel()
