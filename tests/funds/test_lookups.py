"""Lost replies of the writes that the sandbox lacks, against a server that keeps a record."""

import time

import pytest
from aiohttp import web

from binance_async import Client, OutcomeUnknown, Venue

STOCK = "/sapi/v1/equity/order/place"
SUBSCRIBE = "/sapi/v1/onchain-yields/locked/subscribe"
raw_writes = pytest.mark.parametrize(
    ("path", "name"), [(STOCK, "clientOrderId"), (SUBSCRIBE, "clientId")]
)


class Exchange:
    """Answers every write with 503, and shows it afterwards unless ``hides``."""

    def __init__(self):
        self.writes, self.hides, self.status = [], False, "SUCCESS"

    async def handle(self, request):
        asked = dict(request.query)
        if request.method == "POST":
            self.writes.append(asked | dict(await request.post()))
            return web.Response(status=503)
        shown = [] if self.hides else self.writes
        if request.path.endswith("subscriptionRecord"):
            rows = [
                {"purchaseId": "26055", "clientId": w["clientId"], "status": self.status}
                for w in shown
            ]
            return web.json_response({"rows": [{"purchaseId": "1", "clientId": "other"}, *rows]})
        for name in asked.keys() & {"clientOrderId", "quoteId"}:
            if not any(write[name] == asked[name] for write in shown):
                return web.json_response({"code": -2013, "msg": "No such order."}, status=400)
            if name == "quoteId":
                return web.json_response({"orderId": 9, "orderStatus": "SUCCESS"})
            return web.json_response({"orderId": "c3c58f49", name: asked[name]})
        return web.json_response({"serverTime": int(time.time() * 1000), "rateLimits": []})


@pytest.fixture
async def exchange():
    exchange = Exchange()
    runner = web.ServerRunner(web.Server(exchange.handle, access_log=None))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    exchange.venue = Venue.at(f"http://127.0.0.1:{runner.addresses[0][1]}")
    yield exchange
    await runner.cleanup()


@pytest.fixture
async def client(exchange):
    async with Client("key", "secret", venue=exchange.venue) as client:
        yield client


async def lost(client, path):
    with pytest.raises(OutcomeUnknown, match="resolve") as caught:
        await client.request("POST", path)
    return caught.value


@raw_writes
async def test_a_raw_write_gets_an_id_and_is_found_by_it(exchange, client, path, name):
    resolution = await client.resolve(await lost(client, path))

    (write,) = exchange.writes
    assert (resolution.outcome, resolution.result[name]) == ("done", write[name])
    assert path != STOCK or len(write[name]) == 32


@raw_writes
async def test_the_next_run_finds_it_in_the_journal(exchange, path, name, tmp_path):
    settings = {"venue": exchange.venue, "journal": tmp_path / "journal"}
    async with Client("key", "secret", **settings) as client:
        await lost(client, path)
    async with Client("key", "secret", **settings) as client:
        (resolution,) = await client.recover()

    assert (resolution.outcome, resolution.client_order_id) == ("done", exchange.writes[0][name])


@pytest.mark.parametrize("path", [STOCK, SUBSCRIBE])
async def test_finding_nothing_is_no_leave_to_repeat(exchange, client, path):
    exchange.hides = True
    assert (await client.resolve(await lost(client, path))).outcome == "unknown"
    assert len(exchange.writes) == 1


async def test_a_subscription_that_failed_is_not_done(exchange, client):
    exchange.status = "FAILED"
    assert (await client.resolve(await lost(client, SUBSCRIBE))).outcome == "not_done"


async def test_a_usdm_conversion_is_found_by_its_quote(exchange, client):
    order = await client.usdm.accept_convert_quote(quote_id="12415572564")
    assert (order.order_id, order.recovered, len(exchange.writes)) == (9, True, 1)

    exchange.hides = True
    with pytest.raises(OutcomeUnknown, match=r"get_convert_order\(quote_id='7'\)"):
        await client.usdm.accept_convert_quote(quote_id="7")
    assert len(exchange.writes) == 2
