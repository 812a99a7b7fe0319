"""Which exchange a client talks to."""

import re
from dataclasses import dataclass
from typing import Any, ClassVar
from urllib.parse import urlsplit

from binance_async.core.errors import ConfigError
from binance_async.core.products import product

_is_header_name = re.compile(r"[A-Za-z0-9_-]+").fullmatch


@dataclass(frozen=True, slots=True)
class Hosts:
    """One product's REST origin, WebSocket API address and stream origin."""

    rest: str
    ws_api: str | None = None
    streams: str | None = None
    #: The origin of its binary streams, and the header that gives them the API key.
    sbe: str | None = None
    api_key_header: str = ""


@dataclass(frozen=True, repr=False)
class Venue:
    """An exchange: one of the constants, or ``at`` for any other host."""

    PRODUCTION: ClassVar["Venue"]
    TESTNET: ClassVar["Venue"]
    DEMO: ClassVar["Venue"]
    US: ClassVar["Venue"]

    name: str
    #: The REST and WebSocket origins of every product, in place of the hosts in its record.
    _origin: tuple[str, str] | None = None
    api_key_header: str = "X-MBX-APIKEY"

    @classmethod
    def at(
        cls, origin: str, ws_origin: str | None = None, api_key_header: str = "X-MBX-APIKEY"
    ) -> "Venue":
        """Every product on one host, under Binance's own paths."""
        rest = _read_origin(origin, "origin", ("https", "http"))
        sockets = _read_origin(ws_origin or rest, "ws_origin", ("wss", "ws", "https", "http"))
        sockets = re.sub("^http", "ws", sockets)
        if not isinstance(api_key_header, str) or not _is_header_name(api_key_header):
            raise ConfigError(f"{api_key_header!r:.60} cannot be the name of a header")
        return cls(rest, (rest, sockets), api_key_header)

    @classmethod
    def _parse(cls, text: str) -> "Venue":
        """``production``, ``testnet``, ``demo`` or ``us`` in any letter case, or an origin."""
        if "://" in text:
            return cls.at(text)
        for venue in (cls.PRODUCTION, cls.TESTNET, cls.DEMO, cls.US):
            if text.strip().lower() == venue.name:
                return venue
        raise ConfigError(
            f"unknown venue {text!r:.40}: use production, testnet, demo, us or an http(s):// origin"
        )

    def _has(self, name: str) -> bool:
        return "://" in self.name or self.name in product(name).hosts

    def _hosts(self, name: str) -> Hosts:
        record = product(name)
        if not self._has(name):
            raise ConfigError(f"{self!r} has no {record.title}")
        sbe = record.sbe_hosts.get(self.name)
        if self._origin:
            rest, sockets = self._origin
            has_streams = any(streams for *_, streams in record.hosts.values())
            ws_api = record.ws_path and sockets + record.ws_path
            sbe = sockets if sbe or (record.sbe_hosts and "://" in self.name) else None
            return Hosts(rest, ws_api, sockets if has_streams else None, sbe, self.api_key_header)
        rest, ws_api, streams = record.hosts[self.name]
        ws_api = ws_api and f"wss://{ws_api}{record.ws_path}"
        streams, sbe = streams and f"wss://{streams}", sbe and f"wss://{sbe}"
        return Hosts(f"https://{rest}", ws_api, streams, sbe, self.api_key_header)

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, list):  # Version 0.1.0 stored the hosts of each product that it had.
            name, hosts, *_, header = state
            origin = (hosts.rest, hosts.streams) if "://" in name else None
            state = {"name": name, "_origin": origin, "api_key_header": header}
        vars(self).update(state)

    def __repr__(self) -> str:
        return f"Venue.at({self.name!r})" if "://" in self.name else f"Venue.{self.name.upper()}"


def _read_origin(text: str, name: str, schemes: tuple[str, ...]) -> str:
    try:
        parts = urlsplit(text.strip())
        valid = parts.scheme in schemes and bool(parts.hostname) and parts.port != 0
    except (ValueError, AttributeError, TypeError):
        valid = False
    # The text is not echoed, as it may hold a password.
    if not valid or parts.query or parts.fragment or "@" in parts.netloc or " " in text.strip():
        raise ConfigError(
            f"{name} must look like {schemes[0]}://host[:port], with no query or credentials"
        )
    return f"{parts.scheme}://{parts.netloc.lower()}{parts.path.rstrip('/')}"


Venue.PRODUCTION = Venue("production")
Venue.TESTNET = Venue("testnet")
Venue.DEMO = Venue("demo")
Venue.US = Venue("us")
