"""Gathering evidence: asking the exchange, again and again, until a verdict can be given."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from itertools import chain, repeat
from math import ceil, inf, log2
from typing import TYPE_CHECKING, Any, NamedTuple

from binance_async.core.endpoint import CANCEL, READ, Endpoint, plain_json
from binance_async.core.errors import BinanceError, ConfigError, NotFound, RateLimited, Unavailable
from binance_async.core.operations import registry
from binance_async.core.operations.untyped import table
from binance_async.orders.doubt import Doubt
from binance_async.orders.ledger import Ledger
from binance_async.orders.pending import DEFAULT_RECV_WINDOW_MS, Pending
from binance_async.orders.recovery.base import judge
from binance_async.orders.recovery.evidence import (
    NORMAL_MS,
    Evidence,
    Query,
    Verdict,
    Wait,
    unknown,
)
from binance_async.session.options import Options

if TYPE_CHECKING:
    from binance_async.session.session import Session

_LOOKUP_SECONDS = 5.0
_GIVE_UP_SECONDS = 30.0
# How long ``resolve`` waits for a backend that keeps saying that it is slow.
_PATIENCE_MS = 3 * NORMAL_MS
# A list costs about as much as this many single lookups.
_LIST_COST = 5
# An answer that was asked for this little before a round began belongs to it.
_SAME_ROUND_MS = 20
# A timer can fire this early. The next pause must then not end on the multiple that it woke for.
_TIMER_SLACK_SECONDS = 0.02


class _Asked(NamedTuple):
    at: float
    answer: asyncio.Task[Any]
    #: The writes that have had it. Each needs a newer one next time.
    readers: set[tuple[str, int]]


class _Pace:
    """Keeps many searches cheap. They wake together, so that equal queries are sent once."""

    def __init__(self, steps: tuple[float, ...]) -> None:
        self._steps = steps
        self._groups: Counter[object] = Counter()

    @contextmanager
    def counting(self, doubt: Doubt) -> Iterator[None]:
        group = Counter([_group(doubt)])
        self._groups += group
        try:
            yield
        finally:
            self._groups -= group

    def is_shared(self, doubt: Doubt) -> bool:
        return self._groups[_group(doubt)] >= _LIST_COST

    def pauses(self) -> Iterator[float]:
        """Each ends on a multiple of a power of two, which grows with the cost of a round."""
        for step in chain(self._steps, repeat(self._steps[-1])):
            cost = sum(min(count, _LIST_COST) for count in self._groups.values())
            if cost >= _LIST_COST:
                step = min(2 ** ceil(log2(max(step, 1) * cost / _LIST_COST)), 8 * self._steps[-1])
            now = asyncio.get_running_loop().time()
            yield step - (now + _TIMER_SLACK_SECONDS) % step + _TIMER_SLACK_SECONDS


def _group(doubt: Doubt) -> object:
    """The same for writes that one list would show."""
    lookup = doubt.kind.lookup
    if lookup is None or doubt.kind.action != "places" or not (lookup.history or lookup.listing):
        return doubt
    return lookup.route, repr(lookup.scope_of(doubt.write.params))


class Search:
    """The lookups of one session. It never sends a write."""

    def __init__(self, session: "Session", ledger: Ledger, sessions: Iterable["Session"]) -> None:
        self._session = session
        self._ledger = ledger
        self._sessions = sessions
        #: When a part of a reply, which the session does not read, last blamed the backend.
        self.row_slow_at = -inf
        self._normal_since = inf
        self._asked: dict[Query, _Asked] = {}
        self._searches = _Pace((0.25, 0.5, 1, 1, 2))
        self._watches = _Pace((2, 4, 4, 8, 8, 8, 16, 16, 16, 16, 32))

    def slow_at(self) -> float:
        """Products with one clock, or with one budget, have one backend."""
        clock, budgets = self._session.clock, self._session.profile.budgets
        siblings = (s for s in self._sessions if s.clock is clock or s.profile.budgets == budgets)
        return max(self.row_slow_at, *(each.slow_at for each in siblings))

    def record(self, write: Pending) -> None:
        """Note in ``write``, and in the journal, what is known of the backend by now."""
        write.slow = Evidence(inf, slow_at=self.slow_at()).is_slow_for(write)
        self._ledger.doubted(write)

    async def verdict(self, doubt: Doubt, options: Options, *, caller_waits: bool) -> Verdict:
        """Look until the write is found or can no longer take effect, or nobody answers."""
        pace, loop = self._searches, self._session.loop
        last_moment = max(self.now(doubt), doubt.write.expires_at) + _PATIENCE_MS
        with pace.counting(doubt):
            pauses = pace.pauses()
            if pace.is_shared(doubt):
                await self._session.pause(next(pauses))
            give_up = loop.time() + _GIVE_UP_SECONDS
            while True:
                evidence = Evidence(inf, caller_waits=caller_waits, shared=pace.is_shared(doubt))
                try:
                    async with asyncio.timeout_at(give_up):
                        found = await self._look(doubt, evidence, options, CANCEL)
                except (Unavailable, RateLimited) as error:
                    pause = max(next(pauses), getattr(error, "retry_after", 0))
                    if loop.time() + pause >= give_up:
                        return _failed(error)
                except (TimeoutError, BinanceError) as error:
                    return _failed(str(error) or f"no answer within {_GIVE_UP_SECONDS:g} s.")
                else:
                    if isinstance(found, Verdict):
                        return found
                    if self.now(doubt) > last_moment:
                        return unknown("The backend is still slow.", final=False)
                    pause = min(next(pauses), self._until(found, doubt, evidence.shared))
                    give_up = loop.time() + pause + _GIVE_UP_SECONDS
                await self._session.pause(pause)

    async def watch(
        self, doubt: Doubt, options: Options, seconds: float, is_reused: Callable[[], bool]
    ) -> Verdict | None:
        """Look now and then, and at least once, for an order that was said not to exist."""
        pace, session = self._watches, self._session
        end = session.loop.time() + seconds
        with pace.counting(doubt):
            for pause in pace.pauses():
                await session.pause(pause)
                if (found := await self._glance(doubt, options)) and not is_reused():
                    return found
                if session.loop.time() >= end or session.closed:
                    break
        return None

    async def _glance(self, doubt: Doubt, options: Options) -> Verdict | None:
        """Apart from ``watch``, so that no list of orders is kept while that sleeps."""
        evidence = Evidence(inf, watching=True, shared=self._watches.is_shared(doubt))
        with suppress(BinanceError):
            found = await self._look(doubt, evidence, options, READ)
            if isinstance(found, Verdict) and found.outcome == "done":
                return found
        return None

    def _until(self, wait: Wait, doubt: Doubt, shared: bool) -> float:
        seconds = (max(wait.until - self.now(doubt), 0) + _SAME_ROUND_MS + 5) / 1000
        # Those that share a list also end together, on an even second.
        return seconds + -(self._session.loop.time() + seconds) % 2 if shared else seconds

    def now(self, doubt: Doubt) -> float:
        # A step forward does not hasten the verdict: the exchange's clock may step back again.
        clock = self._session.clock
        return clock.now() - max(clock.zero - doubt.zero, 0)

    async def _look(
        self, doubt: Doubt, evidence: Evidence, options: Options, priority: int
    ) -> Verdict | Wait:
        """One round: give the judge the answers that it asks for."""
        write, lookup, memory = doubt.write, doubt.kind.lookup, self._ledger.memory
        self.record(write)
        oldest = max(self._session.clock.now() - _SAME_ROUND_MS, write.sent_at)
        evidence.asked_at = self.now(doubt)
        while True:
            if lookup is not None:
                evidence.claims = memory.claims((write.product, lookup.id, write.symbol))
            evidence.slow_at = self.slow_at()
            normal = self._normal_since > evidence.slow_at
            evidence.normal_since = self._normal_since if normal else inf
            query = judge(doubt.kind, write, evidence)
            if not isinstance(query, Query):
                return query
            asked = self._asked.get(query)
            if asked is None or asked.at < oldest or write.key in asked.readers:
                asked = self._start(query, _for_lookups(options, write), priority)
            asked.readers.add(write.key)
            evidence.answers[query] = await asyncio.shield(asked.answer)
            # The lookup itself may have shown that the clock was ahead.
            evidence.asked_at = min(evidence.asked_at, asked.at, self.now(doubt))

    def _start(self, query: Query, options: Options, priority: int) -> _Asked:
        def forget() -> None:
            if self._asked.get(query) is asked:
                del self._asked[query]

        def ended(task: asyncio.Task[Any]) -> None:
            if task.cancelled() or task.exception():
                self._normal_since = inf
            elif not self.slow_at() < self._normal_since < inf:
                self._normal_since = self._session.clock.now()
            self._session.loop.call_later(1, forget)

        task = asyncio.create_task(self._ask(query, options, priority))
        self._asked[query] = asked = _Asked(self._session.clock.now(), task, set())
        task.add_done_callback(ended)
        return asked

    async def _ask(self, query: Query, options: Options, priority: int) -> Any:
        endpoint, params = _as_json(query.route), dict(query.params)
        # Over REST: the socket that lost the reply may be the very thing that is broken.
        with suppress(NotFound):
            return await self._session.call(
                endpoint, params, options, "rest", priority=priority, internal=True
            )
        return None

    async def close(self) -> None:
        """Wait for the lookups that the session's end has cut off."""
        answers = [asked.answer for asked in self._asked.values()]
        await asyncio.gather(*answers, return_exceptions=True)


def _failed(problem: object) -> Verdict:
    return unknown(f"The lookup failed too: {problem}", final=False)


def _for_lookups(options: Options, write: Pending) -> Options:
    """A lookup gets its own patience: the write's may be far too short for one."""
    return Options(
        timeout=max(_LOOKUP_SECONDS, min(options.timeout, 3 * _LOOKUP_SECONDS)),
        recv_window=write.recv_window if write.recv_window > DEFAULT_RECV_WINDOW_MS else None,
        max_wait=_LOOKUP_SECONDS,
    )


@cache
def _as_json(route: str) -> Endpoint[Any]:
    operation = registry.by_route(route) or table().get(route)
    if operation is None or operation.endpoint.effect != READ:
        raise ConfigError(f"{route} is not a read that this package knows")
    return replace(operation.endpoint, returns=plain_json)
