"""A reply that comes late, in pieces or only in part still warns of what its status says."""

import asyncio
import ssl

import pytest
import trustme

from binance_async import Banned, BinanceError, OutcomeUnknown, RateLimited
from tests.support.gateway import Gateway
from tests.support.orders import MARKET

ORDER = "POST /api/v3/order"
SLOW = b'{"code":-1007,"msg":"Timeout waiting for response from backend server."}'


def head(status, headers="", size=None):
    return f"HTTP/1.1 {status} X\r\n{headers}Content-Length: {size or len(SLOW)}\r\n\r\n".encode()


@pytest.fixture(params=["plain", "tls"])
async def behind(request, sandbox):
    """A gateway, and a client that goes through it."""
    server_side, options = None, {}
    if request.param == "tls":
        authority, server_side = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert("127.0.0.1").configure_cert(server_side)
        authority.configure_trust(
            options.setdefault("ssl", ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
        )
    async with (
        Gateway(sandbox, server_side) as gateway,
        sandbox.client(venue=gateway.url, **options) as client,
    ):
        await client.spot.rest.ping()
        yield gateway, client


@pytest.mark.parametrize(
    "steps",
    [
        (11, head(500) + SLOW, 1),
        (11, head(500), 1, SLOW[:9], 1, SLOW[9:], 1),
        (11, head(504), 1),
        (11, head(504), 60),
        (head(504) + SLOW[:9], 1),
        (head(504), 60),
        (head(408, size=5_000_000) + b" " * 5_000_000, 1),
    ],
    ids=["late", "late in pieces", "late and cut", "late and stalled", "cut", "stalled", "huge"],
)
async def test_a_slow_backend_is_not_taken_for_an_order_that_was_never_placed(behind, steps):
    gateway, client = behind
    gateway.answer(ORDER, *steps)
    with pytest.raises(OutcomeUnknown):
        await client.spot.rest.place_order(**MARKET)


@pytest.mark.parametrize("status", [429, 418])
@pytest.mark.parametrize(
    ("before", "after"), [(0, 1), (0, 60), (11, 1)], ids=["cut", "stalled", "late"]
)
async def test_a_refusal_without_its_body_still_stops_calls(behind, status, before, after):
    gateway, client = behind
    gateway.answer(ORDER, before, head(status, "Retry-After: 600\r\n"), after)
    with pytest.raises(BinanceError):
        await client.spot.rest.place_order(**MARKET)
    sent = len(gateway.requests)
    await asyncio.sleep(300)

    with pytest.raises(Banned if status == 418 else RateLimited):
        await client.with_options(max_wait=0).spot.rest.ping()
    assert len(gateway.requests) == sent


@pytest.mark.parametrize("wait", [1, 60], ids=["cut", "stalled"])
async def test_half_of_a_success_is_looked_up(behind, sandbox, wait):
    gateway, client = behind
    gateway.answer(ORDER, head(200) + b'{"orderId":', wait, pass_on_after=0)
    order = await client.spot.rest.place_order(**MARKET)
    assert (order.recovered, order.status, len(sandbox.orders)) == (True, "FILLED", 1)
