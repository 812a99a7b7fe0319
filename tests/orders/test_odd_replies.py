"""Only a reply that names the order is evidence, for every product and write."""

import pytest

from binance_async import OrderNotPlaced, OutcomeUnknown, Unavailable
from tests.support.orders import RESTING

FUTURE = RESTING | {"quantity": "0.01"}
MAINTENANCE = {"message": "maintenance"}
PRODUCTS = ["spot", "margin", "usdm"]


@pytest.mark.parametrize("product", PRODUCTS)
async def test_a_gateway_that_answers_an_order_and_its_lookup(sandbox, client, product):
    sandbox.faults.junk_next(200, MAINTENANCE, count=1000, executed=True)
    with pytest.raises(OutcomeUnknown) as caught:
        await getattr(client, product).place_order(**FUTURE)
    sandbox.faults.clear()
    assert (await client.resolve(caught.value)).result.status == "NEW"


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize("product", PRODUCTS)
async def test_an_order_that_comes_inside_a_list_is_looked_up(sandbox, client, product):
    await getattr(client, product).place_order(**FUTURE)
    sandbox.faults.edit_next_reply(lambda order: [order])
    order = await getattr(client, product).place_order(**FUTURE)
    assert (order.status, order.recovered) == ("NEW", True)


@pytest.mark.parametrize("junk", [MAINTENANCE, {}, [{}]])
@pytest.mark.parametrize("product", PRODUCTS)
async def test_junk_is_never_taken_for_a_cancel(sandbox, client, product, junk):
    api = getattr(client, product)
    order = await api.place_order(**FUTURE)
    sandbox.faults.junk_next(200, junk)
    with pytest.raises(Unavailable, match="unchanged"):
        await api.cancel_order(symbol="BTCUSDT", order_id=order.order_id)
    sandbox.faults.junk_next(200, junk)
    with pytest.raises(Unavailable, match="still open"):
        await api.cancel_all_orders(symbol="BTCUSDT")


@pytest.mark.usefixtures("both_ways")
async def test_junk_is_never_taken_for_a_change(sandbox, client):
    spot, future = await client.spot.place_order(**FUTURE), await client.usdm.place_order(**FUTURE)
    sandbox.faults.junk_next(200, MAINTENANCE)
    with pytest.raises(Unavailable):
        await client.spot.amend_order(symbol="BTCUSDT", order_id=spot.order_id, new_qty="0.005")
    sandbox.faults.junk_next(200, MAINTENANCE)
    with pytest.raises(Unavailable):
        await client.usdm.modify_order(
            symbol="BTCUSDT", order_id=future.order_id, side="BUY", quantity="0.02", price=41_000
        )


@pytest.mark.parametrize(
    "write",
    [
        lambda c: c.wallet.withdraw(coin="USDT", network="TRX", address="T123", amount=200),
        lambda c: c.wallet.transfer(type="MAIN_UMFUTURE", asset="USDT", amount=300),
        lambda c: c.margin.borrow(asset="BTC", amount=1),
        lambda c: c.usdm.set_leverage(symbol="BTCUSDT", leverage=3),
        lambda c: c.usdm.set_margin_type(symbol="BTCUSDT", margin_type="ISOLATED"),
    ],
)
async def test_junk_is_never_taken_for_a_write_that_has_no_lookup(sandbox, client, write):
    sandbox.faults.junk_next(200, MAINTENANCE)
    with pytest.raises(OutcomeUnknown):
        await write(client)
    await write(client)


@pytest.mark.parametrize(
    "change",
    [lambda rows: rows[:1], lambda rows: rows[1:], lambda rows: rows[::-1], lambda rows: rows * 2],
    ids=["too few", "the first missing", "misplaced", "too many"],
)
async def test_each_item_of_a_batch_gets_its_own_outcome(sandbox, client, change):
    ids = ["a", "b", "c"]
    sandbox.faults.edit_next_reply(change, count=2, on="/fapi/v1/batchOrders")
    batch = [FUTURE | {"client_order_id": name} for name in ids]
    placed = await client.usdm.place_batch_orders(batch_orders=batch)
    assert [order.client_order_id for order in placed] == ids
    ended = await client.usdm.cancel_batch_orders(symbol="BTCUSDT", client_order_id_list=ids)
    assert [(order.client_order_id, order.status) for order in ended] == [
        (name, "CANCELED") for name in ids
    ]


async def test_a_refusal_that_lost_its_place_is_not_given_to_a_live_order(sandbox, client):
    sandbox.faults.edit_next_reply(lambda rows: rows[1:], on="POST /fapi/v1/batchOrders")
    good, bad = await client.usdm.place_batch_orders(
        batch_orders=[FUTURE, FUTURE | {"price": "40000.001"}]
    )
    assert (good.recovered, type(bad)) == (True, OrderNotPlaced)
