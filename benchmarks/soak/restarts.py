"""A bot with a journal is killed or stopped again and again amid the faults, and then audited.

Run ``python -m benchmarks.soak.restarts`` from the checkout. The exit status is 1 if anything is
found. Each life of the bot is a real process, and each stop a real signal.
"""

import argparse
import asyncio
import os
import random
import sys
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from signal import SIGKILL, SIGTERM
from unittest.mock import patch

from binance_async.sandbox import Sandbox

from . import lockstep, mortal
from .adapters import FUNDS, SYMBOLS, SpotAdapter, UsdmAdapter
from .injector import FAULTS, Injector
from .records import Check, Records, fill_name
from .report import Report, show

#: When a life ends, and how often in a round. ``_Run`` has a method for each.
MOMENTS = {
    **dict.fromkeys(("while_sending", "before_reply", "in_doubt", "in_fill", "in_halt"), 3),
    **dict.fromkeys(("in_429", "while_starting"), 2),
    "at_random": 1,
}
# Longer than any ban, outage and search together.
_PATIENCE_SECONDS = 600
_SETTLE_SECONDS = 420
# One bot makes fewer calls than six. Faults that wait for a call must not pile up.
_SECONDS_APART = 3
# The faults let up once the bot has been held up for so long. After a slow backend it takes a
# minute of answered lookups to rule an order out, which never comes among them.
_STORM_SECONDS = 30
_STOPPED = 128 + SIGTERM


@dataclass(frozen=True, kw_only=True)
class Settings:
    stops: int = 200
    seed: int = 0
    moments: tuple[str, ...] = tuple(MOMENTS)
    kinds: tuple[str, ...] = tuple(FAULTS)
    #: ``"journal"``, or ``"state"`` for the pauses that are noted on disk.
    without: tuple[str, ...] = ()


class _Notes:
    """All that the bot's lives have said."""

    def __init__(self, records, check_halt):
        self.intents = {}
        self.placed = defaultdict(set)
        #: The client ids that stay unknown to the client, and that the bot has found itself.
        self.looked_up = set()
        self.fills = Counter()
        #: The fills that were being handled when a life ended.
        self.interrupted = Counter()
        #: How many notes of each kind the present life has made.
        self.seen = Counter()
        self._in_hand = {}
        self._handled = set()
        self._records = records
        self._check_halt = check_halt

    def __call__(self, *note):
        self.seen[note[0]] += 1
        match note:
            case "wanted", intent:
                self.intents[intent.quantity] = intent
            case "placed", quantity, order_id:
                self.placed[quantity].add(order_id)
            case "refused", quantity:
                self.placed.setdefault(quantity, set())
                self._records.counts["orders refused"] += 1
            case "fill", product, name:
                self.fills[product, name] += 1
                self._in_hand[product] = product, name
                self._handled.discard(product)
            case "handled", product:
                self._handled.add(product)
            case ("idle",):  # By now its loop has asked for the next fill.
                while self._handled:
                    del self._in_hand[self._handled.pop()]
            case "looked up", client_id:
                self.looked_up.add(client_id)
            case "halted", failed, in_doubt, text:
                self._check_halt(not failed and in_doubt <= self.looked_up, text)
            case _:
                self._record(*note)

    def _record(self, *note):
        match note:
            case ("banned",):
                self._records.ban_reported.set()
            case "resolved", source, outcome, *_:
                self._records.counts[f"resolved by {source} as {outcome}"] += 1
            case "crash", text:
                self._records.found(Check.CRASH, text)

    def unfinished(self):
        return [intent for name, intent in self.intents.items() if name not in self.placed]

    def life_ended(self):
        self.interrupted.update(self._in_hand.values())
        for each in (self.seen, self._in_hand, self._handled):
            each.clear()


class _Run:
    def __init__(self, sandbox, settings, folder, records):
        self._sandbox = sandbox
        self._settings = settings
        self._records = records
        self._random = random.Random(f"{settings.seed}/stops")
        faults = random.Random(f"{settings.seed}/faults")
        self.injector = Injector(sandbox, settings.kinds, faults, records, _SECONDS_APART)
        self._exchanges = {
            adapter.name: adapter.exchange
            for adapter in (SpotAdapter(sandbox), UsdmAdapter(sandbox.usdm))
        }
        self._account = sandbox.add_account(FUNDS)
        key = self._account.keys["ed25519" if settings.seed % 2 else "hmac"]
        secret = "private_key" if settings.seed % 2 else "api_secret"
        self._options = {"api_key": key.api_key, secret: getattr(key, secret)}
        if "journal" not in settings.without:
            self._options["journal"] = folder / "bot.db"
        self._notes = _Notes(records, self._check_halt)
        self._child = None
        self._fills_due = set()
        #: How many orders there were at the last clean halt, if no life has begun since.
        self._orders_at_halt = None

    async def run(self):
        moments = [*self._settings.moments]  # A short run has each of them too.
        async with asyncio.TaskGroup() as group:
            moving = group.create_task(self._move_markets())
            if self._settings.kinds:
                group.create_task(self.injector.run())
            for number in range(self._settings.stops):
                if not moments:
                    moments = [m for m in self._settings.moments for _ in range(MOMENTS[m])]
                    self._random.shuffle(moments)
                self._records.counts[f"stops {moments[-1].replace('_', ' ')}"] += 1
                await self._live(number, getattr(self, f"_{moments.pop()}"))
            self.injector.stop()
            moving.cancel()
        await self._live(self._settings.stops, self._once_settled, trades=False)
        self._audit()

    async def _move_markets(self):
        rng = random.Random(f"{self._settings.seed}/markets")
        while True:
            await asyncio.sleep(1)
            self._exchanges[rng.choice(mortal.PRODUCTS)].step(SYMBOLS[0])

    async def _live(self, number, moment, trades=True):
        rng, notes = self._random, self._notes
        transport = rng.choice((None, "rest", "ws"))
        names = number, self._settings.seed, self._sandbox.url, self._options
        life = mortal.Life(*names, transport, notes.unfinished(), trades)
        self._child = child = lockstep.Child(mortal.live, life, on_note=notes)
        try:
            await moment(rng.choice((SIGKILL, SIGKILL, SIGTERM)))
            await self._until(child.ended.done)
        except TimeoutError:
            self._records.found(Check.STUCK, f"life {number}, {moment.__name__}: {notes.seen}")
        finally:
            child.signal(SIGKILL)
        self._count_ending(number, await child.ended)
        notes.life_ended()
        # A supervisor's pause, in which orders go on filling, or land late.
        await asyncio.sleep(rng.choice((0, 0.1, 1, 8)))
        if self._orders_at_halt not in (None, len(self._orders())):
            self._records.found(Check.LEFT_OPEN, f"an order came after the halt of life {number}")
        self._orders_at_halt = None

    def _count_ending(self, number, status):
        names = {-SIGKILL: "ended by kill -9", _STOPPED: "ended by SIGTERM, after a halt"}
        if not self._notes.seen["guarded"]:
            names[-SIGTERM] = "ended by SIGTERM, unstarted"
        if status in names:
            self._records.counts[names[status]] += 1
        else:
            self._records.found(Check.CRASH, f"life {number} ended with status {status}")

    async def _until(self, condition):
        loop = asyncio.get_running_loop()
        calm_at = loop.time() + _STORM_SECONDS
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while not (condition() or self._child.ended.done()):
                await asyncio.sleep(0.25)
                if loop.time() > calm_at:
                    self.injector.calm(1)

    async def _trading(self):
        await self._until(lambda: self._notes.seen["trading"])
        await asyncio.sleep(self._random.uniform(0, 6))

    def _calls(self, most):
        """As often a few as many."""
        return int(most ** self._random.random())

    async def _at_random(self, number):
        await self._trading()
        self._child.signal_after(number, self._calls(50_000))

    async def _while_starting(self, number):
        """While it opens its journal, recovers, or reads the fills that it missed."""
        self._child.signal_after(number, self._random.randrange(10 ** self._random.randint(3, 5)))

    async def _while_sending(self, number):
        await self._trading()
        self._child.signal_after(number, self._random.randrange(600), "wanted")

    async def _in_fill(self, number):
        await self._trading()
        self._child.signal_after(number, self._calls(100), self._random.choice(("fill", "handled")))

    async def _before_reply(self, number):
        await self._trading()
        placed = len(self._orders())
        self._sandbox.faults.delay_next_reply(2, on="order.place")
        await self._until(lambda: len(self._orders()) > placed)
        self._child.signal(number)

    async def _lose_an_order(self):
        await self._trading()
        rng, faults, wanted = self._random, self._sandbox.faults, self._notes.seen["wanted"]
        if rng.random() < 0.3:
            faults.execute_late(rng.uniform(1, 4.5), on="order.place")
        else:
            lose = rng.choice((faults.drop_next_reply, faults.cut_next))
            lose(executed=rng.random() < 0.7, on="order.place")
        await self._until(lambda: self._notes.seen["wanted"] > wanted)

    async def _in_doubt(self, number):
        await self._lose_an_order()
        await asyncio.sleep(self._random.choice((0, 1, 12)) * self._random.random())
        self._child.signal(number)

    async def _in_halt(self, number):
        await self._lose_an_order()
        self._child.signal(SIGTERM)
        await asyncio.sleep(self._random.choice((0, 0.5, 5)) * self._random.random())
        self._child.signal_after(number, self._calls(20_000))

    async def _in_429(self, number):
        await self._trading()
        replies = self._sandbox.status_counts
        before = replies[429]
        with suppress(TimeoutError):  # Replies may warn the client in time.
            async with asyncio.timeout(20):
                self.injector.use_weight(1)
                await self._until(lambda: replies[429] > before)
        await asyncio.sleep(self._random.uniform(0, 3))
        self._child.signal(number)

    async def _once_settled(self, _):
        await self._until(lambda: self._notes.seen["trading"] and not self._notes.unfinished())
        for _ in range(_SETTLE_SECONDS // 10):
            await asyncio.sleep(10)
            if self._true_fills() <= self._notes.fills.keys():
                break
        self._fills_due = self._true_fills()  # Its halt adds one that no life will read.
        self._child.signal(SIGTERM)

    def _orders(self):
        return [order for exchange in self._exchanges.values() for order in exchange.orders]

    def _true_fills(self):
        exchanges = self._exchanges.items()
        return {(name, fill_name(fill)) for name, exchange in exchanges for fill in exchange.fills}

    def _check_halt(self, is_clean, text):
        self._records.counts["halts"] += 1
        if not is_clean:
            self._records.counts["halts that said not clean"] += 1
            return
        self._orders_at_halt = len(self._orders())
        position = self._sandbox.usdm.position(SYMBOLS[0], account=self._account)
        left = [order for order in self._orders() if order.is_open]
        if left or position.amount:
            self._records.found(Check.LEFT_OPEN, f"{text}, but {left} and {position}")

    def _audit(self):
        notes, records, by_quantity = self._notes, self._records, defaultdict(list)
        for order in self._orders():
            if not getattr(order, "reduce_only", False):
                by_quantity[order.quantity].append(order)
        for quantity in by_quantity.keys() | notes.intents.keys():
            orders, told = by_quantity[quantity], notes.placed.get(quantity, set())
            ids = {order.order_id for order in orders}
            if len(orders) > 1:
                records.found(Check.DOUBLED, f"one order was wanted, and there are {orders}")
            if ids - told:
                records.found(Check.UNACCOUNTED, f"it knows of {told} among {orders}")
            if told - ids:
                records.found(Check.WRONG_PLACED, f"it knows of {told} among {orders}")
        for name in sorted(self._fills_due - notes.fills.keys()):
            records.found(Check.MISSED_FILL, str(name))
        for name in notes.fills.keys() - self._true_fills():
            records.found(Check.WRONG_FILL, str(name))
        for name, times in notes.fills.items():
            if times > 1 + notes.interrupted[name]:
                records.found(Check.REPEATED_FILL, f"{name} came {times} times")
        records.counts["orders"] = sum(map(len, by_quantity.values()))
        records.counts["orders that stay unknown"] = len(notes.looked_up)
        records.counts["fills"] = len(notes.fills)
        records.counts["fills that came again"] = notes.fills.total() - len(notes.fills)
        self.injector.audit_bans()


async def _soak(settings, folder):
    loop, records = asyncio.get_running_loop(), Records()
    began, state = loop.time(), "off" if "state" in settings.without else str(folder / "state")
    with patch.dict(os.environ, BINANCE_ASYNC_STATE=state):
        async with Sandbox(seed=settings.seed) as sandbox:
            sandbox.advance(-sandbox.now() % 300_000 / 1000)  # A seed meets the same windows.
            run = _Run(sandbox, settings, folder, records)
            await run.run()
    counted = records.counts, run.injector.used, sandbox.status_counts
    return Report(dict(records.findings), *counted, [], loop.time() - began)


def soak(settings):
    """Run on a loop of its own, and return a ``Report``."""
    with (
        tempfile.TemporaryDirectory() as folder,
        asyncio.Runner(loop_factory=lockstep.parent_loop) as runner,
    ):
        return runner.run(_soak(settings, Path(folder)))


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak.restarts", description=__doc__)
    add = parser.add_argument
    add("--stops", type=int, default=Settings.stops, help="default: %(default)s")
    add("--seed", type=int, default=0, help="for the bot, the market, the faults and the stops")
    add("--without", action="append", default=[], choices=("journal", "state"))
    options, began = parser.parse_args(arguments), time.perf_counter()
    if options.stops < 1:
        parser.error("--stops must be above 0")
    report = soak(Settings(stops=options.stops, seed=options.seed, without=tuple(options.without)))
    show(report, time.perf_counter() - began)
    return 1 if report.findings else 0


if __name__ == "__main__":
    sys.exit(main())
