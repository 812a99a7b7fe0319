"""What is particular to prepared orders. The tests of order safety run on them as well."""

import asyncio
import hmac
import inspect
import logging
from contextvars import ContextVar
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from binance_async import Client, ConfigError, OrderRejected, Side, Unavailable
from binance_async.sandbox import Limits, Sandbox
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop
from tests.support.orders import RESTING, placements
from tests.support.servers import serve

BID = {"symbol": "BTCUSDT", "side": "BUY", "type": "LIMIT", "time_in_force": "GTC"}
SIZE = {"price": "40000", "quantity": "0.001"}
PRODUCTS = ["spot", "usdm", "coinm"]


@pytest.fixture
async def bid(client):
    await client.spot.connect()
    return client.spot.prepare_order(**BID)


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelno >= logging.ERROR]


async def test_an_order_leaves_before_submit_returns_and_needs_no_task(backend, client, bid):
    before, tasks = client.stats().requests, asyncio.all_tasks()
    placed = bid.submit(price=Decimal("4E+4"), quantity=0.001)
    assert (client.stats().requests, asyncio.all_tasks()) == (before + 1, tasks)
    assert ((await placed).price, placed.result().status) == (40_000, "NEW")


@pytest.mark.parametrize("via", ["ws", "rest"])
async def test_a_cold_client_places_orders_that_nobody_awaits(sandbox, client, via):
    bid = getattr(client.spot, via).prepare_order(**BID)
    for _ in range(3):
        bid.submit(**SIZE)
    await asyncio.sleep(1)
    assert len({order.client_order_id for order in sandbox.orders}) == 3
    assert {request.transport for request in placements(sandbox)} == {via}


async def test_a_change_holds_for_one_order(bid):
    ask = await bid.submit(side="SELL", price=60_000, quantity="0.001", client_order_id="ask")
    after = await bid.submit(**SIZE)
    assert (ask.side, ask.client_order_id, after.side) == ("SELL", "ask", "BUY")


async def test_bad_arguments_raise_at_once(sandbox, client, bid):
    with pytest.raises(ConfigError, match="price must be a finite number"):
        bid.submit(price="NaN")
    with pytest.raises(TypeError, match=r"spot\.place_order.* 'prize'"):
        bid.submit(prize=1)
    with pytest.raises(TypeError, match="give side"):
        client.spot.prepare_order(symbol="BTCUSDT", type="MARKET").submit(quantity=1)
    with pytest.raises(ConfigError, match="place_algo_order"):
        client.usdm.prepare_order(**BID | {"type": "STOP"})
    with pytest.raises(ConfigError, match="place_algo_order"):
        client.usdm.prepare_order(**BID).submit(type="STOP")
    with pytest.raises(ConfigError, match="one event loop"):
        await asyncio.to_thread(bid.submit, **SIZE)
    await client.close()
    with pytest.raises(ConfigError, match="closed"):
        await bid.submit(**SIZE)
    assert not placements(sandbox)


@pytest.mark.parametrize("bad", [{"quantity": "9000"}, {"client_order_id": ""}])
async def test_a_failure_is_logged_only_if_nobody_awaits_it(bid, caplog, bad):
    with pytest.raises((OrderRejected, ConfigError)) as caught:
        await bid.submit(**SIZE | bad)
    await asyncio.sleep(1)
    assert not errors(caplog)
    kept = bid.submit(**SIZE | bad)
    await asyncio.sleep(1)
    (logged,) = errors(caplog)
    assert f"nobody was awaiting it: {caught.typename}" in logged
    with pytest.raises(caught.type):
        await kept


async def test_cancelling_recalls_a_queued_order():
    async with Sandbox(limits=Limits(orders=1)) as sandbox, sandbox.client() as client:
        bid = client.with_options(max_order_wait=None).spot.prepare_order(**BID)
        bid.submit(**SIZE).cancel()
        await bid.submit(**SIZE, client_order_id="first")
        queued = bid.submit(**SIZE)
        await asyncio.sleep(0.01)
        queued.cancel()
        await bid.submit(**SIZE, client_order_id="last")
        await asyncio.sleep(30)
        assert [order.client_order_id for order in sandbox.orders] == ["first", "last"]


@pytest.mark.parametrize("lost", [False, True])
async def test_an_order_that_has_left_is_followed_after_a_cancel(
    sandbox, client, bid, lost, caplog
):
    ended = []
    client.hooks.on_call.append(ended.append)
    if lost:
        sandbox.faults.drop_next_reply()
    bid.submit(**SIZE).cancel()
    await asyncio.sleep(30)
    assert [event.error for event in ended] == [None]
    assert "too late" in caplog.text
    (order,), (past,) = sandbox.orders, await client.recover()  # Nobody has been told yet.
    assert (past.result.order_id, await client.recover()) == (order.order_id, [])


async def test_a_cancelled_order_is_not_sent_again_after_a_refusal(sandbox, bid):
    sandbox.faults.fail_next(400, -1021, executed=False)
    bid.submit(**SIZE).cancel()
    await asyncio.sleep(30)
    assert (len(placements(sandbox)), len(sandbox.orders)) == (1, 0)


async def test_closing_ends_a_queued_order():
    async with Sandbox(limits=Limits(orders=1)) as sandbox:
        async with sandbox.client(max_order_wait=None) as client:
            bid = client.spot.prepare_order(**BID)
            await bid.submit(**SIZE)
            queued = bid.submit(**SIZE)
            await asyncio.sleep(0.01)
        with pytest.raises(Unavailable, match="not sent"):
            await queued


async def test_a_submit_after_closing_fails_in_its_future(client, bid):
    await bid.submit(**SIZE)
    await client.close()
    events = []
    client.hooks.on_call.append(events.append)
    placed = bid.submit(**SIZE)
    with pytest.raises(ConfigError, match="closed"):
        await placed
    assert [type(event.error) for event in events] == [ConfigError]


async def test_hooks_run_in_the_context_of_the_submit(client, bid):
    span, seen = ContextVar("span", default=None), []
    client.hooks.on_call.append(lambda event: seen.append((event.transport, span.get())))
    span.set("tick")
    await bid.submit(**SIZE)
    assert seen == [("ws", "tick")]


@pytest.mark.parametrize("product", PRODUCTS)
def test_it_has_the_keywords_of_place_order(product):
    api = getattr(Client(), product)
    prepare, place = (inspect.signature(each) for each in (api.prepare_order, api.place_order))
    assert prepare.parameters == place.parameters
    assert "BTCUSDT" in repr(api.prepare_order(**RESTING))


AMOUNTS = st.one_of(
    st.decimals("1e-9", "1e9"), st.floats(1e-9, 1e9), st.integers(1, 10**9), st.just("1.50")
)
TEXT = st.text(st.characters(codec="utf-8") | st.sampled_from('&=:,"{[\\'), min_size=1, max_size=8)
VALUES = {"Decimal": AMOUNTS, "bool": st.booleans(), "int": st.integers(10**10, 2**50)}


@st.composite
def orders(draw):
    """A product, the arguments of an order, and those among them that wait for the submit."""
    product, arguments = draw(st.sampled_from(PRODUCTS)), {}
    for name, each in inspect.signature(getattr(Client(), product).place_order).parameters.items():
        if each.default is not None or name == "client_order_id" or draw(st.booleans()):
            fitting = (values for kind, values in VALUES.items() if kind in str(each.annotation))
            arguments[name] = draw(next(fitting, TEXT | st.just(Side.SELL)))
    return product, arguments, draw(st.sets(st.sampled_from(sorted(arguments))))


async def both_requests(product, arguments, late):
    async def accept(socket, frame):
        await socket.send_json({"id": frame["id"], "status": 200, "result": {"orderId": 1}})

    async with serve({}, accept) as served, Client("key", "secret", venue=served.url) as client:
        api = getattr(client, product).ws
        await api.place_order(**arguments)
        early = {name: value for name, value in arguments.items() if name not in late}
        await api.prepare_order(**early).submit(**{name: arguments[name] for name in late})
    return served.frames[-2:]


@settings(max_examples=30)
@given(orders())
def test_a_prepared_order_signs_and_sends_what_place_order_would(order):
    with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
        frames = runner.run(both_requests(*order))
    for frame in frames:
        params = frame["params"]
        signature = params.pop("signature")
        texts = {k: str(v).lower() if type(v) is bool else v for k, v in sorted(params.items())}
        payload = "&".join(f"{name}={value}" for name, value in texts.items())
        assert signature == hmac.new(b"secret", payload.encode(), "sha256").hexdigest()
        del frame["id"], params["timestamp"]
    assert frames[0] == frames[1]


@pytest.mark.parametrize("transport", ["ws", "rest"])
async def test_a_stop_that_begins_just_after_the_reply_does_not_swallow_it(client, transport):
    api, loop = getattr(client.spot, transport), asyncio.get_running_loop()
    buy = api.prepare_order(symbol="BTCUSDT", side="BUY", type="MARKET")
    await api.connect()

    async def trade():
        return await buy.submit(quantity="0.001")

    trader = asyncio.create_task(trade())
    # As on SIGTERM: one turn cancels the main task, and the next its children.
    client.hooks.on_call.append(lambda _: loop.call_soon(loop.call_soon, trader.cancel))

    assert (await trader).status == "FILLED"
