"""A cancel covers earlier orders that are queued, in flight or in doubt. So does ``dead_man``."""

import asyncio

import pytest

from binance_async import ApiError, ConfigError, NotFound, OrderRejected, OutcomeUnknown
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import RESTING, sent

FUTURE = RESTING | {"quantity": "0.01"}
OCO = {"symbol": "BTCUSDT", "side": "SELL", "quantity": "0.001"}
OCO |= {"above_type": "LIMIT_MAKER", "above_price": 70_000}
OCO |= {"below_type": "STOP_LOSS", "below_stop_price": 40_000}
STOP = {"symbol": "BTCUSDT", "side": "BUY", "type": "STOP_MARKET", "quantity": "0.01"}
X = {"symbol": "BTCUSDT", "client_order_id": "x"}

PAIRS = {
    "order": (
        lambda c: c.spot.place_order(**RESTING | X),
        lambda c: c.spot.cancel_order(**X),
    ),
    "list": (lambda c: c.spot.place_oco(**OCO | X), lambda c: c.spot.cancel_order_list(**X)),
    "leg": (
        lambda c: c.spot.place_oco(**OCO, above_client_order_id="x"),
        lambda c: c.spot.cancel_order(**X),
    ),
    "list, by cancel-all": (
        lambda c: c.spot.place_oco(**OCO),
        lambda c: c.spot.cancel_all_orders(symbol="BTCUSDT"),
    ),
    "batch": (
        lambda c: c.usdm.place_batch_orders(batch_orders=[FUTURE | X]),
        lambda c: c.usdm.cancel_batch_orders(symbol="BTCUSDT", client_order_id_list=["x", "y"]),
    ),
    "algo": (
        lambda c: c.usdm.place_algo_order(**STOP | X, trigger_price=70_000),
        lambda c: c.usdm.cancel_algo_order(client_order_id="x"),
    ),
    "cancel-replace": (
        lambda c: c.spot.place_order(**RESTING | X),
        lambda c: c.spot.cancel_replace_order(
            **RESTING | {"time_in_force": "IOC"},
            cancel_replace_mode="STOP_ON_FAILURE",
            cancel_client_order_id="x",
        ),
    ),
    "raw": (
        lambda c: c.spot.place_order(**RESTING | X),
        lambda c: c.request("DELETE", "/api/v3/openOrders", {"symbol": "BTCUSDT"}),
    ),
    "raw frame": (
        lambda c: c.spot.place_order(**RESTING | X),
        lambda c: c.ws_request("order.cancel", {"symbol": "BTCUSDT", "origClientOrderId": "x"}),
    ),
}


async def still_open(client):
    usdm = client.usdm
    return (
        await client.spot.open_orders() + await usdm.open_orders() + await usdm.open_algo_orders()
    )


@pytest.mark.parametrize("state", ["queued", "in doubt", "abandoned"])
@pytest.mark.parametrize("pair", PAIRS)
async def test_no_order_outlives_its_cancel(sandbox, client, pair, state):
    place, cancel = PAIRS[pair]
    if state != "queued":
        sandbox.faults.execute_late(3)
    placing = asyncio.create_task(place(client))
    await asyncio.sleep(0 if state == "queued" else 0.1)  # At first it waits for the clock.
    if state == "abandoned":
        placing.cancel()
    outcomes = await asyncio.gather(cancel(client), placing, return_exceptions=True)
    await asyncio.sleep(10)
    assert await still_open(client) == []
    if state == "queued":
        assert type(outcomes[1]) is OrderRejected
    else:
        assert not isinstance(outcomes[0], Exception)


async def test_a_cancel_leaves_other_queued_orders_alone():
    async with (
        Sandbox(limits=Limits(orders=1)) as sandbox,
        sandbox.client(max_order_wait=None) as c,
    ):
        await c.spot.place_order(**RESTING)
        ether = RESTING | {"symbol": "ETHUSDT", "quantity": "0.01", "price": 2000}
        others = [c.spot.place_order(**ether), c.margin.place_order(**RESTING)]
        placing = asyncio.gather(*others)
        await asyncio.sleep(0)
        await c.spot.cancel_all_orders(symbol="BTCUSDT")
        assert [order.status for order in await placing] == ["NEW", "NEW"]


async def test_a_batch_with_other_orders_goes_out_before_the_cancel(sandbox, client):
    placing = asyncio.create_task(client.usdm.place_batch_orders(batch_orders=[FUTURE | X, FUTURE]))
    await asyncio.sleep(0)
    await client.usdm.cancel_order(**X)
    await placing
    assert [order.status for order in sandbox.usdm.orders] == ["CANCELED", "NEW"]


@pytest.mark.parametrize("lands", [True, False])
async def test_resting_orders_are_cancelled_while_one_is_in_doubt(sandbox, client, lands):
    await client.spot.place_order(**RESTING)
    if lands:
        sandbox.faults.execute_late(3)
    else:
        sandbox.faults.drop_next_reply(executed=False)
    placing = asyncio.create_task(client.spot.place_order(**RESTING))
    await asyncio.sleep(0.1)
    cancelling = asyncio.create_task(client.spot.cancel_all_orders(symbol="BTCUSDT"))
    await asyncio.sleep(0.6)
    assert sandbox.orders[0].status == "CANCELED"
    assert [order.order_id for order in await cancelling] == [o.order_id for o in sandbox.orders]
    assert len(sandbox.orders) == 1 + lands
    await asyncio.gather(placing, return_exceptions=True)


async def test_not_found_is_not_said_of_an_order_that_may_yet_land(sandbox, client):
    sandbox.faults.drop_next_reply(executed=False)
    sandbox.faults.fail_next(503, -1001, count=999, on="order.status")
    with pytest.raises(OutcomeUnknown):
        await client.spot.place_order(**RESTING | X)
    with pytest.raises(OutcomeUnknown, match="may yet reach the book"):
        await client.spot.cancel_order(**X)
    sandbox.faults.clear()
    with pytest.raises(NotFound):
        await client.spot.cancel_order(**X)


@pytest.mark.parametrize(
    ("name", "order"),
    [("usdm", FUTURE), ("coinm", RESTING | {"symbol": "BTCUSD_PERP", "quantity": 1})],
)
async def test_dead_man_holds_while_it_runs_and_fires_once_it_is_cut_off(
    sandbox, client, name, order
):
    api, orders = getattr(client, name), getattr(sandbox, name).orders
    async with api.dead_man(order["symbol"], seconds=30):
        await api.place_order(**order)
        sandbox.faults.drop_next_reply(count=2)
        await asyncio.sleep(100)
    await asyncio.sleep(40)
    assert orders[0].status == "NEW"
    assert await client.recover() == []
    async with api.dead_man(order["symbol"], seconds=30):
        await client.close()
        await asyncio.sleep(31)
        assert orders[0].status == "CANCELED"


async def test_dead_man_runs_out_after_an_error(sandbox, client):
    await client.usdm.place_order(**FUTURE)
    with pytest.raises(ZeroDivisionError):
        async with client.usdm.dead_man("BTCUSDT", seconds=5):
            raise ZeroDivisionError
    await asyncio.sleep(6)
    assert sandbox.usdm.orders[0].status == "CANCELED"
    assert len(sent(sandbox, "POST /fapi/v1/countdownCancelAll")) == 1


async def test_a_dead_man_that_cannot_start_cancels_nothing(sandbox, client):
    await client.usdm.place_order(**FUTURE)
    for symbols, seconds in (((), 30), (("BTCUSDT",), 0), ((["BTCUSDT"],), 30)):
        with pytest.raises(ConfigError):
            client.usdm.dead_man(*symbols, seconds=seconds)
    with pytest.raises(ApiError):
        await client.usdm.dead_man("BTCUSDT", "NOSUCH").__aenter__()
    await asyncio.sleep(40)
    assert sandbox.usdm.orders[0].status == "NEW"
