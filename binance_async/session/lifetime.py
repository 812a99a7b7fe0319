"""The event loop and the process that a session belongs to, and its end."""

import asyncio
import os
from weakref import WeakSet

from binance_async.core.errors import ConfigError

_open: WeakSet["Lifetime"] = WeakSet()
# In a forked child, these still hold the parent's sockets. Were they collected, their finalisers
# would take those sockets off the parent's selector too.
_inherited: list[object] = []


class Lifetime:
    """``holder`` is whatever holds the sockets."""

    def __init__(self, holder: object) -> None:
        self.loop = asyncio.get_running_loop()
        #: The only loop that may use the sockets. In a forked child, none may.
        self.owner: object = self.loop
        self.closed = False
        self._holder = holder
        self._closing = self.loop.create_future()
        _open.add(self)

    @property
    def is_inherited(self) -> bool:
        return self.owner is not self.loop

    def check_owner(self) -> None:
        if self.is_inherited:
            raise ConfigError(
                "this client was in use before the process forked, so its connections are the "
                "parent's: make a new one in the child"
            )
        self.check_open()
        if asyncio._get_running_loop() is not self.loop:
            raise ConfigError(
                "a client works on one event loop only: make a new one for this loop, or from "
                "another thread use asyncio.run_coroutine_threadsafe"
            )

    def check_open(self) -> None:
        if self.closed:
            raise ConfigError("the client is closed")

    async def pause(self, seconds: float) -> None:
        """Sleep in a caller's task, which closing does not cancel, and so must wake."""
        await asyncio.wait([self._closing], timeout=seconds)

    def end(self) -> None:
        self.closed = True
        _open.discard(self)
        if not self.loop.is_closed():
            self._closing.set_result(None)


def _disown_all() -> None:
    for lifetime in _open:
        lifetime.owner = object()
        _inherited.append(lifetime._holder)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
