"""The doctor's checks. Each finding that is not good comes with a remedy."""

import os
import time
from collections.abc import AsyncIterator, Awaitable
from contextlib import suppress
from dataclasses import dataclass
from statistics import median
from typing import Any, Literal

from binance_async.client import Client
from binance_async.core.errors import AuthError, Banned, BinanceError, ConfigError, RateLimited
from binance_async.core.products import DEFAULT, products

_KEY_SETTINGS = ("api_key", "api_secret", "private_key", "passphrase")
_PROBES = 5
# The exchange refuses a timestamp that is a second ahead, or older than recvWindow.
_CLOCK_MS = 1000
_SLOW_MS, _TOO_SLOW_MS = 500, 5000
_BUSY = 0.8

_SET_A_KEY = (
    "Set BINANCE_API_KEY, and BINANCE_API_SECRET or BINANCE_PRIVATE_KEY. "
    "`binance-async keygen` makes an Ed25519 key."
)
_REACH = "Check --venue, DNS and the firewall, and that the exchange serves this region."
_SOCKETS = "Let WebSocket upgrades to {} through the firewall or proxy."
_REPLACE_KEY = (
    "In the exchange's API management, check that the key exists on this venue, allows this "
    "machine's IP, and belongs to this secret or private key."
)


@dataclass(frozen=True)
class Check:
    name: str
    status: Literal["ok", "warn", "fail", "skip"]
    finding: str
    remedy: str | None = None


def check_key(settings: dict[str, Any]) -> tuple[Client, Check]:
    """Make a client, without the key if that is broken, so that the other checks can go on."""
    public = {name: value for name, value in settings.items() if name not in _KEY_SETTINGS}
    keyless = Client(**public, max_wait=0)
    try:
        client = Client(**settings, max_wait=0)
    except ConfigError as error:
        return keyless, Check("key", "fail", str(error), _SET_A_KEY)
    signer = client._wiring.identity.signer
    if signer is None and "api_key" in settings:
        return client, Check("key", "fail", "the API key has no secret to go with it", _SET_A_KEY)
    if signer is None:
        return client, Check("key", "warn", "none is set, so only public data works", _SET_A_KEY)
    found = f"a readable {signer.kind} key"
    with suppress(OSError, ValueError):  # It may be the key itself, and no path.
        path = os.path.expanduser(settings.get("private_key", ""))
        if os.name == "posix" and os.stat(path).st_mode & 0o077:
            remedy = f"chmod 600 {path}"
            return client, Check("key", "warn", f"{found}, open to other users", remedy)
    return client, Check("key", "ok", found)


async def check_venue(client: Client, key: Check) -> AsyncIterator[Check]:
    yield key
    hosts, samples = client.venue._hosts(DEFAULT), list[tuple[float, float]]()
    rest = await _guard("rest", _rest(client, samples), _REACH)
    yield rest
    yield await _guard("ws_api", _ws_api(client), _SOCKETS.format(hosts.ws_api))
    yield await _guard("streams", _streams(client), _SOCKETS.format(hosts.streams))
    if rest.status == "fail":
        for name in ("latency", "clock", "signature", "permissions", "limits"):
            yield Check(name, "skip", "needs REST")
        return
    yield _latency(median(trip for trip, _ in samples))
    yield _clock(*min(samples))

    signed = Check("signature", "skip", "needs a key")
    flags: dict[str, bool] = {}
    if client._wiring.identity.signer is not None:
        signed = await _guard("signature", _signature(client, flags), _REPLACE_KEY)
    yield signed
    if signed.status == "ok":
        yield await _guard("permissions", _permissions(client, flags["can_trade"]), _REPLACE_KEY)
    else:
        yield Check("permissions", "skip", "needs a key that is accepted")
    yield await _guard("limits", _limits(client, signed.status == "ok"), _REACH)
    for record in products():
        if record.time and record.name != DEFAULT and client.venue._has(record.name):
            yield await _other_host(client, record.name, record.time.path)


async def _other_host(client: Client, name: str, path: str) -> Check:
    """Only a warning, since many accounts use no product but spot."""
    try:
        await client.with_options(max_wait=0).request("GET", path)
    except BinanceError as error:
        return Check(name, "warn", str(error), f"If you use client.{name}: {_REACH}")
    return Check(name, "ok", f"{client.venue._hosts(name).rest} answers")


async def _guard(name: str, check: Awaitable[Check], remedy: str) -> Check:
    try:
        return await check
    except RateLimited as error:
        cause = "This IP is banned" if isinstance(error, Banned) else "A limit is used up"
        remedy = (
            f"{cause}: wait {error.retry_after:.0f} s, and stop whatever else calls from this IP "
            "or join it with shared_limits."
        )
        return Check(name, "fail", str(error), remedy)
    except BinanceError as error:
        return Check(name, "fail", str(error), remedy)


async def _rest(client: Client, samples: list[tuple[float, float]]) -> Check:
    """Fill ``samples`` with round trips, and how far this machine was ahead, in milliseconds."""
    await client.spot.rest.ping()
    for _ in range(_PROBES):
        sent = time.time()
        reply = await client.request("GET", "/api/v3/time")
        received = time.time()
        if not isinstance(reply, dict) or not isinstance(reply.get("serverTime"), int):
            return Check("rest", "fail", "the reply to /api/v3/time holds no time", _REACH)
        samples.append(((received - sent) * 1000, (sent + received) * 500 - reply["serverTime"]))
    return Check("rest", "ok", f"{client.venue._hosts(DEFAULT).rest} answers")


async def _ws_api(client: Client) -> Check:
    await client.spot.ws.ping()
    started = time.perf_counter()
    await client.spot.ws.ping()
    return Check("ws_api", "ok", f"answers in {(time.perf_counter() - started) * 1000:.1f} ms")


async def _streams(client: Client) -> Check:
    async with client.spot.streams.trades("BTCUSDT"):
        return Check("streams", "ok", "a subscription was confirmed")


def _latency(trip: float) -> Check:
    finding = f"median REST round trip {trip:.1f} ms, of {_PROBES}"
    if trip < _SLOW_MS:
        return Check("latency", "ok", finding)
    remedy = "Run nearer to the exchange, or raise recv_window and timeout."
    return Check("latency", "warn" if trip < _TOO_SLOW_MS else "fail", finding, remedy)


def _clock(trip: float, ahead: float) -> Check:
    side = "ahead of" if ahead > 0 else "behind"
    finding = (
        f"this machine is {abs(ahead):.0f} ms {side} the exchange, to within {trip / 2 + 1:.0f} ms"
    )
    if abs(ahead) - trip / 2 < _CLOCK_MS:
        return Check("clock", "ok", finding)
    remedy = "Turn on time sync (NTP). This client corrects for it, but other programs get -1021."
    return Check("clock", "warn", finding, remedy)


async def _signature(client: Client, flags: dict[str, bool]) -> Check:
    account = await client.spot.rest.account(omit_zero_balances=True)
    flags["can_trade"] = account.can_trade
    return Check("signature", "ok", "the exchange accepted a signed call")


async def _permissions(client: Client, can_trade: bool) -> Check:
    name = "permissions"
    if not can_trade:
        remedy = "Look for a restriction or a pending verification in the account's settings."
        return Check(name, "fail", "the account may not trade", remedy)
    try:
        key = await client.wallet.api_restrictions()
    except (AuthError, RateLimited):
        raise
    except BinanceError:
        return Check(name, "ok", "the account may trade; the key's own rights could not be read")
    rights = {
        "spot and margin trading": key.enable_spot_and_margin_trading,
        "futures": key.enable_futures,
        "margin loans": key.enable_margin,
        "withdrawals": key.enable_withdrawals,
    }
    allowed = ", ".join(right for right, held in rights.items() if held) or "reading only"
    finding = f"{allowed}; from {'listed IPs' if key.ip_restrict else 'any IP'}"
    if expiry := key.trading_authority_expiration_time:
        finding += f"; trading expires on {expiry:%Y-%m-%d}"
    advice = {
        "Enable trading on the key, if it is to place orders.": not (
            key.enable_spot_and_margin_trading or key.enable_futures
        ),
        "Switch withdrawals off, unless this key needs them.": key.enable_withdrawals,
        "Restrict the key to this machine's IP.": not key.ip_restrict,
    }
    remedy = " ".join(text for text, applies in advice.items() if applies)
    return Check(name, "warn" if remedy else "ok", finding, remedy or None)


async def _limits(client: Client, signed: bool) -> Check:
    if signed:
        await client.spot.rest.connect()  # Learns the account's order counts.
    kinds = [f"{DEFAULT} {kind}" for kind in (("weight", "orders") if signed else ("weight",))]
    usage = [window for window in client.usage() if window.name in kinds]
    finding = "; ".join(f"{u.name} {u.used}/{u.limit} in {u.seconds:g} s" for u in usage)
    if all(window.used < _BUSY * window.limit for window in usage):
        return Check("limits", "ok", finding)
    remedy = "Another program is using this IP or account: slow it down, or use shared_limits."
    return Check("limits", "warn", finding, remedy)
