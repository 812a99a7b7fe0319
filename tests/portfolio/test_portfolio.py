"""Portfolio margin on the sandbox: what its three parts share, and what they keep apart."""

import asyncio
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import pytest

from binance_async import ApiError, ConfigError, OutcomeUnknown, OutOfSync, Venue
from binance_async.core.products import product_at
from binance_async.portfolio import AlgoUpdate, OrderTradeUpdate, RiskLevelChange
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import RESTING

ORDERS = {
    "um": RESTING | {"quantity": "0.01"},
    "cm": RESTING | {"symbol": "BTCUSD_PERP", "quantity": 1},
    "margin": RESTING,
}
STOP = {"side": "SELL", "type": "STOP_MARKET", "trigger_price": 30_000}


@pytest.fixture
async def sandbox():
    async with Sandbox() as sandbox:
        yield sandbox


@pytest.fixture
async def client(sandbox):
    async with sandbox.client() as client:
        yield client


async def place_all(client):
    parts = ORDERS.items()
    return [await getattr(client.portfolio, part).place_order(**order) for part, order in parts]


def fill_all(sandbox):
    sandbox.usdm.set_price("BTCUSDT", 39_000)
    sandbox.coinm.set_price("BTCUSD_PERP", 39_000)
    sandbox.set_price("BTCUSDT", 39_000)


async def take(items, count):
    async with asyncio.timeout(60):
        return [await anext(items) for _ in range(count)]


def kinds(fills):
    return sorted((fill.symbol, fill.position_side or "margin") for fill in fills)


ALL_THREE = [("BTCUSDT", "BOTH"), ("BTCUSDT", "margin"), ("BTCUSD_PERP", "BOTH")]


@pytest.mark.parametrize("in_a_gap", [False, True])
async def test_one_live_account_follows_all_three_kinds_of_order(sandbox, client, in_a_gap):
    async with client.portfolio.live_account() as account:
        orders = await place_all(client)
        await asyncio.sleep(1)
        listed = [order.client_order_id for order in account.open_orders]
        assert listed == [order.client_order_id for order in orders]
        assert (account.gaps, account.positions) == (0, [])

        if in_a_gap:
            sandbox.faults.cut_sockets()
        fill_all(sandbox)
        fills = await take(account.fills(), 3)
        ended = [await account.wait_for(order, 60) for order in orders]
        await account.wait_synced()

        assert kinds(fills) == ALL_THREE
        assert {fill.recovered for fill in fills} == {in_a_gap}
        assert {order.status for order in ended} == {"FILLED"}
        assert account.open_orders == []
        assert [held.position_amt for held in account.positions] == [Decimal("0.01"), 1]
        (inverse,) = await account.fills_of(orders[1])
        assert inverse.quote_quantity == 100
        (usdt,) = await client.portfolio.balances(asset="USDT")
        assert account.um.balances["USDT"].wallet_balance == usdt.um_wallet_balance < 1_000_000
        assert account.margin.balances["USDT"].free == usdt.cross_margin_free < 1_000_000
        with pytest.raises(TimeoutError):
            await take(account.fills(), 1)
    assert [fill async for fill in account.fills()] == []


async def test_the_whole_is_out_of_sync_while_a_part_is(sandbox, client):
    async with client.portfolio.live_account() as account:
        sandbox.faults.cut_sockets()
        await asyncio.sleep(0.01)
        assert not account.in_sync
        with pytest.raises(OutOfSync):
            _ = account.open_orders
        await account.wait_synced()
        assert (account.open_orders, account.gaps) == ([], 3)
        with pytest.raises(ConfigError, match="um, cm or margin"):
            await account.wait_for("BTCUSDT")


async def test_a_restart_repeats_only_the_fill_that_was_in_hand(sandbox, tmp_path):
    async with sandbox.client(journal=tmp_path / "bot.db") as client:
        async with client.portfolio.live_account(resume=True) as account:
            await place_all(client)
            fill_all(sandbox)
            handled, _in_hand = await take(account.fills(), 2)

    async with sandbox.client(journal=tmp_path / "bot.db") as client:
        async with client.portfolio.live_account(resume=True) as account:
            assert kinds([handled, *await take(account.fills(), 2)]) == ALL_THREE
            with pytest.raises(TimeoutError):
                await take(account.fills(), 1)


async def test_one_stream_has_the_events_of_every_part(sandbox, client):
    async with client.portfolio.user_events() as events, client.portfolio.cm.user_events() as cm:
        await place_all(client)
        await client.portfolio.um.place_algo_order(symbol="BTCUSDT", quantity="0.01", **STOP)
        sandbox.portfolio.publish({"e": "riskLevelChange", "E": 1, "u": "1.2", "s": "MARGIN_CALL"})
        seen = []
        while not isinstance(event := await anext(events), RiskLevelChange):
            seen.append(event)

        assert event.uni_mmr == Decimal("1.2")
        assert [e.business_unit for e in seen if isinstance(e, OrderTradeUpdate)] == ["UM", "CM"]
        assert "executionReport" in {e.event_type for e in seen}
        assert [e.trigger_price for e in seen if isinstance(e, AlgoUpdate)] == [30_000]
        assert (await anext(cm)).symbol == "BTCUSD_PERP"


async def test_an_order_that_draws_no_event_is_a_gap_on_the_whole_stream(sandbox, client):
    async with client.portfolio.user_events() as events:
        sandbox.portfolio.expire_listen_keys(announce=False)
        await client.portfolio.um.place_order(**ORDERS["um"])
        await asyncio.sleep(5)
        assert events.gaps == 1


@pytest.mark.parametrize("part", ["um", "cm"])
async def test_an_algo_order_is_recovered_and_its_cancel_needs_no_lookup(sandbox, client, part):
    api, order = getattr(client.portfolio, part), ORDERS[part]
    sandbox.faults.drop_next_reply()
    stop = await api.place_algo_order(symbol=order["symbol"], quantity=order["quantity"], **STOP)
    assert stop.recovered
    assert len(await api.open_algo_orders()) == 1

    cancel = await api.cancel_algo_order(algo_id=stop.algo_id)
    assert (cancel.complete, cancel.recovered, client.stats().lost_replies) == (True, False, 1)
    assert await api.open_algo_orders() == []


async def test_a_lost_oco_is_found_and_a_lost_loan_is_not_repeated(sandbox, client):
    margin = client.portfolio.margin
    sandbox.faults.drop_next_reply()
    pair = await margin.place_oco(
        symbol="BTCUSDT", side="SELL", quantity="0.01", price=55_000, stop_price=45_000
    )
    assert (pair.recovered, len(await margin.open_order_lists())) == (True, 1)

    sandbox.faults.drop_next_reply()
    with pytest.raises(OutcomeUnknown):
        await margin.borrow(asset="USDT", amount=100)
    (usdt,) = await client.portfolio.balances(asset="USDT")
    assert usdt.cross_margin_borrowed == 100
    assert (await client.portfolio.account()).account_maint_margin > 0


async def test_the_parts_share_one_order_limit():
    limits = Limits(portfolio_orders=4, portfolio_orders_window=5)
    async with Sandbox(limits=limits) as sandbox, sandbox.client() as client:
        began = asyncio.get_running_loop().time()
        for _ in range(3):
            await place_all(client)
        assert asyncio.get_running_loop().time() - began > 5
        assert sandbox.status_counts[429] == 0


async def test_history_reads_each_part(sandbox, client):
    await place_all(client)
    fill_all(sandbox)
    await asyncio.sleep(1)
    start = int(sandbox.usdm.orders[0].time) - 1000
    for part, order in ORDERS.items():
        history = getattr(client.portfolio, part).history
        for read in (history.my_trades, history.orders):
            assert len([row async for row in read(symbol=order["symbol"], start=start)]) == 1
    fees = client.portfolio.cm.history.income(start=start, income_type="COMMISSION")
    assert [row.asset async for row in fees] == ["BTC"]


async def test_a_halt_clears_every_part(sandbox, client):
    await place_all(client)
    await client.portfolio.cm.place_algo_order(symbol="BTCUSD_PERP", quantity=1, **STOP)
    await client.portfolio.um.place_order(symbol="BTCUSDT", side="BUY", type="MARKET", quantity=1)

    report = await client.halt(cancel="all", flatten=True)

    assert (report.is_clean, len(report.cancelled)) == (True, 4)
    assert not any(held.position_amt for held in await client.portfolio.um.positions())


async def test_the_wallets_are_its_own(sandbox, client):
    sandbox.portfolio.set_balance("um", "USDT", 1)
    with pytest.raises(ApiError, match="insufficient"):
        await client.portfolio.um.place_order(**ORDERS["um"])
    await client.usdm.place_order(**ORDERS["um"])
    assert await client.portfolio.um.open_orders() == []


async def test_the_sandbox_refuses_the_rest_by_name(client):
    with pytest.raises(ApiError, match="/papi/v1/auto-collection"):
        await client.portfolio.collect_all()
    with pytest.raises(ApiError, match="/sapi/v1/portfolio/account"):
        await client.portfolio.pro.account()


class TwoHosts(Venue):
    """Portfolio margin on an origin of its own, as in production."""

    def _hosts(self, name):
        hosts = super()._hosts(name)
        rest = hosts.rest.replace("127.0.0.1", "localhost")
        return replace(hosts, rest=rest) if name.startswith("portfolio") else hosts


@pytest.mark.parametrize("usdm_first", [False, True])
async def test_the_time_is_borrowed_from_another_host(sandbox, usdm_first):
    sandbox.faults.skew_clock(3600)
    venue = TwoHosts(sandbox.venue.name, sandbox.venue._origin)
    async with sandbox.client(venue=venue) as client:
        if usdm_first:
            await client.usdm.open_orders()
        await place_all(client)
    assert sandbox.status_counts[400] == 0


@pytest.mark.parametrize("path", ["v1/balance", "v2/um/account", "v1/cm/order", "v1/repayLoan"])
def test_a_raw_request_reaches_its_own_host(path):
    record = product_at(f"/papi/{path}")
    assert Venue.PRODUCTION._hosts(record.name).rest == "https://papi.binance.com"
    assert record.budgets == "portfolio"


async def test_a_raw_order_can_be_resolved(sandbox, client):
    order = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "0.01"}
    sandbox.faults.drop_next_reply()
    with pytest.raises(OutcomeUnknown) as lost:
        await client.request("POST", "/papi/v1/um/order", order)
    assert (await client.resolve(lost.value)).outcome == "done"


def test_it_loads_on_first_use():
    code = "import sys, binance_async as b; b.Client().spot; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "binance_async.spot" in loaded
    assert "portfolio" not in loaded
