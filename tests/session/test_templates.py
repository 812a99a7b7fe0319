"""A prepared order whose frame is laid out in advance sends what ``place_order`` would."""

import asyncio
import hmac

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from binance_async import Client
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop
from tests.session.test_prepared import AMOUNTS, BID, SIZE, orders
from tests.support.orders import placements
from tests.support.servers import serve


async def requests(product, fixed, sizes, window):
    async def accept(socket, frame):
        await socket.send_json({"id": frame["id"], "status": 200, "result": {"orderId": 1}})

    async with serve({}, accept) as served, Client("k%y", "secret", venue=served.url) as client:
        api = getattr(client.with_options(recv_window=window), product).ws
        prepared = api.prepare_order(**fixed)
        for price, quantity in sizes:
            await api.place_order(**fixed | {"price": price, "quantity": quantity})
            await prepared.submit(price=price, quantity=quantity)
    return served.frames[-2 * len(sizes) :]


@settings(max_examples=20)
@given(orders(), st.tuples(*[st.tuples(AMOUNTS, AMOUNTS)] * 2), st.sampled_from([None, 1500.5]))
def test_each_submit_signs_and_sends_what_place_order_would(order, sizes, window):
    product, fixed = order[0], order[1] | {"client_order_id": None}
    with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
        frames = runner.run(requests(product, fixed, sizes, window))
    ids = set()
    for frame in frames:
        params = frame["params"]
        signature = params.pop("signature")
        payload = "&".join(f"{name}={value}" for name, value in sorted(params.items()))
        assert signature == hmac.new(b"secret", payload.encode(), "sha256").hexdigest()
        assert type(params.pop("timestamp")) is int
        ids |= {frame.pop("id"), params.pop("newClientOrderId")}
    assert (frames[::2], len(ids)) == (frames[1::2], 8)


@pytest.mark.parametrize("key", ["hmac", "rsa", "ed25519"])
@pytest.mark.parametrize("product", ["spot", "usdm"])
async def test_each_kind_of_key_is_accepted_with_and_without_the_counts(sandbox, key, product):
    await asyncio.sleep((10_100 - sandbox.now() % 10_000) / 1000)  # No window ends meanwhile.
    async with sandbox.client(key=key) as client:
        bid = getattr(client, product).prepare_order(**BID)
        for _ in range(14):
            await bid.submit(**SIZE | {"quantity": "0.01"})
    sent = {(each.status, each.params.get("returnRateLimits")) for each in placements(sandbox)}
    assert sent == {(200, None), (200, "false")}


async def test_orders_are_signed_again_once_the_logon_has_ended(sandbox):
    async with sandbox.client(key="ed25519") as client:
        bid = client.spot.prepare_order(**BID)
        await bid.submit(**SIZE)
        await client.spot.ws.session_logout()
        assert (await bid.submit(**SIZE)).status == "NEW"
