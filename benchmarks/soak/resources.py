"""The clients' own memory and sockets, in a process that they share with a growing ledger."""

import asyncio
import gc
import logging
import socket
import sys
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from statistics import median
from types import CodeType, CoroutineType, FunctionType, ModuleType

from .records import Check

BACK_ENDS = [name for name in ("picows", "websockets") if find_spec(name)]
# A client's pool of connections and its buffers swell by up to this much in its first faults.
_SLACK_BYTES = 70_000
_FOREIGN = ("benchmarks.", "binance_async.sandbox")
# The classes that keep histories, and the most entries that any of their containers may have.
_CAPS = {
    "binance_async.live.account.state.Orders": 10_000,
    "binance_async.live.account.fills.Seen": 11_000,  # Trimmed only once a recovery is over.
    "binance_async.live.account.receipts.Receipts": 512,
    "binance_async.orders.memory.Memory": 4096,
    "binance_async.orders.doubts.Doubts": 1000,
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
    """The containers that are meant to grow up to a cap, each with its cap."""
    cap = _CAPS.get(f"{type(thing).__module__}.{type(thing).__name__}")
    if cap is None:
        return []
    names = getattr(thing, "__dict__", None) or type(thing).__slots__
    parts = (getattr(thing, name) for name in names)
    return [(part, cap) for part in parts if isinstance(part, dict | set | deque)]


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
