"""The documented paths that have no typed method, or that the sandbox lacks."""

import hmac
import subprocess
import sys

import pytest
from aiohttp import web

from binance_async import Client, ConfigError, OutcomeUnknown, Venue
from binance_async.orders.tracker import tracker_of
from binance_async.session import raw

PREDICTION = "/sapi/v1/w3w/wallet/prediction"
ALPHA = "/bapi/defi/v1/public/alpha-trade/ticker"


class Server:
    """Answers each request but the clock's with the next of ``statuses``, and then with 200."""

    def __init__(self):
        self.statuses, self.queries, self.times = [], [], []
        self.reply = {"a": 1}

    async def handle(self, request):
        if request.path.startswith("/api/"):
            return web.json_response({})
        self.queries.append(request.raw_path.partition("?")[2])
        self.times.append(request.task.get_loop().time())
        return web.json_response(self.reply, status=self.statuses.pop(0) if self.statuses else 200)


@pytest.fixture
async def server():
    server = Server()
    runner = web.ServerRunner(web.Server(server.handle, access_log=None))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    server.origin = f"http://127.0.0.1:{runner.addresses[0][1]}"
    yield server
    await runner.cleanup()


@pytest.fixture
async def client(server):
    async with Client("key", "secret", venue=Venue.at(server.origin)) as client:
        yield client


async def test_get_that_writes_is_sent_once(server, client):
    server.statuses = [503]
    with pytest.raises(OutcomeUnknown):
        await client.request("GET", "/sapi/v1/soft-staking/set", {"softStaking": True})
    assert len(server.queries) == 1


async def test_post_that_reads_is_sent_again(server, client):
    server.statuses = [503]
    assert await client.request("POST", f"{PREDICTION}/trade/get-quote") == {"a": 1}
    assert len(server.queries) == 2


async def test_convert_limit_order_is_sent_once_and_known_by_its_reply(server, client):
    order = {"base_asset": "BTC", "quote_asset": "USDT", "side": "BUY", "limit_price": 1}
    server.statuses, server.reply = [503], {"orderId": 7, "status": "PROCESS"}
    with pytest.raises(OutcomeUnknown, match=r"open_orders\(\)"):
        await client.convert.place_order(**order, expired_type="1_D")
    assert len(server.queries) == 1

    await client.convert.place_order(**order, expired_type="1_D")
    is_mine = tracker_of(client._wiring).is_mine
    assert [is_mine("sapi", {"orderId": number}) for number in (7, 8)] == [True, False]


async def test_weight_and_caps_are_kept(server, client):
    for _ in range(4):
        await client.request("GET", "/sapi/v1/loan/vip/ongoing/orders")
    assert server.times[-1] - server.times[0] > 2

    await client.request("POST", "/sapi/v1/fiat/deposit")
    assert (45_000, 180_000) in [(usage.used, usage.limit) for usage in client.usage()]


@pytest.mark.parametrize(
    ("path", "params", "query"),
    [
        (f"{PREDICTION}/batch-redeem", {"tokenIds": ("1", "a b")}, "tokenIds=1&tokenIds=a%20b"),
        (f"{PREDICTION}/batch-redeem", {"tokenIds": '["1","2"]'}, "tokenIds=1&tokenIds=2"),
        (
            f"{PREDICTION}/trade/batch-cancel",
            {"cancelInfoList": [{"orderId": 1}, {"orderId": "2&x"}]},
            "cancelInfoList[0].orderId=1&cancelInfoList[1].orderId=2%26x",
        ),
        (f"{PREDICTION}/trade/batch-cancel", {"a[0].orderId": 1}, "a[0].orderId=1"),
        ("/sapi/v1/loan/vip/borrow", {"collateralCoin": ["A", "B"]}, "collateralCoin=A%2CB"),
    ],
)
async def test_list_is_sent_in_its_paths_style_and_signed_as_sent(
    server, client, path, params, query
):
    await client.request("POST", path, params)
    signed, _, signature = server.queries[0].partition("&signature=")
    assert signed.partition("&timestamp=")[0] == query
    assert signature == hmac.new(b"secret", signed.encode(), "sha256").hexdigest()


@pytest.mark.parametrize("items", [[], [1], [{}]])
async def test_bad_indexed_list_is_refused_unsent(server, client, items):
    with pytest.raises(ConfigError, match="cancelInfoList"):
        await client.request("POST", f"{PREDICTION}/trade/batch-cancel", {"cancelInfoList": items})
    assert not server.queries


async def test_alpha_is_public_and_has_a_host_of_its_own(server, client):
    assert await client.request("GET", ALPHA, {"symbol": "A"}) == {"a": 1}
    assert server.queries == ["symbol=A"]
    product = raw.product_of(ALPHA, Venue.PRODUCTION)
    assert Venue.PRODUCTION._hosts(product).rest == "https://www.binance.com"


def test_binance_us_has_other_operations_under_these_paths():
    _, endpoint, *_ = raw.rest_request("GET", "/sapi/v1/mining/pub/algoList", None, None, Venue.US)
    assert endpoint.security.name == "PUBLIC"


def test_nothing_loads_before_its_first_use():
    code = "import sys, binance_async; binance_async.Client().spot; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    later = ("subaccounts", "convert", "earn", "algo", "loans", "core.operations.untyped")
    assert "binance_async.spot" in loaded
    assert not {f"binance_async.{name}" for name in later} & set(loaded)
