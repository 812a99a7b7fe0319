"""How every connection leaves this machine: the proxy and the TLS settings."""

import asyncio
import socket
import ssl as tls
from base64 import b64encode
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from typing import Any
from urllib.parse import SplitResult, unquote, unquote_to_bytes, urlsplit

from binance_async.core.errors import ConfigError

_PROXY_PORTS = {"http": 80, "socks5": 1080, "socks5h": 1080, "socks4": 1080, "socks4a": 1080}
_LONGEST_HEAD = 16_384


class Network:
    def __init__(self, proxy: str | None = None, ssl: tls.SSLContext | bool | None = None) -> None:
        if not (ssl is None or ssl is True or isinstance(ssl, tls.SSLContext)):
            raise ConfigError("ssl must be an ssl.SSLContext; verification cannot be switched off")
        self.ssl = ssl if isinstance(ssl, tls.SSLContext) else None
        self.proxy = proxy
        self._proxy = None if proxy is None else _parse_proxy(proxy)
        self.is_socks = self._proxy is not None and self._proxy.scheme != "http"
        if self.is_socks and not (find_spec("python_socks") and find_spec("aiohttp_socks")):
            raise ConfigError("a SOCKS proxy needs the `socks` extra: install binance-async[socks]")

    def context_for(self, url: str) -> tls.SSLContext | None:
        return (self.ssl or _default_context()) if url.startswith("wss:") else None

    def socks_arguments(self) -> dict[str, Any]:
        """The proxy, as python-socks and aiohttp-socks both take it."""
        from python_socks import ProxyType

        proxy: Any = self._proxy
        return {
            "proxy_type": ProxyType.SOCKS5 if "5" in proxy.scheme else ProxyType.SOCKS4,
            "host": proxy.hostname,
            "port": proxy.port or _PROXY_PORTS[proxy.scheme],
            "username": unquote(proxy.username or "") or None,
            "password": unquote(proxy.password or "") or None,
            "rdns": proxy.scheme != "socks4",  # Which cannot pass a name on.
        }

    async def connect(self, url: str) -> socket.socket:
        """A TCP connection to a WebSocket's host, through the proxy if there is one.

        The WebSocket libraries could do this, but their versions differ in which proxies they
        take, and in whether they decode a password.
        """
        target, proxy = urlsplit(url), self._proxy
        host, port = target.hostname or "", target.port or (443 if target.scheme == "wss" else 80)
        if proxy is None:
            return await _dial(host, port)
        if self.is_socks:
            from python_socks.async_.asyncio import Proxy

            return await Proxy(**self.socks_arguments()).connect(host, port)
        tcp = await _dial(proxy.hostname or "", proxy.port or _PROXY_PORTS[proxy.scheme])
        try:
            await _tunnel(tcp, proxy, f"[{host}]:{port}" if ":" in host else f"{host}:{port}")
        except BaseException:
            tcp.close()
            raise
        return tcp


def _parse_proxy(proxy: str) -> SplitResult:
    with suppress(ValueError, AttributeError, TypeError):
        parts = urlsplit(proxy)
        if parts.scheme in _PROXY_PORTS and parts.hostname and parts.port != 0:
            return parts
    raise ConfigError("proxy must look like http://[user:password@]host:port, or socks5://...")


async def _dial(host: str, port: int) -> socket.socket:
    loop = asyncio.get_running_loop()
    *others, last = await loop.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    for address in others:
        with suppress(OSError):
            return await _dial_one(address)
    return await _dial_one(last)


async def _dial_one(address: Any) -> socket.socket:
    tcp = socket.socket(*address[:3])
    try:
        tcp.setblocking(False)
        await asyncio.get_running_loop().sock_connect(tcp, address[4])
    except BaseException:
        tcp.close()
        raise
    return tcp


async def _tunnel(tcp: socket.socket, proxy: SplitResult, target: str) -> None:
    """Ask an HTTP proxy for a tunnel (RFC 9110, section 9.3.6)."""
    loop, lines = asyncio.get_running_loop(), [f"CONNECT {target} HTTP/1.1", f"Host: {target}"]
    if proxy.username is not None:
        credentials = unquote_to_bytes(f"{proxy.username}:{proxy.password or ''}")
        lines.append(f"Proxy-Authorization: Basic {b64encode(credentials).decode()}")
    await loop.sock_sendall(tcp, "\r\n".join([*lines, "", ""]).encode())
    head = b""
    while b"\r\n\r\n" not in head:  # Nothing follows it, since the client speaks first.
        chunk = await loop.sock_recv(tcp, 4096)
        head += chunk
        if not chunk or len(head) > _LONGEST_HEAD:
            raise ConnectionError("the proxy did not answer as an HTTP proxy does")
    status = head.partition(b" ")[2][:3].decode("ascii", "replace")
    if not status.startswith("2"):
        raise ConnectionError(f"the proxy refused the tunnel with status {status}")


@cache
def _default_context() -> tls.SSLContext:
    # Loading the system's certificates blocks the loop for tens of milliseconds, so do it once.
    return tls.create_default_context()
