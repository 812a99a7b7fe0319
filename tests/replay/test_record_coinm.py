"""COIN-M can be recorded, but not replayed."""

import asyncio

import pytest

from binance_async import ConfigError
from binance_async.sandbox import backtest
from tests.support.recordings import read


async def test_coinm_is_recorded_and_a_backtest_refuses_it_by_name(sandbox, client, tmp_path):
    path = tmp_path / "day.jsonl.gz"
    async with client.coinm.record(path, "btcusd_perp"):
        for _ in range(5):
            sandbox.coinm.step()
            await asyncio.sleep(1)

    header, *entries = read(path)
    assert (header["product"], header["symbols"]) == ("coinm", ["BTCUSD_PERP"])
    assert {e["type"] for e in entries} == {"rules", "snapshot", "diff", "trade", "mark", "end"}
    with pytest.raises(ConfigError, match="'coinm', which cannot be replayed"):
        await asyncio.to_thread(backtest, lambda client: asyncio.sleep(1), path)
