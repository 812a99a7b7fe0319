"""The thread that runs a blocking client's loop, and the calls that are handed to it."""

import asyncio
import logging
import os
import threading
import weakref
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import suppress
from contextvars import ContextVar
from enum import Enum, auto
from inspect import isawaitable, iscoroutine
from typing import Any

from binance_async.blocking.executor import DaemonExecutor
from binance_async.core.errors import ConfigError
from binance_async.orders.tracker import Tracker
from binance_async.orders.write import QUEUED, Write

logger = logging.getLogger("binance_async.session")

Close = Callable[[], Coroutine[Any, Any, None]]
# On Windows, Ctrl-C is seen only between waits.
_POLL_SECONDS = 0.2
_EXIT_SECONDS = 5.0
_current_job: ContextVar["Job | None"] = ContextVar("job", default=None)


class Job:
    """One call from another thread, and the writes that it has made."""

    def __init__(self, function: Callable[[], Any]) -> None:
        self.task: asyncio.Task[None] | None = None
        self.done = threading.Event()
        self.writes: list[Write] = []
        self.value: Any = None
        self.error: BaseException | None = None
        self._function = function

    async def run(self) -> None:
        token = _current_job.set(self)
        try:
            value = self._function()
            self.value = await value if isawaitable(value) else value
        except BaseException as error:  # It belongs to the caller's thread.
            self.error = error
        finally:
            _current_job.reset(token)
            self.done.set()

    def cancel_unless_sent(self) -> None:
        if all(write.state is QUEUED for write in self.writes):
            self.cancel()
        elif not self.done.is_set():
            logger.warning("waiting for the outcome of a write: interrupt again to give up")

    def cancel(self) -> None:
        if self.task is not None:
            self.task.cancel()

    def wait(self) -> None:
        while not self.done.wait(_POLL_SECONDS):
            pass

    def result(self) -> Any:
        if isinstance(self.error, asyncio.CancelledError):
            raise ConfigError("the client is closed")
        if self.error is not None:
            raise self.error
        return self.value


def _note_write(write: Write) -> None:
    # A task that a call leaves running keeps that call's context.
    if (job := _current_job.get()) is not None and not job.done.is_set():
        job.writes.append(write)


class _State(Enum):
    #: No thread yet, so that a process may still fork.
    NEW = auto()
    RUNNING = auto()
    CLOSED = auto()


class _Thread:
    """Kept apart from ``Worker``, so that a running thread keeps no forgotten client alive."""

    def __init__(self, close: Close) -> None:
        self.state = _State.NEW
        self.lock = threading.RLock()
        self._close = close
        self._thread: threading.Thread | None = None

    def begin(self) -> None:
        self.loop = asyncio.new_event_loop()
        self.loop.set_default_executor(DaemonExecutor())
        self.pid = os.getpid()
        self._stopping = self.loop.create_future()
        self.state = _State.RUNNING
        # Made only now, since one from before a fork cannot be started. As a daemon, it cannot
        # keep the program from ending.
        self._thread = threading.Thread(target=self._run, name="binance_async", daemon=True)
        self._thread.start()

    @property
    def is_current(self) -> bool:
        return threading.current_thread() is self._thread

    def join(self, timeout: float | None = None) -> None:
        if self._thread is not None and not self.is_current:
            self._thread.join(timeout)

    @property
    def is_inherited(self) -> bool:
        return self.state is not _State.NEW and self.pid != os.getpid()

    def _run(self) -> None:
        # As the interpreter ends, the runner's last step can no longer start its thread.
        with suppress(RuntimeError), asyncio.Runner(loop_factory=lambda: self.loop) as runner:
            serving = runner.get_loop().create_task(self._serve())
            while not serving.done():
                try:
                    self.loop.run_until_complete(serving)
                except (SystemExit, KeyboardInterrupt):  # Callers still wait for this loop.
                    logger.exception("a callback cannot end the program from the client's thread")

    async def _serve(self) -> None:
        await self._stopping
        await self._close()

    def stop(self, timeout: float | None) -> None:
        if self.is_inherited:
            return
        with self.lock:
            if self.state is _State.NEW:
                self.begin()  # A journal must be closed too.
            if self.state is _State.RUNNING:
                self.state = _State.CLOSED
                self.loop.call_soon_threadsafe(self._stopping.set_result, None)
        self.join(timeout)


def _stop_quietly(thread: _Thread) -> None:
    with suppress(RuntimeError):  # The interpreter is ending, and the thread never started.
        thread.stop(_EXIT_SECONDS)


class Worker:
    """Runs ``close`` when it is closed, when nothing refers to it any more, or at exit."""

    def __init__(self, close: Close, tracker: Tracker) -> None:
        self._thread = _Thread(close)
        self._finalizer = weakref.finalize(self, _stop_quietly, self._thread)
        self._interrupted_reads: dict[AsyncIterator[Any], Job] = {}
        tracker.on_open = _note_write

    def read(self, function: Callable[[], Any]) -> Any:
        """Run a function that needs no loop, but must not run beside one."""
        with self._thread.lock:
            if self._thread.state is _State.NEW:
                return function()
        return self.call(function)

    def call(self, function: Callable[[], Any]) -> Any:
        """Run a function on the loop, and await its result there if need be."""
        if self._thread.is_current:
            return _call_from_callback(function)
        job = self._start(function)
        try:
            job.wait()
        except BaseException as interrupt:
            self._finish(job, interrupt)
            raise
        return job.result()

    def next_of(self, iterator: AsyncIterator[Any]) -> Any:
        job = self._interrupted_reads.pop(iterator, None) or self._start(iterator.__anext__)
        try:
            job.wait()
        except BaseException:
            # The read goes on, since cancelling it could lose the item that it is about to get.
            self._interrupted_reads[iterator] = job
            raise
        return job.result()

    def _start(self, function: Callable[[], Any]) -> Job:
        thread, job = self._thread, Job(function)
        if thread.is_inherited:
            raise ConfigError(
                "this client was in use before the process forked, so its thread is the parent's: "
                "make a new one in the child"
            )
        if thread.is_current:
            raise _cannot_wait()
        with thread.lock:
            if thread.state is _State.NEW:
                thread.begin()
            if thread.state is _State.RUNNING:
                thread.loop.call_soon_threadsafe(_create_task, job)
                return job
        # A closed client has nothing to wait for: each call ends, or fails, at its first step.
        thread.join()
        steps = job.run()
        with suppress(StopIteration):
            steps.send(None)
            steps.throw(ConfigError("the client is closed"))
        return job

    def close(self) -> None:
        self._thread.stop(None)
        self._finalizer.detach()

    def _finish(self, job: Job, interrupt: BaseException) -> None:
        """After Ctrl-C: end the call, but first learn what became of a write that has left."""
        try:
            self._soon(job.cancel_unless_sent)
            job.wait()
        except BaseException:
            self._soon(job.cancel)
            raise
        if job.writes and not isinstance(job.error, asyncio.CancelledError):
            outcome = vars(interrupt)["outcome"] = job.error or job.value
            interrupt.add_note(f"The interrupted call ended in {outcome!r}")
            logger.warning("the interrupted call ended in %r", outcome)

    def _soon(self, callback: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # The loop has closed, and ended every job.
            self._thread.loop.call_soon_threadsafe(callback)


def _create_task(job: Job) -> None:
    job.task = asyncio.create_task(job.run())
    # A task that is cancelled before its first step runs none of its code.
    job.task.add_done_callback(lambda task: _end_unstarted(job))


def _end_unstarted(job: Job) -> None:
    if not job.done.is_set():
        job.error = asyncio.CancelledError()
        job.done.set()


def _call_from_callback(function: Callable[[], Any]) -> Any:
    value = function()
    if iscoroutine(value):
        value.close()
        raise _cannot_wait()
    return value


def _cannot_wait() -> ConfigError:
    return ConfigError(
        "a callback runs on the client's own thread, where a call cannot wait, so nothing was "
        "sent: hand the work to another thread, or use a prepared order's submit"
    )
