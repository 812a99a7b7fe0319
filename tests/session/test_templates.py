"""An order whose frame is laid out in advance sends what the ordinary encoders would."""

import asyncio
import hmac
from decimal import Decimal, localcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from binance_async import Client, ConfigError, Halted
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop
from tests.session.test_prepared import AMOUNTS, BID, SIZE, TEXT, orders
from tests.support.orders import placements
from tests.support.servers import serve


async def accept(socket, frame):
    await socket.send_json({"id": frame["id"], "status": 200, "result": {"orderId": 1}})


@pytest.fixture
async def served():
    async with serve({}, accept) as served:
        yield served


@pytest.fixture
async def spot(served):
    async with Client("key", "secret", venue=served.url) as client:
        await client.spot.ws.place_order(**BID, **SIZE)
        served.frames.clear()
        yield client.spot.ws


def sent(served, name):
    return [frame["params"].get(name) for frame in served.frames]


async def requests(product, fixed, changes, window):
    """For each order, its frame from a new view, which has no templates, and from a used one."""
    async with serve({}, accept) as served, Client("k%y", "secret", venue=served.url) as client:
        api = getattr(client.with_options(recv_window=window), product).ws
        prepared = api.prepare_order(**fixed)
        for change in changes:
            new = getattr(client.with_options(recv_window=window), product).ws
            await new.place_order(**fixed | change)
            await api.place_order(**fixed | change)
            await prepared.submit(**change)
    return served.frames[-3 * len(changes) :]


CHANGES = st.fixed_dictionaries(
    {"price": AMOUNTS, "quantity": AMOUNTS},
    optional={"client_order_id": TEXT | st.sampled_from(["mine-1", "a\nb"])},
)


@settings(max_examples=30)
@given(orders(), st.lists(CHANGES, min_size=4, max_size=4), st.sampled_from([None, 1500.5]))
def test_each_order_is_signed_and_sent_as_the_first_would_be(order, changes, window):
    product, fixed = order[0], order[1] | {"client_order_id": None}
    with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
        frames = runner.run(requests(product, fixed, changes, window))
    made = []
    for at, frame in enumerate(frames):
        params = frame["params"]
        signature = params.pop("signature")
        payload = "&".join(f"{name}={value}" for name, value in sorted(params.items()))
        assert signature == hmac.new(b"secret", payload.encode(), "sha256").hexdigest()
        assert type(params.pop("timestamp")) is int
        made.append(frame.pop("id"))
        if own := changes[at // 3].get("client_order_id"):
            assert params["newClientOrderId"] == own
        else:
            made.append(params.pop("newClientOrderId"))
    assert frames[::3] == frames[1::3] == frames[2::3]
    assert len(set(made)) == len(made)


async def test_values_that_are_equal_are_each_sent_as_they_were_given(served, spot):
    for value in [True, 1, Decimal("1.0"), Decimal("1.00"), "1", [1]]:
        for _ in range(3):
            await spot.place_order(**BID, **SIZE, strategy_id=value)
    assert repr(sent(served, "strategyId")[2::3]) == repr([True, 1, "1.0", "1.00", "1", [1]])


async def test_nothing_of_one_submit_reaches_the_next(served, spot):
    bid = spot.prepare_order(**BID, quantity="2")
    for _ in range(3):
        await bid.submit(price="10", quantity="3")
    with pytest.raises(ConfigError, match="price"):
        bid.submit(price="ten", quantity="4")
    await bid.submit(price="11")
    await bid.submit()
    await bid.submit(price="12", side="SELL")
    await bid.submit(price="13")
    assert [*zip(*(sent(served, name) for name in ("price", "quantity", "side")), strict=True)] == [
        *[("10", "3", "BUY")] * 3,
        ("11", "2", "BUY"),
        (None, "2", "BUY"),
        ("12", "2", "SELL"),
        ("13", "2", "BUY"),
    ]


async def test_a_quantity_that_changes_in_place_is_read_again(served, spot):
    class Lots(list):
        __index__ = list.__len__

    bid, lots = spot.prepare_order(**BID, price="10"), Lots()
    for _ in range(2):
        lots.append(1)
        await bid.submit(quantity=lots)
    assert sent(served, "quantity") == ["1", "2"]


@pytest.mark.parametrize("capitals", [0, 1])
async def test_a_decimal_goes_out_without_an_exponent(served, spot, capitals):
    bid = spot.prepare_order(**BID, quantity="1")
    with localcontext(capitals=capitals):
        for text in ["1e-8", "1e3", "0e-8", "0.10", "-1.5"]:
            await bid.submit(price=Decimal(text))
        for text in ["NaN", "sNaN", "Infinity"]:
            with pytest.raises(ConfigError, match="finite"):
                bid.submit(price=Decimal(text))
    assert sent(served, "price") == ["0.00000001", "1000", "0.00000000", "0.10", "-1.5"]


async def test_a_halt_refuses_the_order_that_was_made_in_advance(sandbox, client):
    bid = client.spot.prepare_order(**BID)
    for _ in range(3):
        await bid.submit(**SIZE)
    assert (await client.halt()).is_clean
    with pytest.raises(Halted):
        await bid.submit(**SIZE)
    client.resume()
    await bid.submit(**SIZE)
    assert len(placements(sandbox)) == 4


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
