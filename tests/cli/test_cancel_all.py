import pytest

from tests.support.orders import MARKET, RESTING

pytestmark = pytest.mark.realtime


async def test_it_cancels_on_every_product_and_can_flatten(cli, exchange, client):
    await client.spot.place_order(**RESTING)
    await client.margin.place_order(**RESTING)
    await client.usdm.place_order(**MARKET | {"quantity": "0.01"})
    outcome = await cli("cancel-all --flatten --json")
    assert (outcome.code, len(outcome.json["cancelled"])) == (0, 2)
    assert await client.spot.open_orders() == await client.margin.open_orders() == []
    assert not any(position.position_amt for position in await client.usdm.positions())


async def test_the_exit_code_says_when_something_was_not_checked(cli, exchange, client):
    await client.spot.place_order(**RESTING)
    exchange.faults.fail_next(400, -1102, on="GET /fapi/v1/openOrders")
    outcome = await cli("cancel-all")
    assert outcome.code == 8
    assert "cancelled   symbol=BTCUSDT side=BUY" in outcome.out
    assert "NOT clean: 1 cancelled, usdm failed" in outcome.out


async def test_a_wrong_key_is_not_clean(cli, exchange, monkeypatch):
    monkeypatch.setenv("BINANCE_API_KEY", "x" * 64)
    assert (await cli("cancel-all")).code == 4


async def test_production_needs_a_yes(cli, exchange, stopped):
    outcome = await cli("cancel-all --venue production")
    assert (outcome.code, stopped) == (9, [])
    assert "--yes" in outcome.err
