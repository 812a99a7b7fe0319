"""A random bot on a random market: its books, its account and the report must all agree."""

import asyncio
from contextlib import suppress
from decimal import Decimal as D
from random import Random

import pytest

from binance_async import OrderRejected
from binance_async.sandbox import backtest
from tests.support.recordings import Script

FUNDS = {"USDT": 1_000_000, "BTC": 1000}


def wander(market, random):
    """Twenty seconds of trades, each ahead of its diff. Return the last middle price."""
    mid, book = 100.5, {-1: {100: 10, 99: 20}, 1: {101: 1, 102: 2, 103: 30}}
    for step in range(1, 200):
        at, sign = step / 10, random.choice((-1, 1))
        price = mid + sign * random.choice((0.5, 0.5, 1.5))
        market.trade(at - 0.07, "BUY" if sign > 0 else "SELL", random.randint(1, 9), price)
        mid += random.choice((-1, 0, 0, 1))
        new = {s: {mid + s * (0.5 + n): random.randint(1, 9) for n in range(5)} for s in book}
        market.diff(at, *(dict.fromkeys(book[s], 0) | new[s] for s in book), made=at - 0.01)
        book = new
        if market.product == "usdm" and step % 10 == 9:
            market.mark(at, mid, "0.001", due=(at // 7 + 1) * 7)
    return D(mid)


@pytest.mark.parametrize("product", ["spot", "usdm"])
def test_the_report_is_repeatable_and_matches_the_account(tmp_path, product):
    market = Script(tmp_path / "market.jsonl.gz", product)
    mid, gains = wander(market, Random(1)), []

    async def bot(client):
        api, random = getattr(client, product), Random(2)
        async with api.order_book("BTCUSDT") as book:
            for _ in range(60):
                await asyncio.sleep(random.random() / 2)
                with suppress(OrderRejected):
                    await api.place_order(
                        symbol="BTCUSDT",
                        side=random.choice(("BUY", "SELL")),
                        type="LIMIT",
                        time_in_force="GTC",
                        quantity=random.randint(1, 6),
                        price=int(book.mid) + random.randint(-2, 2),
                    )
            await asyncio.sleep(12)
            depth, account = await api.depth(symbol="BTCUSDT"), await api.account()
            assert (book.gaps, book.bids(), book.asks()) == (0, depth.bids, depth.asks)
        if product == "usdm":
            gains.append(account.total_margin_balance - FUNDS["USDT"])
        else:
            more = {b.asset: b.free + b.locked - FUNDS[b.asset] for b in account.balances}
            gains.append(more["USDT"] + more["BTC"] * mid)

    funds = FUNDS if product == "spot" else {"USDT": FUNDS["USDT"]}
    first, second = (backtest(bot, market.save(end=50), balances=funds) for _ in range(2))
    assert first == second
    assert len(first.fills) > 30
    assert gains == [pytest.approx(first.profit, abs=D("1E-5"))] * 2
