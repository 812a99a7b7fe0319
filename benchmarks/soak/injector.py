"""Every fault of the sandbox, in shuffled rounds so that they overlap in ever new ways."""

import asyncio
from collections import Counter
from itertools import cycle

from binance_async.sandbox import Faults

from .adapters import SYMBOLS
from .records import Check

#: How often each kind of fault comes in a round. ``Injector`` has a method for each.
FAULTS = {
    **dict.fromkeys(("drop", "cut", "fail", "execute_late", "delay"), 10),
    "junk": 5,
    **dict.fromkeys(("lose_events", "lag", "rate_limit", "step_clock"), 3),
    **dict.fromkeys(("cut_sockets", "silence", "outage", "shut_down", "end_user_streams"), 1),
    **dict.fromkeys(("neighbour", "overrun", "ban"), 1),
    **dict.fromkeys(("slow_link", "mute", "move_address", "firewall"), 1),
    **dict.fromkeys(("junk_cancel", "empty_reply", "raise_weight"), 1),
}

_WRITES = ("order.place",) * 4 + (
    "order.cancel",
    "order.cancelReplace",
    "order.amend.keepPriority",
    "order.modify",
)
_READS = ("order.status", "depth", "myTrades", "openOrders.status", "time", "session.logon")
_KINDS = (None, "api", "streams")
# (status, code). After the first kind the call may have taken effect, after the second never.
_DOUBTFUL = ((502, None), (503, -1008), (504, -1007), (500, -1006), (500, -1000), (408, -1007))
_CERTAIN = ((503, -1001), (400, -1021))
_LATENCIES = ((0.005, 0.005), (0.03, 0.02), (0.3, 0.2), (1.5, 1.0))
# (status, body) from a gateway in front of the exchange. None says what became of the call.
_JUNK = ((200, {"message": "maintenance"}), (200, {"success": False}), (302, ""), (499, "<html>"))
_ADDRESS_FORMS = ("path", "events", "query")
_STREAMS = ("user", *(f"{symbol.lower()}@depth@100ms" for symbol in SYMBOLS))
_MUTED_SECONDS = 20
_FIREWALL_SECONDS = 10
# For each host. A client that does not pause sends every call that its bots make.
_FIREWALL_CALLS = 40
# What was sent before a ban was known may arrive for this long.
_IN_FLIGHT_SECONDS = 1.5
# Or for this long after the port reopens, if it was still connecting.
_CONNECT_SECONDS = 8
# A client may sit a ban out for longer than it lasts, and would seem to know of the next one.
_BETWEEN_BANS_SECONDS = 25


def fault_names():
    return {name for name in vars(Faults) if not name.startswith("_")}


class _Counted:
    def __init__(self, faults, used):
        self._faults = faults
        self._used = used

    def __getattr__(self, name):
        self._used[name] += 1
        return getattr(self._faults, name)


class Injector:
    def __init__(self, sandbox, kinds, random, records, mean_seconds_apart=1.5):
        self.used = Counter()
        #: How many times every kind has been injected.
        self.rounds = 0
        self._silent_until = {"book": 0.0, "account": 0.0}
        self._left_to_lose = sandbox.faults._plan.lost_events
        self._last_left_to_lose = {}
        self._hub = sandbox.usdm._exchange.listen_keys._hub
        self._silently_ended_keys = set()
        self._sandbox = sandbox
        self._addresses = cycle(_ADDRESS_FORMS)
        self._to_mute = cycle(_STREAMS)
        self._faults = _Counted(sandbox.faults, self.used)
        self._random = random
        self._records = records
        self._kinds = kinds
        self._mean_seconds_apart = mean_seconds_apart
        self._queue = []
        self._is_running = False
        self._calm_until = 0.0
        self._injected_418s = 0
        self._connecting_until = 0.0
        self._skew = random.choice((-30, 30))
        self._faults.skew_clock(self._skew)

    async def run(self):
        """Inject faults until ``stop``, then wait for the last of them to end."""
        self._is_running = True
        # Some faults last a while. One of those does not begin again until it has ended.
        lasting = {}
        async with asyncio.TaskGroup() as group:
            while self._is_running:
                await asyncio.sleep(self._random.expovariate(1 / self._mean_seconds_apart))
                if asyncio.get_running_loop().time() < self._calm_until:
                    continue
                kind = self._next_kind()
                if (kind not in lasting or lasting[kind].done()) and (
                    episode := getattr(self, f"_{kind}")()
                ):
                    lasting[kind] = group.create_task(episode)
                self.rounds += not self._queue
        self._faults.clear()

    def stop(self):
        self._is_running = False

    def calm(self, seconds):
        """Call off the faults that are waiting, and inject none for a while."""
        self._faults.clear()
        self._calm_until = asyncio.get_running_loop().time() + seconds

    def silent_until(self, view):
        """Until when changes to a "book" or an "account" may be lost on a healthy connection."""
        self._note_losses()
        return self._silent_until[view]

    def audit_bans(self):
        if earned := self._sandbox.status_counts[418] - self._injected_418s:
            self._records.found(Check.EARNED_BAN, f"{earned} replies of 418 outside injected bans")

    def audit(self):
        self.audit_bans()
        if set(self._kinds) == FAULTS.keys():
            for name in sorted(fault_names() - self.used.keys()):
                self._records.found(Check.UNUSED_FAULT, f"Faults.{name} was never called")

    def _next_kind(self):
        if not self._queue:
            self._queue = [kind for kind in self._kinds for _ in range(FAULTS.get(kind, 1))]
            self._random.shuffle(self._queue)
        return self._queue.pop()

    def _target(self):
        return self._random.choice(self._random.choice((_WRITES, _WRITES, _READS, (None,))))

    def _call_fault(self):
        random = self._random
        return {
            "count": random.randint(1, 3),
            "executed": random.random() < 0.6,
            "on": self._target(),
        }

    def _drop(self):
        self._faults.drop_next_reply(**self._call_fault())

    def _cut(self):
        self._faults.cut_next(**self._call_fault())

    def _fail(self):
        failure = self._random.choice(_DOUBTFUL + _CERTAIN)
        never = {"executed": False} if failure in _CERTAIN else {}
        self._faults.fail_next(*failure, **self._call_fault() | never)

    def _rate_limit(self):
        self._faults.fail_next(
            429, -1003, retry_after=self._random.uniform(0.5, 3), on=self._target()
        )

    def _execute_late(self):
        # Some fall within the request's five seconds, and some beyond.
        self._faults.execute_late(self._random.uniform(0.01, 6), on=self._random.choice(_WRITES))

    def _slow_engine(self):
        """Not in ``FAULTS``: if another fault hides the -1007, no client can know to wait."""
        seconds = self._random.uniform(18, 40)
        self._faults.execute_late(seconds, on="order.place", past_recv_window=True)

    def _delay(self):
        self._faults.delay_next_reply(self._random.uniform(0.1, 14), on=self._target())

    def _junk(self):
        self._faults.junk_next(*self._random.choice(_JUNK), **self._call_fault())

    def _empty_reply(self):
        self._faults.edit_next_reply(lambda reply: {}, on=self._random.choice(_WRITES))

    def _junk_cancel(self):
        self._faults.junk_next(*_JUNK[0], on="order.cancel")

    def _note_silence(self, stream, seconds):
        """A stream, or with None any, is about to lose events without a sign."""
        until = asyncio.get_running_loop().time() + seconds
        for view in {"user": ["account"], None: ["account", "book"]}.get(stream, ["book"]):
            self._silent_until[view] = max(self._silent_until[view], until)

    def _note_losses(self):
        """``drop_events`` takes a stream's next events, however long they are in coming. And a
        connection whose key has ended without a word loses them all, until it is replaced."""
        if any(map(self._hub.subscribers.get, self._silently_ended_keys)):
            self._note_silence("user", 0)
        for stream, count in self._last_left_to_lose.items():
            if self._left_to_lose.get(stream, 0) < count:
                self._note_silence(stream, 0)
        self._last_left_to_lose = dict(self._left_to_lose)

    def _lose_events(self):
        stream = self._random.choice((*_STREAMS, "user", None))
        self._note_losses()
        self._faults.drop_events(self._random.randint(1, 4), stream)
        self._note_losses()

    async def _mute(self):
        stream = next(self._to_mute)
        self._note_silence(stream, _MUTED_SECONDS)
        self._faults.mute(stream)
        await asyncio.sleep(_MUTED_SECONDS)
        self._faults.unmute()

    async def _move_address(self):
        """Only one form of the futures account's address delivers, for a while."""
        self._note_silence("user", _MUTED_SECONDS)
        self._sandbox.usdm.deliver_user_data(next(self._addresses))
        await asyncio.sleep(_MUTED_SECONDS)
        self._sandbox.usdm.deliver_user_data(*_ADDRESS_FORMS)

    async def _slow_link(self):
        self._faults.throttle_sockets(self._random.choice((100, 400)), self._random.choice(_KINDS))
        await asyncio.sleep(self._random.uniform(10, 30))
        self._faults.throttle_sockets(None)

    async def _firewall(self):
        replies = self._sandbox.status_counts
        before = replies[403]
        self._faults.firewall(_FIREWALL_SECONDS)
        await asyncio.sleep(_FIREWALL_SECONDS)
        if (calls := replies[403] - before) > _FIREWALL_CALLS:
            self._records.found(Check.SENT_TO_FIREWALL, f"{calls} in {_FIREWALL_SECONDS} s")

    def _raise_weight(self):
        """Until the faults are next cleared, an operation costs more than the client believes."""
        self._faults.set_weight(self._random.randint(2, 8), on="order.status")

    async def _lag(self):
        outbound, inbound = self._random.choice(_LATENCIES)
        self._faults.latency(outbound, inbound=inbound)
        await asyncio.sleep(self._random.uniform(2, 20))
        self._faults.latency(0)

    def _step_clock(self):
        self._faults.skew_clock(self._skew + self._random.uniform(-4, 4))

    def _cut_sockets(self):
        self._faults.cut_sockets(self._random.choice(_KINDS))

    def _silence(self):
        self._faults.silence_sockets(self._random.choice(_KINDS))

    def _outage(self):
        kind = self._random.choice(_KINDS)
        seconds = self._random.choice((2, 8, 45))
        self._faults.refuse_connections(seconds, kind)
        if kind is None:
            self._connecting_until = asyncio.get_running_loop().time() + seconds + _CONNECT_SECONDS
        if self._random.random() < 0.5:
            self._faults.cut_sockets(kind)

    def _shut_down(self):
        self._faults.server_shutdown(self._random.uniform(0.1, 8), self._random.choice(_KINDS))

    def _end_user_streams(self):
        if self._random.random() < 0.3:
            self._note_silence("user", 1)
            self._silently_ended_keys |= self._hub.listen_keys
            self._sandbox.usdm.expire_listen_keys(announce=False)
        self._faults.terminate_user_streams()

    def _neighbour(self):
        self.use_weight(0.5)

    def _overrun(self):
        self.use_weight(1)

    def use_weight(self, share):
        limits, transport = self._sandbox.limits, self._random.choice(("rest", "ws"))
        self._faults.use_weight(int(limits.weight * share))
        weight = int(limits.usdm_weight * share)
        self._faults.use_weight(weight, on="/fapi/v1/depth", transport=transport)

    async def _ban(self):
        """Ban the clients, and listen for any call that comes once they know."""
        loop, replies = asyncio.get_running_loop(), self._sandbox.status_counts
        seconds = self._random.uniform(15, 40)
        before, ends = replies[418], loop.time() + seconds
        self._records.ban_reported.clear()
        self._faults.ban(seconds)
        # A step of the exchange's clock may end the ban this much sooner.
        watch_until = ends - 8
        while loop.time() < watch_until and not self._records.ban_reported.is_set():
            await asyncio.sleep(0.25)
        await asyncio.sleep(_IN_FLIGHT_SECONDS)
        await asyncio.sleep(min(self._connecting_until, watch_until) - loop.time())
        known = replies.total()
        await asyncio.sleep(watch_until - loop.time())
        if late := replies.total() - known:
            self._records.found(Check.SENT_IN_BAN, f"{late} calls came after it was known")
        await asyncio.sleep(ends - loop.time())
        self._faults.clear()
        self._injected_418s += replies[418] - before
        await asyncio.sleep(_BETWEEN_BANS_SECONDS)
