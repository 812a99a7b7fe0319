"""The steps of a call, as the layers above see them."""

import asyncio
from dataclasses import replace

import pytest
from aiohttp import web

from binance_async import Client, ConfigError, OrderRejected, OutcomeUnknown, RateLimited
from binance_async.core.endpoint import CANCEL
from binance_async.core.operations import endpoint_of
from binance_async.sandbox import Limits, Sandbox
from binance_async.session.call import Call
from binance_async.session.plan import Plan
from tests.support.orders import RESTING, placements
from tests.support.servers import serve

WIRE = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "0.001"}


class Recorder:
    """Stands in for the order layer."""

    blocked = False
    veto = None

    def __init__(self, client):
        self.steps, self.calls = [], []
        client._wiring.writes = self

    def maker(self, product, endpoint):
        return lambda call: Steps(self, call)

    def open(self, write):
        self.calls.append(write.call)
        self.steps.append("open")
        return write.is_blocked()

    async def close(self):
        pass


class Steps:
    def __init__(self, recorder, call):
        self.call = call
        self.blocked, self.veto, self.note = recorder.blocked, recorder.veto, recorder.steps.append

    def is_blocked(self):
        return self.blocked

    async def wait(self):
        self.note("wait")
        found, self.blocked = self.blocked, False
        return found if isinstance(found, dict) else None

    def sending(self, now):
        self.note("sending")
        if self.veto:
            raise self.veto

    def refused(self):
        self.note("refused")

    def replied(self, result):
        self.note("replied")
        return True

    async def recover(self, failure, reply):
        self.note("recover")
        return {"orderId": 7}

    def close(self, error):
        self.note("close" if error is None else type(error).__name__)


def orders_used(client):
    return max(usage.used for usage in client.usage() if "orders" in usage.name)


@pytest.mark.parametrize("via", ["ws", "rest", "raw"])
@pytest.mark.parametrize(
    ("fault", "steps"),
    [
        (None, "open sending replied close"),
        ((400, -1021), "open sending refused sending replied close"),
        ((504, -1007), "open sending recover close"),
        ((400, -2010), "open sending refused OrderRejected"),
    ],
)
async def test_every_write_takes_the_same_steps(sandbox, client, via, fault, steps):
    recorder, outcomes = Recorder(client), []
    client._wiring.on_outcome.append(lambda call, outcome: outcomes.append(outcome))
    await client.spot.ping()
    if fault:
        sandbox.faults.fail_next(*fault)

    if via == "raw":
        call = client.request("POST", "/api/v3/order", WIRE)
    else:
        call = getattr(client.spot, via).place_order(**WIRE)
    await asyncio.gather(call, return_exceptions=True)

    assert recorder.steps == steps.split()
    assert len(outcomes) == 2
    assert isinstance(outcomes[1], OrderRejected if "Rejected" in steps else dict)


async def test_a_write_refused_at_the_last_moment_leaves_nothing_behind(sandbox, client, spot):
    Recorder(client).veto = ConfigError("the disk is full")
    for _ in range(2):  # Cold, and then warm.
        with pytest.raises(ConfigError, match="disk is full"):
            await spot.place_order(**RESTING)
    assert (placements(sandbox), orders_used(client)) == ([], 0)


async def test_a_blocked_write_may_be_answered_without_being_sent(sandbox, client):
    recorder = Recorder(client)
    recorder.blocked = {"orderId": 9}
    assert (await client.spot.place_order(**RESTING)).order_id == 9
    assert (recorder.steps, placements(sandbox)) == (["open", "wait", "replied", "close"], [])


async def test_a_queued_write_is_withdrawn_at_once():
    async with Sandbox(limits=Limits(orders=1)) as sandbox, sandbox.client() as client:
        recorder = Recorder(client)
        await client.spot.place_order(**RESTING)
        patient = client.with_options(max_order_wait=None)
        first, second = (asyncio.create_task(patient.spot.place_order(**RESTING)) for _ in "12")
        await asyncio.sleep(0)
        recorder.calls[1].withdraw(ConfigError("taken back"))

        await asyncio.wait([first], timeout=0.001)
        assert str(first.exception()) == "taken back"
        await second
        assert len(placements(sandbox)) == 2


async def test_an_order_leaves_without_an_await_and_is_settled_without_one(sandbox, client):
    await client.spot.connect()
    spot, endpoint = client.spot, endpoint_of(client.spot.place_order)
    call = Call(Plan(spot._session.parts, endpoint, spot._options, None), dict(WIRE))

    sent = call.start()
    await asyncio.wait([sent])

    assert sent.result()["status"] == "FILLED"
    assert not spot._session.meter.orders.windows[10].counter.in_flight
    assert (await call.run(sent)).status == "FILLED"
    assert len(placements(sandbox)) == 1


async def test_an_urgent_read_may_use_the_trading_reserve(sandbox, client):
    spot = client.with_options(max_wait=0).spot
    await spot.connect()
    sandbox.faults.use_weight(5850)
    await spot.ping()
    with pytest.raises(RateLimited):
        await spot.open_orders()

    urgent = client._view(client._wiring, replace(spot._options, priority=CANCEL))
    assert await urgent.spot.open_orders() == []


@pytest.mark.parametrize("gives_up", ["timeout", "cancel"])
async def test_a_slow_backend_is_heard_after_a_rest_caller_has_given_up(gives_up):
    async def slow(request):
        await asyncio.sleep(10.5)
        return web.json_response({"code": -1007, "msg": "Timeout."}, status=503)

    async with serve({"/api/slow": slow}) as server, Client("k", "s", venue=server.url) as client:
        with pytest.raises((OutcomeUnknown, TimeoutError)):
            async with asyncio.timeout(2 if gives_up == "cancel" else None):
                await client.request("POST", "/api/slow")
        session = client.spot._session
        assert session.slow_at < 0
        await asyncio.sleep(9)
        assert session.slow_at > 0
