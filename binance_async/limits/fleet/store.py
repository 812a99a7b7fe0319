"""The connection to Redis or Valkey, and the names of the keys."""

import asyncio
import hashlib
import re
import secrets
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple
from urllib.parse import urlsplit

import orjson

from binance_async.core.errors import ConfigError
from binance_async.limits.fleet.lease import Claim, Grant
from binance_async.limits.fleet.script import SCRIPT

_SCRIPT_SHA = hashlib.sha1(SCRIPT.encode(), usedforsecurity=False).hexdigest()
_GROUP = re.compile(r"[A-Za-z0-9_.:-]{1,64}")
_FORMS = "redis://[user:password@]host[:port][/db], rediss://... or unix:///path"


class Notice(NamedTuple):
    """Something for every member to know, for so long."""

    name: str
    by_account: bool
    left_ms: int
    value: Any = 0
    #: ``urgent`` and ``quiet`` replace a notice that ends sooner, with and without telling
    #: everyone at once. ``restore`` only puts back one that the store has lost.
    mode: Literal["urgent", "quiet", "restore"] = "quiet"


class Address:
    """The checked ``shared_limits`` and ``ip_group`` of a client. It opens nothing."""

    def __init__(self, url: str | None, ip_group: str | None) -> None:
        if url is None:
            raise ConfigError("ip_group has no meaning without shared_limits")
        if not isinstance(url, str) or not url.startswith(("redis://", "rediss://", "unix://")):
            raise ConfigError(f"shared_limits must be a URL: {_FORMS}")
        if ip_group is not None and not (isinstance(ip_group, str) and _GROUP.fullmatch(ip_group)):
            raise ConfigError("ip_group must be 1 to 64 letters, digits and the signs _ . : -")
        self.ip_group = ip_group or "default"
        self._pool = _parse(url)
        if self._pool is None:
            raise ConfigError(
                f"shared_limits cannot be read as {_FORMS}. Percent-encode the password, and "
                "pass only options that redis-py knows."
            )
        settings = self._pool.connection_kwargs
        self.db = settings.get("db", 0)
        self._where = settings.get("path") or f"{settings['host']}:{settings.get('port', 6379)}"

    def connection(self) -> Any:
        return self._pool.make_connection()

    def explain(self, error: BaseException) -> str:
        """An error in words. A server may quote the command that it refuses, even ``AUTH``."""
        text = str(error).partition("with args")[0] or "no answer in time"
        password = self._pool.connection_kwargs.get("password")
        return f"{type(error).__name__}: {text.replace(password, '***') if password else text}"

    def __repr__(self) -> str:
        return f"Redis at {self._where}"


def _parse(url: str) -> Any:
    """Return ``None`` for a bad URL: the parsers' own errors quote it."""
    try:
        from redis.asyncio.connection import ConnectionPool, parse_url
    except ImportError:
        raise ConfigError("shared_limits needs this package's [redis] extra") from None
    with suppress(Exception):
        parts = urlsplit(url)
        if parts.scheme == "unix":
            sound = bool(parts.path and not parts.hostname)
        else:
            sound = bool(parts.hostname and re.fullmatch(r"/?\d*", parts.path))
        # With a bare "#" or "?" in it, the start of a password would be taken for the port.
        if sound and "#" not in url and "@" not in parts.query:
            settings: dict[str, Any] = {**parse_url(url)}
            # Patience and retries are the fleet's business.
            settings.update(
                protocol=2, socket_timeout=None, health_check_interval=0, decode_responses=False
            )
            pool: Any = ConnectionPool(**settings)
            pool.make_connection()
            return pool
    return None


class Store:
    """One member's two connections: one asks, and one listens. They may raise anything."""

    def __init__(self, address: Address, origin: str, account: str) -> None:
        self._address = address
        self._member = secrets.token_hex(8)
        # The braces put every key that one call of the script touches in one cluster slot.
        prefix = f"binance_async:1:{{{origin}}}"
        self._boards = f"{prefix}:ip:{address.ip_group}", f"{prefix}:account:{account}"
        # Channels, unlike keys, are common to all of a server's databases.
        self._channels = [f"{board}:{address.db}" for board in self._boards]
        self._asking: Any = None
        self._listening: Any = None
        self._writers: list[Any] = []

    async def open(self) -> None:
        await self.close()  # A task that was cancelled has left its connections open.
        self._asking, self._listening = self._address.connection(), self._address.connection()
        for connection in (self._asking, self._listening):
            await connection.connect()
            self._writers.append(getattr(connection, "_writer", None))
        await self._listening.send_command("SUBSCRIBE", *self._channels)
        for _ in self._channels:
            await self._listening.read_response()

    async def listen(self, on_message: Callable[[str], None]) -> None:
        """Pass on what other members publish, until the connection fails."""
        while True:
            message = await self._listening.read_response()
            if message[0] == b"message":
                member, _, subject = message[2].decode().partition(" ")
                if member != self._member:
                    on_message(subject)

    async def keep_alive(self) -> None:
        """Routers drop a connection that only ever listens."""
        await self._listening.send_command("PING")

    async def exchange(
        self, claims: Sequence[Claim], notices: Sequence[Notice], *, joining: bool = False
    ) -> tuple[list[Grant], list[Notice]]:
        """One round trip: a grant for each claim, and every notice that is in force."""
        from redis.exceptions import NoScriptError

        keys = [*self._boards]
        for claim in claims:
            stem = f"{self._boards[claim.by_account]}:{claim.name}"
            keys += (f"{stem}:{claim.number + step}" for step in (-1, 0, 1))
        question = {
            "member": self._member,
            "channels": self._channels,
            "joining": joining,
            "claims": [claim._asdict() for claim in claims],
            "notices": [tuple(notice) for notice in notices],
        }
        arguments = len(keys), *keys, orjson.dumps(question)
        try:
            await self._asking.send_command("EVALSHA", _SCRIPT_SHA, *arguments)
            answer = await self._asking.read_response()
        except NoScriptError:
            await self._asking.send_command("EVAL", SCRIPT, *arguments)
            answer = await self._asking.read_response()
        grants, posted = orjson.loads(answer)
        return [Grant(*grant) for grant in grants], [Notice(*notice) for notice in posted]

    async def close(self) -> None:
        # A polite close of TLS would wait on a server that hangs, and redis-py has no other.
        while self._writers:
            with suppress(Exception):
                self._writers.pop().transport.abort()
        for connection in filter(None, (self._asking, self._listening)):
            with suppress(Exception):
                await connection.disconnect(nowait=True)
        self._asking = self._listening = None
        await asyncio.sleep(0)  # The loop closes the sockets on its next turn.
