"""The clients' own memory and sockets, in a process that they share with a growing ledger."""

import asyncio
import gc
import logging
import socket
import sys
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from statistics import median
from types import CodeType, CoroutineType, FunctionType, ModuleType

from .records import Check

BACK_ENDS = [name for name in ("picows", "websockets") if find_spec(name)]
# A client's pool of connections and its buffers swell by up to this much in its first faults.
_SLACK_BYTES = 70_000
# The sandbox is served by aiohttp.web, whose timers are on the same loop.
_FOREIGN = ("benchmarks.", "binance_async.sandbox", "aiohttp.web")
# The histories that are meant to grow, by class, each with the most entries that it may have.
_CAPS = {
    "live.account.state.Orders": {"ended": 10_000, "client_ids": 10_000},
    # Trimmed only once a recovery is over.
    "live.account.fills.Seen": dict.fromkeys(("_recent", "_order", "_by_order"), 11_000),
    "live.account.receipts.Receipts": {"_reported": 512},
    "orders.memory.Memory": {"recent": 4096, "_claims": 4096, "open": 1000},
    "orders.doubts.Doubts": {"unsettled": 1000},
}
_SHARED = (type, ModuleType, CodeType, asyncio.AbstractEventLoop, logging.Logger)


@dataclass(frozen=True, slots=True)
class MemorySample:
    """Bytes that the clients hold: in histories that have a cap, and in all the rest."""

    orders: int
    capped: int
    rest: int
    overfull: list[str]
    back_ends: set[str]


def _histories(thing):
    name = f"{type(thing).__module__}.{type(thing).__name__}".removeprefix("binance_async.")
    return [(getattr(thing, part), cap) for part, cap in _CAPS.get(name, {}).items()]


def _is_foreign(thing):
    if type(thing) is CoroutineType:
        frame = thing.cr_frame
        return frame is not None and frame.f_globals.get("__name__", "").startswith(_FOREIGN)
    kind = type(thing)  # Not isinstance, which a dead weak proxy cannot answer.
    return issubclass(kind, _SHARED) or str(kind.__module__).startswith(_FOREIGN)


def _reachable(roots, seen):
    stack = list(roots)
    while stack:
        thing = stack.pop()
        if id(thing) in seen or _is_foreign(thing):
            continue
        seen.add(id(thing))
        yield thing
        if type(thing) is not FunctionType:
            stack += gc.get_referents(thing)
        elif not str(thing.__module__).startswith(_FOREIGN):
            stack += thing.__closure__ or ()


def sample_memory(clients, orders):
    """Measure all that the clients, the package's globals and the loop's timers refer to."""
    modules = [
        vars(module)
        for name, module in tuple(sys.modules.items())
        if name.startswith("binance_async.") and not name.startswith(_FOREIGN)
    ]
    timers = getattr(asyncio.get_running_loop(), "_scheduled", ())
    seen, histories, back_ends, rest = set(), [], set(), 0
    for thing in _reachable([*modules, *timers, *clients], seen):
        rest += sys.getsizeof(thing)
        for history in _histories(thing):
            histories.append(history)
            seen.add(id(history[0]))
        if (package := str(type(thing).__module__).partition(".")[0]) in BACK_ENDS:
            back_ends.add(package)
    seen -= {id(held) for held, _ in histories}
    capped = sum(map(sys.getsizeof, _reachable([held for held, _ in histories], seen)))
    overfull = [
        f"{len(held)} entries, capped at {cap}" for held, cap in histories if len(held) > cap
    ]
    return MemorySample(orders, capped, rest, overfull, back_ends)


def growth(samples):
    """From the first third of the run to the last, in bytes outside the capped histories.

    Books buffer and calls queue during a fault, but only a leak keeps the low point up.
    """
    sizes, third = [sample.rest for sample in samples], max(len(samples) // 3, 1)
    return int(min(sizes[-third:]) - median(sizes[:third]))


def memory(samples, clients):
    if (grown := growth(samples)) > clients * _SLACK_BYTES:
        yield Check.MEMORY, f"by {grown:,} bytes: {[sample.rest for sample in samples]}"
    for text in samples[-1].overfull:
        yield Check.MEMORY, f"a history has {text}"


def sockets(port):
    """Run this while the sandbox is up: its closing would close what the clients forgot."""
    for thing in gc.get_objects():
        if type(thing) is socket.socket:
            with suppress(OSError):
                if thing.getpeername()[1:2] == (port,):
                    yield Check.LEAKED_SOCKET, repr(thing)
