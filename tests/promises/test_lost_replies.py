"""Never doubled: a write whose reply is lost is looked up, in this run or the next."""

import asyncio
import pickle

import pytest

from binance_async import OrderNotPlaced, OutcomeUnknown, Unavailable

LOSSES = ["drop_next_reply", "cut_next", "fail_next"]


def absent(desk):
    return "not_done" if desk.row.proves_absence else "unknown"


@pytest.mark.parametrize("loss", LOSSES)
async def test_lost_placements_and_cancels(desk, client, loss):
    lose = getattr(desk.faults, loss)
    lose(executed=False)
    with pytest.raises(OrderNotPlaced if desk.row.proves_absence else OutcomeUnknown):
        await desk.place(client)
    lose(executed=True)
    order = await desk.place(client)
    lose(executed=False)
    with pytest.raises(Unavailable):
        await desk.cancel(client, order)
    lose(executed=True)
    cancelled = await desk.cancel(client, order)

    assert (order.recovered, cancelled.recovered) == (True, True)
    assert [(each.client_order_id, each.order_id, each.status) for each in desk.orders] == [
        (order.client_order_id, getattr(order, "order_id", None), "CANCELED")
    ]


async def test_a_gateways_junk_is_not_taken_for_an_answer(desk, client):
    desk.faults.junk_next(200, {"message": "maintenance"}, executed=True, on=desk.row.route)
    assert (await desk.place(client)).recovered
    assert len(desk.orders) == 1


async def test_a_slow_backend_is_never_called_not_placed_and_can_be_resolved(desk, client):
    desk.faults.fail_next(408, -1007, on=desk.row.route)
    with pytest.raises(OutcomeUnknown) as caught:
        await desk.place(client)

    resolution = await desk.client().resolve(pickle.loads(pickle.dumps(caught.value)))

    assert (resolution.outcome, desk.orders) == (absent(desk), [])


@pytest.mark.parametrize("executed", [True, False])
async def test_the_next_run_recovers_what_the_journal_holds(desk, tmp_path, executed):
    first = desk.client(journal=tmp_path / "bot.db")
    await desk.place(first)
    desk.faults.drop_next_reply(executed=executed, on=desk.row.route)
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(desk.place(first), 1)
    await first.close()

    (past,) = await desk.client(journal=tmp_path / "bot.db").recover()

    outcome = "done" if executed else absent(desk)
    assert (past.outcome, past.symbol) == (outcome, desk.row.order["symbol"])
    assert len(desk.orders) == 1 + executed
    if executed:
        assert past.result.client_order_id == desk.orders[1].client_order_id
