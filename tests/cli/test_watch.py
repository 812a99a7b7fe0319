import asyncio
import sys
import threading
from decimal import Decimal

import pytest

from binance_async.cli import watch

pytestmark = pytest.mark.realtime


@pytest.fixture
def shown(monkeypatch):
    """Wait until the command has shown an event for each of some tests."""
    events, show = [], watch._Lines.show
    monkeypatch.setattr(watch._Lines, "show", lambda *args: (show(*args), events.append(args[1])))
    monkeypatch.setattr(watch, "_REFRESH_SECONDS", 0.02)

    async def until(*wanted):
        async with asyncio.timeout(10):
            while not all(any(map(test, events)) for test in wanted):
                await asyncio.sleep(0.01)
        events.clear()

    return until


async def test_it_shows_trades_and_goes_on_after_losing_sync(cli, exchange, shown, monkeypatch):
    enough = threading.Event()
    monkeypatch.setattr(watch, "_until_failure", lambda _: asyncio.to_thread(enough.wait, 30))
    running = asyncio.create_task(cli("watch btcusdt --json --levels 2"))
    await shown(lambda event: event["type"] == "book")
    exchange.faults.delay_next_reply(0.3, on="/api/v3/depth")
    exchange.faults.cut_sockets()
    await shown(lambda event: event["type"] == "out_of_sync")
    await shown(lambda event: event["type"] == "book")
    exchange.trade("BTCUSDT", "SELL", "0.002")
    best = exchange.book("BTCUSDT").bids[0]
    await shown(lambda event: event["type"] == "trade", lambda event: best in event.get("bids", ()))
    enough.set()
    done = await running
    last = {event["type"]: event for event in done.lines}
    assert (done.code, last["trade"]["side"], last["trade"]["quantity"]) == (
        0,
        "SELL",
        "0.00200000",
    )
    assert "gap" in last
    assert "bids" not in last["out_of_sync"]
    bids = [tuple(map(Decimal, level)) for level in last["book"]["bids"]]
    assert bids == list(exchange.book("BTCUSDT").bids[:2])


async def test_futures_in_plain_lines(cli, exchange):
    done = await cli("watch BTCUSDT --product usdm --seconds 0.05")
    assert done.out.startswith("book  bid ")
    assert "@ 50000.1" in done.out


async def test_coinm_counts_contracts(cli, exchange):
    done = await cli("watch BTCUSD_PERP --product coinm --seconds 0.05")
    price, contracts = exchange.coinm.book("BTCUSD_PERP").asks[0]
    assert f"ask {contracts:.8f} @ {price:.8f}" in done.out


async def test_the_screen_shows_a_symbol_as_it_is(cli, exchange, monkeypatch):
    exchange.add_symbol("币USDT", price=123)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    done = await cli("watch 币USDT --seconds 0.05")
    assert all(text in done.out for text in ("币USDT", "122.99", "123.01"))


async def test_an_unknown_symbol_or_a_dead_venue_is_an_error(cli, exchange, dead_venue):
    assert (await cli("watch NOPE --seconds 5")).code == 3
    assert (await cli(f"watch BTCUSDT --venue {dead_venue} --timeout 0.1")).code == 6
