"""Real processes that share one virtual clock.

The parent and its children take turns. A child runs until it has nothing left to do, says when it
next wants to wake, and waits. The clock jumps only when nobody has work, so minutes of timeouts
cost nothing and a busy machine changes no outcome. Children come from a fork server that has
already imported the package.
"""

import asyncio
import multiprocessing
import os
import runpy
import selectors
import sys
import time
from contextlib import suppress
from math import inf
from pathlib import Path
from types import ModuleType

from binance_async.sandbox.replay.virtual_time import HARMLESS_STEP

_PRELOAD = [
    "websockets.asyncio.client",
    "picows",
    *(
        f"binance_async.{name}"
        for name in ("orders.journal", "orders.on_exit", "session.prepared", "transport.rest")
    ),
    *(
        f"binance_async.{product}.{part}"
        for product in ("spot", "usdm")
        for part in ("product", "live_account", "exposure")
    ),
]
# The longest that a child may keep its turn, on the wall.
_TURN_SECONDS = 60


def _settled(selector):
    """What is ready, once the kernel has delivered what was sent."""
    if not HARMLESS_STEP:
        time.sleep(0.0005)
    return selectors.DefaultSelector.select(selector, 0)


class _Loop(asyncio.SelectorEventLoop):
    def __init__(self, clock):
        self.clock = clock
        super().__init__(clock)

    def time(self):
        return self.clock.now

    def run_in_executor(self, executor, func, *args):
        """At once, since a thread would not keep to the turns."""
        job = self.create_future()
        try:
            job.set_result(func(*args))
        except Exception as error:
            job.set_exception(error)
        return job


class _ParentClock(selectors.DefaultSelector):
    def __init__(self):
        super().__init__()
        self.now = 1000.0
        self.epoch = time.time() - self.now
        self.children = []

    def select(self, timeout=None):
        if (ready := super().select(0)) or timeout == 0:
            return ready
        wakes = [child.take_turn(self.now) for child in tuple(self.children)]
        if ready := _settled(self):
            return ready
        wake = min([*wakes, inf if timeout is None else self.now + timeout])
        if wake == inf:
            raise RuntimeError("every process is waiting, and no timer is set")
        self.now = max(self.now, wake)
        return []


def parent_loop():
    return _Loop(_ParentClock())


class Child:
    """A process that runs ``main(link, *arguments)``, which calls ``asyncio.run`` once.

    ``on_note`` gets each ``link.note(...)``, and ``("idle",)`` at the end of each turn.
    """

    def __init__(self, main, *arguments, on_note=lambda *note: None):
        loop = asyncio.get_running_loop()
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload([*_PRELOAD, __name__, main.__module__])
        self._clock = loop.clock
        self._on_note = on_note
        self._commands = []
        self._pipe, theirs = context.Pipe()
        given = theirs, self._clock.epoch, dict(os.environ), main, arguments
        self._process = context.Process(target=_start, args=given, daemon=True)
        program, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:  # Each child would otherwise import this program again.
            self._process.start()
        finally:
            sys.modules["__main__"] = program
        theirs.close()
        self._clock.children.append(self)
        #: Gives the exit status, which is negative after a fatal signal.
        self.ended = loop.create_future()

    def signal(self, number):
        if not self.ended.done():
            os.kill(self._process.pid, number)

    def signal_after(self, number, calls, note=None):
        """The signal comes so many function calls after the next note of that kind, or from now.

        That reaches moments in the middle of the child's work, and not just those when it waits.
        """
        self._commands.append((number, calls, note))

    def take_turn(self, now):
        """Return when it next wants to run."""
        commands, self._commands = self._commands, []
        with suppress(ConnectionError):
            self._pipe.send((now, commands))
        while note := self._receive():
            if note[0] == "idle":
                self._on_note("idle")
                return note[1]
            self._on_note(*note)
        self._process.join()
        self._pipe.close()
        self._clock.children.remove(self)
        if not self.ended.done():
            self.ended.set_result(self._process.exitcode)
        return now

    def _receive(self):
        if not self._pipe.poll(_TURN_SECONDS):
            self._process.kill()
        with suppress(EOFError, ConnectionError):
            return self._pipe.recv()


class Link(selectors.DefaultSelector):
    """A child's end of the pipe, and its loop's clock."""

    def __init__(self, pipe):
        super().__init__()
        self._pipe = pipe
        self._awaited = {}
        self._wait_for_turn()

    def note(self, kind, *values):
        """Tell the parent. It is kept even if this process dies in the next instruction."""
        self._pipe.send((kind, *values))
        if kind in self._awaited:
            _count_down(*self._awaited.pop(kind))

    def select(self, timeout=None):
        if (ready := super().select(0)) or timeout == 0:
            return ready
        wake = inf if timeout is None else self.now + timeout
        counting = sys.getprofile()
        sys.setprofile(None)  # Waiting is not work.
        while not ready and self.now < wake:
            self._pipe.send(("idle", wake))
            counting = self._wait_for_turn() or counting
            ready = _settled(self)
        sys.setprofile(counting)
        return ready

    def _wait_for_turn(self):
        try:
            self.now, commands = self._pipe.recv()
        except (EOFError, ConnectionError):
            os._exit(1)  # The parent has gone.
        self._awaited |= {note: (number, calls) for number, calls, note in commands}
        if None in self._awaited:
            return _count_down(*self._awaited.pop(None))
        return None


def _count_down(number, calls):
    def count(*_):
        nonlocal calls
        if (calls := calls - 1) < 0:
            sys.setprofile(None)
            os.kill(os.getpid(), number)

    sys.setprofile(count)
    return count


def _start(pipe, epoch, environment, main, arguments):
    os.environ.clear()
    os.environ.update(environment)
    link = Link(pipe)
    time.time, time.monotonic = lambda: epoch + link.now, lambda: link.now

    def run(work):
        with asyncio.Runner(loop_factory=lambda: _Loop(link)) as runner:
            return runner.run(work)

    asyncio.run = run
    main(link, *arguments)


def script(link, path, *words):
    """A ``main`` for any program."""
    sys.argv = [str(path), *map(str, words)]
    sys.path.insert(0, str(Path(path).parent))
    runpy.run_path(str(path), run_name="__main__")
