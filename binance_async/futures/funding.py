"""An account's funding payments, each once.

Their events carry no id and may name no symbol, so they only say when to read the income history.
"""

import asyncio
from collections import deque
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from datetime import datetime
from math import inf
from typing import Any, Generic, Protocol, Self, TypeVar

from binance_async.core.errors import StreamError, Unavailable
from binance_async.core.numbers import to_millis
from binance_async.live.account.checkpoint import Checkpoint
from binance_async.live.account.lifecycle import State
from binance_async.live.account.mirror import Mirror
from binance_async.live.account.reads import NotServed

# The history may lag the event, so it is read again. The first pause lets a round's events gather.
_READS_AFTER_SECONDS = (0.25, 5.0, 30.0)
# Each read reaches this far back into the last one's span, for rows that were entered late.
_OVERLAP_MS = 3_600_000


class Payment(Protocol):
    @property
    def tran_id(self) -> int: ...
    @property
    def symbol(self) -> str: ...
    @property
    def time(self) -> datetime: ...
    @property
    def raw(self) -> Any: ...


IncomeT = TypeVar("IncomeT", bound=Payment)


def _mark(row: Payment) -> tuple[str, int]:
    """One round of funding can give its rows one id, in hedge mode even on one symbol."""
    time = to_millis(row.time, "time")
    return f"funding {row.symbol} {row.tran_id} {time} {row.raw.get('income')}", time


class Funding(Generic[IncomeT]):
    """It reads only while someone waits on it, so it holds nothing for a reader that is away."""

    def __init__(
        self, mirror: Mirror[Any], read_ledger: Callable[..., AsyncIterator[list[IncomeT]]]
    ) -> None:
        self._mirror = mirror
        self._read_ledger = read_ledger
        self._checkpoint = Checkpoint()
        self._since = 0
        self._seen: dict[str, int] = {}
        self._ready: deque[IncomeT] = deque()
        # When to read, by the loop's clock.
        self._due: list[float] = []
        self._changed = asyncio.Event()

    async def start(self) -> None:
        mirror = self._mirror
        self._checkpoint = checkpoint = mirror.checkpoint("funding")
        since = checkpoint.since or mirror.settings.since
        self._since = (since or mirror.entry) // 1000 * 1000  # Rows are dated in whole seconds.
        if since is None:
            with suppress(NotServed):  # Payments from earlier in the entry's second do not count.
                await self._read()
            while self._ready:
                checkpoint.take(*_mark(self._ready.popleft()))
                checkpoint.finish()
        checkpoint.advance(self._since)

    def expect(self, is_certain: bool) -> None:
        now = asyncio.get_running_loop().time()
        if is_certain:
            first, *later = (now + pause for pause in _READS_AFTER_SECONDS)
            self._due = [min([first, *self._due]), *later]
        elif not self._due or self._due[0] > now:
            self._due.insert(0, now)
        self._changed.set()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> IncomeT:
        self._checkpoint.finish()
        while not self._ready or self._mirror.state is State.CLOSED:
            try:
                await self._mirror.run(self._read_when_due)
            except NotServed as refusal:
                raise Unavailable(f"the income history cannot be read: {refusal}") from None
            except StreamError:
                if self._mirror.error is None:
                    raise StopAsyncIteration from None
                raise
        self._checkpoint.take(*_mark(self._ready[0]))
        return self._ready.popleft()

    async def _read_when_due(self) -> None:
        loop = asyncio.get_running_loop()
        while (due := self._due[0] if self._due else inf) > loop.time() + 1e-3:
            self._changed.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout_at(None if due == inf else due):
                    await self._changed.wait()
        began, server_time = max(due, loop.time()), self._mirror.session.clock.now()
        await self._read()
        self._due = [due for due in self._due if due > began]
        self._since = max(self._since, int(server_time - _OVERLAP_MS) // 1000 * 1000)
        self._seen = {key: time for key, time in self._seen.items() if time >= self._since}
        self._checkpoint.advance(self._since)

    async def _read(self) -> None:
        async for page in self._read_ledger(self._since, income_type="FUNDING_FEE"):
            for row in page:
                key, time = _mark(row)
                if key not in self._seen and key not in self._checkpoint.handled:
                    self._seen[key] = time
                    self._ready.append(row)
                    self._checkpoint.queued(1)
