"""Futures and ``/sapi`` have budgets of their own, and a fleet shares those too."""

import pytest

from binance_async import RateLimited
from tests.fleet.tools import LONG, ORDER, exhaust, place, refusals, stored
from tests.support.waiting import until

pytestmark = pytest.mark.realtime

FUTURES = {
    "usdm_weight": 200,
    "usdm_weight_window": LONG,
    "usdm_orders": 20,
    "usdm_orders_window": LONG,
}


@pytest.mark.parametrize("sandbox", [FUTURES], indirect=True)
async def test_futures_weight_and_orders_are_shared_and_leave_spot_alone(sandbox, member):
    def order(client):
        return client.usdm.place_order(**ORDER | {"quantity": "0.01"})

    def depth(client):
        return client.usdm.depth(symbol="BTCUSDT", limit=100)

    first, second = member(), member()

    assert await exhaust(order, first, second, each=4) == 20
    assert await exhaust(depth, first, second, each=4) * 5 >= 0.85 * 200
    await place(second)
    assert refusals(sandbox) == 0


@pytest.mark.parametrize("sandbox", [FUTURES], indirect=True)
async def test_a_usdm_member_and_a_coinm_member_share_one_budget(sandbox, member):
    linear, inverse = member(), member()

    def order(client):
        if client is linear:
            return client.usdm.place_order(**ORDER | {"quantity": "0.01"})
        return client.coinm.place_order(**ORDER | {"symbol": "BTCUSD_PERP", "quantity": 1})

    assert await exhaust(order, linear, inverse, each=4) == 20
    assert sandbox.usdm.orders
    assert sandbox.coinm.orders
    assert refusals(sandbox) == 0


@pytest.mark.parametrize(
    ("call", "path", "weight", "limit", "second_account_gets"),
    [
        (lambda c: c.margin.account(), "GET /sapi/v1/margin/account", 10, 12_000, 0),
        (
            lambda c: c.wallet.transfer(type="MAIN_FUNDING", asset="USDT", amount=1),
            "POST /sapi/v1/asset/transfer",
            300,
            180_000,
            1,
        ),
    ],
    ids=["by ip", "by account"],
)
async def test_a_sapi_header_that_one_member_sees_holds_back_the_others(
    sandbox, redis, member, call, path, weight, limit, second_account_gets
):
    watcher = member()
    sandbox.faults.use_weight(limit - 6 * weight, on=path)
    await call(watcher)
    await until(lambda: stored(redis, f"{path}:60")[0] == limit - 5 * weight)

    assert await exhaust(call, member(), member(), each=3) == 5

    stranger = member(account=sandbox.add_account())
    if second_account_gets:
        await call(stranger)
    else:
        with pytest.raises(RateLimited, match="not sent"):
            await call(stranger)
    await watcher.wallet.system_status()
    assert refusals(sandbox) == 0


@pytest.mark.parametrize("sandbox", [FUTURES], indirect=True)
@pytest.mark.parametrize("one_count", [True, False])
async def test_futures_reads_on_both_transports_are_safe_under_either_rule(
    sandbox, member, one_count
):
    if one_count:
        sandbox.usdm.share_weight()
    on_rest, on_socket = member(), member()

    def depth(client):
        return (client.usdm.rest if client is on_rest else client.usdm.ws).depth(
            symbol="BTCUSDT", limit=100
        )

    assert await exhaust(depth, on_rest, on_socket, each=4) * 5 >= 0.5 * 200
    assert refusals(sandbox) == 0
