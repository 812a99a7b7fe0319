"""Which budgets a host has, and the registry through which clients in one process share them."""

import asyncio
import os
import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from binance_async.limits import state
from binance_async.limits.clock import Clock
from binance_async.limits.firewall import Refusals
from binance_async.limits.limiter import Limiter
from binance_async.limits.state import Pause
from binance_async.limits.window import RETIRED, Window

#: (limit, seconds) for each window of a budget.
Sizes = Iterable[tuple[int, int]]

UNIT_SECONDS = {"SECOND": 1, "MINUTE": 60, "HOUR": 3600, "DAY": 86400}


def _suffix(seconds: int) -> str:
    unit, size = next(item for item in reversed(UNIT_SECONDS.items()) if seconds % item[1] == 0)
    return f"{seconds // size}{unit[0]}"


@dataclass(frozen=True, slots=True)
class Usage:
    """One window of one budget. ``used`` includes calls in flight."""

    name: str
    seconds: float
    used: int
    limit: int
    resets_in: float


class Budget:
    """One thing that the exchange counts, by IP or for one ``account``, in one or more windows."""

    def __init__(self, name: str, account: str, header: str | None, headroom: float) -> None:
        self.name = name
        self.account = account
        self.header = header
        self.headroom = headroom
        self.windows: dict[int, Window] = {}

    @property
    def sizes(self) -> list[tuple[int, int]]:
        return [(window.size, seconds) for seconds, window in self.windows.items()]

    def resize(self, sizes: Sizes) -> None:
        """Take this list of windows in place of the present one."""
        from multidict import istr  # Here, so that importing the package does not load it.

        windows = {}
        for size, seconds in sizes:
            # An ``istr`` spares each look at a reply's headers a change of case.
            header = self.header and istr(self.header + _suffix(seconds))
            windows[seconds] = self.windows.get(seconds) or Window(
                self.name, size, seconds, header, self.headroom, self.account
            )
            windows[seconds].resize(size)
        for seconds in self.windows.keys() - windows.keys():
            retired = self.windows[seconds]  # Calls in flight still point to it.
            retired.resize(RETIRED)
            for window in windows.values():
                window.close(retired.gate.closed_until)
        self.windows = windows

    def usage(self, now: float) -> Iterator[Usage]:
        for seconds, window in self.windows.items():
            window.roll(now)
            counter = window.counter
            yield Usage(self.name, seconds, counter.used, window.size, (counter.end - now) / 1000)


class Host:
    """The budgets of one origin, as seen from one address."""

    def __init__(self, origin: str, proxy: str | None) -> None:
        self.origin = origin
        self.proxy = proxy
        self.limiter = Limiter()
        self.budgets: dict[tuple[str, str], Budget] = {}
        #: Goes up whenever a budget's windows are replaced.
        self.version = 0
        #: When the limits of each product and account were last read, by the server's clock.
        self.learned_at: dict[tuple[str, str], float] = {}
        self.refusals: defaultdict[Window, Refusals] = defaultdict(Refusals)
        self._users = 0
        self._keep_until = 0.0
        self._clocks: dict[tuple[str, asyncio.AbstractEventLoop], Clock] = {}
        #: Pauses that others have told of, for budgets that this process has not used yet.
        self._early_pauses: dict[tuple[str, str], dict[int, Pause]] = {}

    def clock(self, product: str) -> Clock:
        """Clients that share windows and bans must agree on the time, even before they sync."""
        key = product, asyncio.get_running_loop()
        with _hosts_lock:
            if key not in self._clocks:
                like = next(reversed(self._clocks.values()), None)
                self._clocks = {k: v for k, v in self._clocks.items() if not k[1].is_closed()}
                self._clocks[key] = Clock(like)
                if like is None:
                    self._recall_pauses(self._clocks[key])
            return self._clocks[key]

    def _recall_pauses(self, clock: Clock) -> None:
        pauses, offset = state.recall(self.origin, self.proxy)
        clock.zero += offset  # Or the first sync would lengthen or shorten them.
        for pause in sorted(pauses):
            self.pause(pause)

    def note_pauses(self, clock: Clock) -> None:
        """For the processes that start before they are over."""
        state.note(self.origin, self.proxy, self.pauses(clock.now()), clock.offset)

    def budget(
        self,
        name: str,
        sizes: Sizes,
        *,
        account: str = "",
        header: str | None = None,
        headroom: float = 0,
    ) -> Budget:
        """The budget of this IP, or of one ``account``; ``sizes`` are its defaults."""
        key = name, account
        with self.limiter.lock:
            if key not in self.budgets:
                self.budgets[key] = Budget(name, account, header, headroom)
                self.budgets[key].resize(sizes)
                for pause in self._early_pauses.pop(key, {}).values():
                    self.pause(pause)
            return self.budgets[key]

    def learn(self, budget: Budget, sizes: Sizes) -> None:
        with self.limiter.lock:
            budget.resize(sizes)
            self.version += 1
            self.limiter.rouse_all()

    def windows(self) -> list[Window]:
        budgets = tuple(self.budgets.values())
        return [window for budget in budgets for window in budget.windows.values()]

    def pauses(self, now: float) -> list[Pause]:
        """The ban and the closed gates that are in force."""
        pauses = [Pause(w.gate.closed_until, w.name, w.seconds, w.account) for w in self.windows()]
        return [pause for pause in (Pause(self.limiter.banned_until), *pauses) if pause.until > now]

    def pause(self, pause: Pause) -> None:
        """Obey a pause that another process has met."""
        key, until = (pause.budget, pause.account), pause.until
        with self.limiter.lock:
            if not pause.budget:
                if until > self.limiter.banned_until:
                    self.limiter.ban(until)
            elif key in self.budgets:
                # A process that has not learned the limits may name a window that is not ours.
                own = self.budgets[key].windows
                windows = [own[pause.seconds]] if pause.seconds in own else [*own.values()]
                if any(window.gate.closed_until < until for window in windows):
                    self.limiter.close_gate(windows, until)
            else:
                self._early_pauses.setdefault(key, {})[pause.seconds] = pause

    def matters_until(self) -> float:
        """When the last count, gate or ban runs out."""
        ends = (max(window.counter.end, window.gate.closed_until) for window in self.windows())
        return max([self.limiter.banned_until, *ends])

    def for_child(self) -> "Host":
        """A copy for a forked process, where the parent's calls will never end and so are spent."""
        child = Host(self.origin, self.proxy)
        child._keep_until = time.monotonic() + 86_400 if self._users else self._keep_until
        child.learned_at, child._clocks = dict(self.learned_at), dict(self._clocks)
        child._early_pauses = self._early_pauses
        for old in self.budgets.values():
            new = child.budget(
                old.name, old.sizes, account=old.account, header=old.header, headroom=old.headroom
            )
            for seconds, window in old.windows.items():
                counter = new.windows[seconds].counter
                counter.end, counter.unreported = window.counter.end, window.counter.used
        for pause in self.pauses(now=0):
            child.pause(pause)
        return child


_hosts: dict[tuple[str, str | None], Host] = {}
_hosts_lock = threading.Lock()


def join(origin: str, proxy: str | None) -> Host:
    """Each proxy is another IP: its reports and bans say nothing about the rest."""
    with _hosts_lock:
        now = time.monotonic()
        for key, idle in tuple(_hosts.items()):
            if not idle._users and now > idle._keep_until:
                del _hosts[key]
        host = _hosts.get((origin, proxy)) or Host(origin, proxy)
        _hosts[origin, proxy] = host
        host._users += 1
        return host


def leave(host: Host, now: float) -> None:
    """Counts, gates and bans outlive the last client, so that the next one respects them too."""
    with _hosts_lock:
        host._users -= 1
        if not host._users:
            host._keep_until = time.monotonic() + (host.matters_until() - now) / 1000


def forget(origin: str) -> None:
    """Drop what is known of a server that has gone, as its port may be used again."""
    with _hosts_lock:
        for key in [key for key in _hosts if key[0] == origin]:
            del _hosts[key]
    state.forget(origin)


def _after_fork() -> None:
    """The child has none of its parent's other threads, so a lock that one held stays held."""
    global _hosts_lock
    _hosts_lock = threading.Lock()
    for key, host in tuple(_hosts.items()):
        host.limiter.after_fork()  # The parent's calls settle when they are collected.
        _hosts[key] = host.for_child()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
