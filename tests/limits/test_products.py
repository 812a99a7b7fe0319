"""USD-M's two weight counts, and margin's own order limits."""

import asyncio

import pytest

from binance_async import RateLimited
from tests.support.orders import RESTING, sent

FUTURE = RESTING | {"quantity": "0.01"}
MARGIN_COUNTS = "GET /sapi/v1/margin/rateLimit/order"


@pytest.fixture(params=["two counts", "one count"])
def start_futures(request, start):
    async def start_futures(options=None, **limits):
        sandbox, client = await start(options, **limits)
        if request.param == "one count":
            sandbox.usdm.share_weight()
        return sandbox, client

    return start_futures


def depths(api, count):
    return asyncio.gather(*(api.depth(symbol="BTCUSDT", limit=1000) for _ in range(count)))


async def test_a_low_count_on_the_socket_frees_no_weight_on_rest(start_futures):
    sandbox, client = await start_futures()
    await client.usdm.connect()
    burst = depths(client.usdm, 200)
    await asyncio.sleep(5)
    hurried = client.with_options(max_wait=0).usdm
    order = await hurried.place_order(**FUTURE)
    await hurried.cancel_order(symbol="BTCUSDT", order_id=order.order_id)
    await asyncio.sleep(5)
    assert 110 < len(sent(sandbox, "GET /fapi/v1/depth")) < 120
    await burst
    assert set(sandbox.status_counts) == {200}


@pytest.mark.parametrize("neighbour", [None, "rest", "ws"])
async def test_bursts_on_both_transports_use_most_of_the_limit_and_no_more(
    start_futures, neighbour
):
    sandbox, client = await start_futures(usdm_weight=1000)
    sandbox.faults.latency(0.02, inbound=0.01)
    await client.usdm.connect()
    if neighbour:
        sandbox.faults.use_weight(400, on="/fapi/v1/depth", transport=neighbour)
    bursts = asyncio.gather(depths(client.usdm.rest, 35), depths(client.usdm.ws, 35))
    await asyncio.sleep(30)
    assert 20 * len(sent(sandbox, "GET /fapi/v1/depth", "depth")) + 400 * bool(neighbour) >= 800
    await bursts
    assert set(sandbox.status_counts) == {200}


async def test_a_reply_on_the_socket_does_not_open_the_gate_of_rest(start):
    sandbox, client = await start({"max_order_wait": None})
    await client.usdm.connect()
    sandbox.faults.use_weight(2400, on="/fapi/v1/depth", transport="rest")
    sandbox.faults.fail_next(429, -1003, retry_after=3)  # It ends while the window is still full.
    refused = depths(client.usdm, 1)
    await asyncio.sleep(0.1)
    await asyncio.gather(refused, client.usdm.ws.place_order(**FUTURE), depths(client.usdm, 8))
    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (2, 0)


@pytest.mark.parametrize("weightless", [False, True])
async def test_under_one_count_both_transports_send_one_probe_between_them(start, weightless):
    def calls(api):
        orders = (api.place_order(**FUTURE) for _ in range(4))
        return asyncio.gather(*orders) if weightless else depths(api, 4)

    sandbox, client = await start({"max_order_wait": None})
    sandbox.usdm.share_weight()
    await client.usdm.connect()
    sandbox.faults.use_weight(2400, on="/fapi/v1/depth")
    refused = depths(client.usdm, 1)
    await asyncio.sleep(0.1)
    sandbox.faults.skew_clock(-1.5)
    sandbox.faults.latency(0.05)
    await asyncio.gather(refused, calls(client.usdm.ws), calls(client.usdm.rest))
    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (2, 0)


async def test_a_read_on_rest_lets_no_burst_of_orders_into_the_sockets_full_count(start):
    sandbox, client = await start({"max_order_wait": None})
    rest = client.usdm.rest
    await rest.place_order(**FUTURE)
    sandbox.faults.use_weight(2401, on="/fapi/v1/depth", transport="ws")
    sandbox.faults.fail_next(429, -1003, retry_after=3)  # It ends while the window is still full.
    await depths(rest, 1)
    sandbox.faults.latency(0.05)
    await asyncio.gather(*(rest.place_order(**FUTURE) for _ in range(8)))
    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (2, 0)


@pytest.mark.parametrize(("limit", "windows"), [(5, 4), (80, 1)])
async def test_margin_orders_keep_to_margins_own_limit(start, limit, windows):
    sandbox, client = await start({"max_order_wait": None}, margin_orders=limit)
    started, count = sandbox.now(), 20 if limit == 5 else 70
    await asyncio.gather(*(client.margin.place_order(**RESTING) for _ in range(count)))
    assert (sandbox.now() - started) // 10_000 + 1 in (windows - 1, windows)
    assert set(sandbox.status_counts) == {200}
    assert len(sent(sandbox, MARGIN_COUNTS)) == 1


async def test_at_its_limit_margin_asks_for_its_own_count(start):
    sandbox, client = await start({"max_order_wait": 0}, margin_orders=3)
    await client.wallet.system_status()
    await client.margin.account()
    assert not sent(sandbox, MARGIN_COUNTS)
    for _ in range(3):
        await client.margin.place_order(**RESTING)
    with pytest.raises(RateLimited, match="not sent"):
        await client.margin.place_order(**RESTING)
    await asyncio.sleep(1)
    assert len(sent(sandbox, MARGIN_COUNTS)) == 2
    assert not sent(sandbox, "GET /api/v3/rateLimit/order")


async def test_open_margin_orders_of_all_symbols_leave_room_for_their_true_weight(sandbox, client):
    sandbox.faults.set_weight(1500, on="GET /papi/v1/margin/openOrders")
    await asyncio.gather(*(client.portfolio.margin.open_orders() for _ in range(8)))
    assert not sandbox.status_counts[429]
