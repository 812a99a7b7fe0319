"""Fills and funding go on where the journal's last run stopped."""

import asyncio
import random
import sqlite3
import sys
from contextlib import asynccontextmanager, closing

import pytest

from tests.account.tools import calls, facts
from tests.support.waiting import drain


@pytest.fixture
def run(desk, tmp_path):
    """One run of a bot: its product, and the account."""

    @asynccontextmanager
    async def run(**settings):
        async with desk.sandbox.client(journal=tmp_path / "bot.db") as client:
            api = getattr(client, desk.product)
            async with api.live_account(resume=True, **settings) as account:
                yield api, account

    return run


async def test_only_the_fill_in_hand_comes_again(desk, run):
    await desk.market()
    async with run() as (api, account):
        orders = [await desk.market(by=api) for _ in range(3)]
        handled, in_hand = await anext(account.fills()), await anext(account.fills())
    async with run() as (api, account):
        rest = await drain(account.fills(), 40)
    assert rest[0] == in_hand
    assert facts([handled, *rest]) == facts(desk.exchange.fills[1:])
    assert [fill.client_order_id for fill in rest] == [o.client_order_id for o in orders[1:]]
    async with run() as (api, account):
        assert await drain(account.fills(), 40) == []


@pytest.mark.parametrize("placed_by", ["the last run", "another program"])
async def test_an_order_that_fills_between_runs_is_found(desk, run, placed_by):
    desk.exchange.add_symbol("OWNUSDT", levels=0)
    async with run() as (api, account):
        by = api if placed_by == "the last run" else desk.other
        order = await desk.limit("BUY", 100, "1", symbol="OWNUSDT", by=by)
        await asyncio.sleep(0.1)
    desk.exchange.trade("OWNUSDT", "SELL", "1")
    await asyncio.sleep(100)
    async with run() as (api, account):
        (fill,) = await drain(account.fills(), 0)
    assert fill.client_order_id == order.client_order_id
    assert {call.params["symbol"] for call in calls(desk.sandbox, desk.trades_path)} == {"OWNUSDT"}


async def test_the_journal_keeps_only_recent_fills_and_never_passes_an_unread_one(
    desk, run, tmp_path
):
    async with run() as (api, account):
        for _ in range(20):
            await desk.market(by=api)
        assert len(await drain(account.fills(), 310)) == 20
        await desk.market(by=api)
        await asyncio.sleep(310)
    with closing(sqlite3.connect(tmp_path / "bot.db")) as journal:
        assert journal.execute("SELECT count(*) FROM marks").fetchone()[0] < 5
    async with run() as (api, account):
        assert facts(await drain(account.fills())) == facts(desk.exchange.fills[20:])


async def test_seeded_restarts_amid_gaps_miss_and_repeat_nothing(desk, run):
    rng, handled = random.Random(1), []
    for _ in range(8):
        async with run() as (api, account):
            for _ in range(rng.randrange(4)):
                if rng.random() < 0.3:
                    await desk.cut(2)
                await desk.market(symbol=rng.choice(["BTCUSDT", "ETHUSDT"]), by=api.rest)
            taken = []
            for _ in range(rng.randrange(4)):
                try:
                    taken.append(await asyncio.wait_for(anext(account.fills()), 1))
                except TimeoutError:
                    taken.append(None)
            handled += filter(None, taken[:-1])
            await asyncio.sleep(rng.choice([0, 0, 70]))
    async with run() as (api, account):
        handled += await drain(account.fills())
    assert facts(handled) == facts(desk.exchange.fills)


@pytest.mark.parametrize("desk", ["usdm"], indirect=True)
async def test_funding_resumes_too(desk, run):
    await desk.market()
    desk.exchange.pay_funding("BTCUSDT", "0.0009")
    async with run() as (_, account):
        desk.exchange.pay_funding("BTCUSDT")
        paid = await drain(account.income())
    desk.exchange.pay_funding("BTCUSDT", "0.0002")
    async with run() as (_, account):
        paid += await drain(account.income())
    assert paid == (await desk.api.income(income_type="FUNDING_FEE"))[1:]


BOT = """
import asyncio, os, signal, sys
from binance_async import Client, Venue

async def main(url, key, secret, journal):
    async with Client(key, secret, venue=Venue.at(url), journal=journal) as client:
        async with client.spot.live_account(resume=True) as account:
            for name in "abcd":
                await client.spot.place_order(
                    symbol="ETHUSDT", side="BUY", type="MARKET", quantity="0.01",
                    client_order_id=name,
                )
            async for fill in account.fills():
                if fill.client_order_id == "c":
                    os.kill(os.getpid(), signal.SIGKILL)

asyncio.run(main(*sys.argv[1:]))
"""


@pytest.mark.realtime
@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGKILL")
async def test_after_kill_9_the_next_run_starts_with_the_fill_that_was_in_hand(sandbox, tmp_path):
    key, journal = sandbox.account.keys["hmac"], tmp_path / "bot.db"
    bot = await asyncio.create_subprocess_exec(
        sys.executable, "-c", BOT, sandbox.url, key.api_key, key.api_secret, journal
    )
    assert await asyncio.wait_for(bot.wait(), 60) == -9
    async with (
        sandbox.client(journal=journal) as client,
        client.spot.live_account(resume=True) as account,
    ):
        assert [fill.client_order_id for fill in await drain(account.fills(), 0.1)] == ["c", "d"]
