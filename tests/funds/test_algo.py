"""TWAP and VP orders are placed once, and found again by scanning."""

import asyncio

import pytest

from binance_async import NotFound, OutcomeUnknown, Unavailable
from binance_async.orders.tracker import tracker_of

ORDER = {"symbol": "BTCUSDT", "side": "BUY", "quantity": 2}
OWN_ID = "0123456789abcdef" * 2


@pytest.fixture(params=["spot", "usdm"])
def algo(request, client):
    return getattr(client.algo, request.param)


async def warm(algo):
    assert await algo.open_orders() == []


async def test_order_is_placed_listed_and_cancelled(sandbox, client, algo):
    start = sandbox.now()
    twap = await algo.place_twap_order(**ORDER, duration=600)
    await algo.place_vp_order(**ORDER, urgency="LOW", client_order_id=OWN_ID)

    first, second = await algo.open_orders()
    assert (first.client_order_id, second.client_order_id) == (twap.client_order_id, OWN_ID)
    assert (twap.recovered, first.end_time, second.urgency) == (False, None, "LOW")
    assert all(tracker_of(client._wiring).is_mine("sapi", each.raw) for each in (first, second))

    await algo.cancel_order(algo_id=first.algo_id)
    await algo.cancel_order(client_order_id=OWN_ID)
    await asyncio.sleep(1)
    history = client.algo.history
    past = history.spot_orders if algo is client.algo.spot else history.usdm_orders
    assert [order.algo_id async for order in past(start=start)] == [first.algo_id, second.algo_id]
    assert await algo.open_orders() == []


@pytest.mark.parametrize("own_id", [None, OWN_ID])
async def test_lost_placement_is_found_among_the_open_orders(sandbox, algo, own_id):
    await algo.place_twap_order(**ORDER, duration=600)
    sandbox.faults.drop_next_reply()

    receipt = await algo.place_twap_order(**ORDER, duration=600, client_order_id=own_id)

    _, order = await algo.open_orders()
    assert (receipt.recovered, receipt.algo_id) == (True, order.algo_id)


async def test_lost_placement_is_found_after_it_has_ended(sandbox, algo):
    await warm(algo)
    sandbox.faults.drop_next_reply()
    placing = asyncio.create_task(algo.place_vp_order(**ORDER, urgency="HIGH"))
    await asyncio.sleep(1)
    (order,) = await algo.open_orders()
    await algo.cancel_order(algo_id=order.algo_id)

    assert (await placing).algo_id == order.algo_id
    assert (await algo.past_orders()).total == 1


async def test_placement_that_no_list_shows_is_unknown(sandbox, algo):
    await warm(algo)
    sandbox.faults.fail_next(503, -1000)
    with pytest.raises(OutcomeUnknown) as lost:
        await algo.place_twap_order(**ORDER, duration=600)
    assert len(lost.value.client_order_id) == 32
    assert await algo.open_orders() == []


async def test_lost_cancel_is_confirmed_only_if_it_took_effect(sandbox, algo):
    await algo.place_twap_order(**ORDER, duration=600, client_order_id=OWN_ID)
    sandbox.faults.fail_next(503, -1000)
    with pytest.raises(Unavailable, match="unchanged"):
        await algo.cancel_order(client_order_id=OWN_ID)

    sandbox.faults.drop_next_reply()
    assert (await algo.cancel_order(client_order_id=OWN_ID)).recovered

    await asyncio.sleep(5)
    sandbox.faults.fail_next(503, -1000)
    with pytest.raises(NotFound, match="CANCELLED"):
        await algo.cancel_order(client_order_id=OWN_ID)


@pytest.mark.parametrize("body", [{}, {"message": "maintenance"}, {"total": 1, "orders": None}])
async def test_junk_is_not_taken_for_no_open_orders(sandbox, algo, body):
    sandbox.faults.junk_next(200, body, count=9)
    with pytest.raises(Unavailable):
        await algo.open_orders()


async def test_next_run_settles_a_placement_from_the_journal(sandbox, tmp_path):
    async with sandbox.client(journal=tmp_path / "bot.db") as first:
        sandbox.faults.drop_next_reply()
        placing = first.algo.usdm.place_twap_order(**ORDER, duration=600, client_order_id=OWN_ID)
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(placing, 2)

    async with sandbox.client(journal=tmp_path / "bot.db") as second:
        (past,) = await second.recover()
        (order,) = await second.algo.usdm.open_orders()
        assert (past.outcome, past.result.algo_id) == ("done", order.algo_id)
        assert tracker_of(second._wiring).is_mine("sapi", order.raw)
