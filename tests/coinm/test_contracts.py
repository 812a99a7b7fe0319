"""Inverse contracts through the client and the sandbox, against sums worked out by hand."""

from decimal import Decimal

import pytest

from binance_async import ApiError, ConfigError, FilterViolation, OrderRejected
from binance_async.sandbox import Sandbox

PERP = "BTCUSD_PERP"


@pytest.fixture
async def sandbox():
    async with Sandbox(liquidity=False) as sandbox:
        sandbox.coinm.set_balance("BTC", 1)
        yield sandbox


async def rest(client, side, quantity, price, **more):
    order = {"symbol": PERP, "type": "LIMIT", "time_in_force": "GTC", **more}
    return await client.coinm.place_order(side=side, quantity=quantity, price=price, **order)


async def fill(sandbox, client, side, quantity, price):
    sandbox.coinm.set_price(PERP, price + (1 if side == "BUY" else -1))
    order = await rest(client, side, quantity, price)
    sandbox.coinm.set_price(PERP, price)
    return order


@pytest.mark.parametrize(
    ("first", "second", "profit"), [("BUY", "SELL", "0.04"), ("SELL", "BUY", "-0.04")]
)
async def test_profit_and_fees_are_paid_in_the_coin(sandbox, client, first, second, profit):
    # 100 contracts are $10,000: 0.2 BTC at 50,000, and 0.16 BTC at 62,500. Makers pay 0.02%.
    await fill(sandbox, client, first, 100, 50_000)
    await fill(sandbox, client, second, 100, 62_500)

    trades = await client.coinm.my_trades(pair="BTCUSD")
    assert [(t.qty, t.quote_qty, t.base_qty, t.commission, t.realized_pnl) for t in trades] == [
        (100, 10_000, Decimal("0.2"), Decimal("0.00004"), 0),
        (100, 10_000, Decimal("0.16"), Decimal("0.000032"), Decimal(profit)),
    ]
    assert {trade.commission_asset for trade in trades} == {"BTC"}
    assert sandbox.coinm.balance() == 1 + Decimal(profit) - Decimal("0.000072")


async def test_the_entry_is_the_harmonic_mean_and_margin_follows_the_mark(sandbox, client):
    # $10,000 buy 0.25 BTC at 40,000 and 0.1 BTC at 100,000: $20,000 / 0.35 = 57,142.857...
    await fill(sandbox, client, "BUY", 100, 40_000)
    await fill(sandbox, client, "BUY", 100, 100_000)
    sandbox.coinm.set_mark_price(PERP, 80_000)

    (position,) = await client.coinm.positions(margin_asset="BTC")
    assert (position.position_amt, position.entry_price) == (200, Decimal("57142.85714286"))
    # At 80,000 they are worth 0.25 BTC, which at 20x needs 0.0125.
    assert (position.notional, position.unrealized_profit) == (Decimal("0.25"), Decimal("0.1"))
    coin = next(each for each in (await client.coinm.account()).assets if each.asset == "BTC")
    assert coin.position_initial_margin == Decimal("0.0125")


async def test_an_isolated_long_is_liquidated_where_its_margin_runs_out(sandbox, client):
    await client.coinm.set_margin_type(symbol=PERP, margin_type="ISOLATED")
    await fill(sandbox, client, "BUY", 100, 50_000)

    # 0.01 + 0.2 - 10,000 / p = 0.004 * 10,000 / p, so p = 10,040 / 0.21.
    (position,) = await client.coinm.positions(pair="BTCUSD")
    assert position.liquidation_price == Decimal("47809.52380952")


async def test_an_order_needs_margin_in_its_own_coin(sandbox, client):
    # 1 BTC at 20x backs 20 BTC, which at 40,000 is 8,000 contracts. The ETH counts for nothing.
    with pytest.raises(OrderRejected, match="-2019"):
        await rest(client, "BUY", 8001, 40_000)
    assert (await rest(client, "BUY", 8000, 40_000)).pair == "BTCUSD"


async def test_funding_is_a_share_of_the_worth_in_the_coin(sandbox, client):
    await fill(sandbox, client, "BUY", 100, 50_000)
    async with client.coinm.live_account() as account:
        sandbox.coinm.pay_funding(PERP, "0.001")
        payment = await anext(account.income())
    assert (payment.income, payment.asset) == (Decimal("-0.0002"), "BTC")


async def test_one_contract_fills_at_exactly_its_price(sandbox, client):
    order = await fill(sandbox, client, "BUY", 1, 49_999)
    found = await client.coinm.get_order(symbol=PERP, order_id=order.order_id)
    assert (found.avg_price, found.cum_base) == (49_999, Decimal("0.00200004"))


async def test_rules_count_whole_contracts(client):
    rules = await client.coinm.rules("btcusd_perp")

    assert (rules.contract_size, rules.step_size, rules.min_notional) == (100, 1, 0)
    assert rules.round_quantity("2.9") == 2
    with pytest.raises(FilterViolation, match="LOT_SIZE"):
        rules.check(side="BUY", price=50_000, quantity="0.5")
    with pytest.raises(ApiError, match="-1111"):
        await rest(client, "BUY", "0.5", 40_000)
    assert (await client.usdm.rules("BTCUSDT")).contract_size is None


async def test_what_only_usdm_takes_is_refused(client):
    with pytest.raises(ApiError, match="-1115"):
        await rest(client, "BUY", 1, 40_000, time_in_force="GTD")
    with pytest.raises(ConfigError, match="price as well"):
        await client.coinm.modify_order(symbol=PERP, side="BUY", quantity=2, order_id=1)


async def test_the_position_mode_is_one_setting_for_both_products(sandbox, client):
    order = await rest(client, "BUY", 1, 40_000)
    with pytest.raises(ApiError, match="-4067"):
        await client.usdm.set_position_mode(dual_side_position=True)
    await client.coinm.cancel_order(symbol=PERP, order_id=order.order_id)

    await client.usdm.set_position_mode(dual_side_position=True)

    assert (await client.coinm.position_mode()).dual_side_position
    await rest(client, "BUY", 1, 49_000, position_side="LONG")
    sandbox.coinm.set_price(PERP, 49_000)
    with pytest.raises(ApiError, match="-4068"):
        await client.usdm.set_position_mode(dual_side_position=False)


async def test_a_dated_contract_and_a_transfer(sandbox, client):
    sandbox.coinm.add_symbol("BTCUSD_270326", price=51_000, contract_size=100)
    await client.wallet.transfer(type="MAIN_CMFUTURE", asset="BTC", amount=2)

    dated = (await client.coinm.exchange_info()).symbols[-1]
    assert (dated.status, f"{dated.delivery_date:%F %H}") == ("TRADING", "2027-03-26 08")
    prices = await client.coinm.ticker_price(pair="BTCUSD")
    assert [(each.pair, each.price) for each in prices] == [("BTCUSD", 50_000), ("BTCUSD", 51_000)]
    assert (await client.coinm.mark_price(symbol=dated.symbol)).mark_price == 51_000
    assert sandbox.coinm.balance() == 3
