"""Convert and flexible Earn move balances, and never twice."""

import asyncio
from decimal import Decimal

import pytest

from binance_async import ApiError, ConfigError, OutcomeUnknown

ACCEPT = "POST /sapi/v1/convert/acceptQuote"
PAIR = {"from_asset": "USDT", "to_asset": "BTC"}


def free(sandbox, *assets):
    return [sandbox.account.balances[asset].free for asset in assets]


@pytest.mark.parametrize("lost", [False, True])
@pytest.mark.parametrize("size", [{"from_amount": 500}, {"to_amount": "0.01"}])
async def test_accepted_quote_converts_once(sandbox, client, size, lost):
    start, (usdt, btc) = sandbox.now(), free(sandbox, "USDT", "BTC")
    quote = await client.convert.quote(**PAIR, **size)
    if lost:
        sandbox.faults.drop_next_reply(on=ACCEPT)

    order = await client.convert.accept_quote(quote_id=quote.quote_id)

    assert (order.order_status, order.recovered) == ("SUCCESS", lost)
    assert free(sandbox, "USDT", "BTC") == [usdt - quote.from_amount, btc + quote.to_amount]
    assert [request.name for request in sandbox.requests].count(ACCEPT) == 1
    assert (await client.convert.get_order(order_id=order.order_id)).to_amount == quote.to_amount
    await asyncio.sleep(1)
    trades = client.convert.history.trades(start=start - 40 * 86_400_000)
    assert [trade.quote_id async for trade in trades] == [quote.quote_id]


async def test_acceptance_that_is_not_found_is_unknown(sandbox, client):
    quote = await client.convert.quote(**PAIR, from_amount=500)
    sandbox.faults.fail_next(503, -1000, on=ACCEPT)
    with pytest.raises(OutcomeUnknown, match=rf"get_order\(quote_id='{quote.quote_id}'\)"):
        await client.convert.accept_quote(quote_id=quote.quote_id)


async def test_quote_needs_funds_and_expires(sandbox, client):
    assert (await client.convert.quote(**PAIR, from_amount=10**12)).quote_id is None
    before, quote = free(sandbox, "USDT"), await client.convert.quote(**PAIR, from_amount=5)
    await asyncio.sleep(11)
    with pytest.raises(ApiError, match="expired"):
        await client.convert.accept_quote(quote_id=quote.quote_id)
    assert free(sandbox, "USDT") == before


async def test_flexible_earn_holds_funds_and_pays_rewards(sandbox, client):
    earn, start, (before,) = client.earn, sandbox.now(), free(sandbox, "USDT")
    (product,) = (await earn.flexible.products(asset="USDT")).rows
    usdt = {"product_id": product.product_id}

    await earn.flexible.subscribe(**usdt, amount=1000)
    sandbox.funds.pay_rewards(10)
    await earn.flexible.redeem(**usdt, amount=400, dest_account="FUND")
    (position,) = (await earn.flexible.positions()).rows
    assert (position.total_amount, position.cumulative_total_rewards) == (601, 1)
    with pytest.raises(ApiError, match="Redeem amount"):
        await earn.flexible.redeem(**usdt, amount=602)
    await earn.flexible.redeem(**usdt, redeem_all=True)

    assert (*free(sandbox, "USDT"), sandbox.wallet.funding_balance("USDT")) == (before - 399, 400)
    sandbox.advance(45 * 86_400)
    for rows, amounts in {
        earn.history.flexible_subscriptions: [1000],
        earn.history.flexible_rewards: [1],
        earn.history.flexible_redemptions: [400, 601],
    }.items():
        assert [row.amount async for row in rows(start=start)] == list(map(Decimal, amounts))


async def test_write_with_no_id_is_sent_once_and_left_unknown(sandbox, client):
    sandbox.faults.drop_next_reply(on="/sapi/v1/simple-earn/flexible/subscribe")
    with pytest.raises(OutcomeUnknown) as lost:
        await client.earn.flexible.subscribe(product_id="USDT001", amount=10)
    assert (await client.resolve(lost.value)).outcome == "unknown"
    assert [row.total_amount for row in (await client.earn.flexible.positions()).rows] == [10]


async def test_unknown_token_is_refused_at_once(client):
    with pytest.raises(ConfigError, match="BFUSD, RWUSD"):
        client.earn.history.token_rewards(token="USDT")


@pytest.mark.parametrize("journal", [None, "journal"])
async def test_a_conversion_is_no_order_for_a_halt_to_look_for(sandbox, journal, tmp_path):
    async with sandbox.client(journal=journal and tmp_path / journal) as client:
        quote = await client.convert.quote(**PAIR, from_amount=500)
        await client.convert.accept_quote(quote_id=quote.quote_id)
        report = await client.halt()

    assert report.is_clean
    assert not [request for request in sandbox.requests if "openorders" in request.name.lower()]
