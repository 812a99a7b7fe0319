"""What a first spot order loads. Everything else loads on first use."""

import asyncio
import subprocess
import sys

import binance_async
from binance_async import spot
from binance_async.sandbox import Sandbox

FIRST_ORDER = """
import asyncio, sys
from binance_async import Client, Venue

async def main(origin, key, secret):
    async with Client(key, secret, venue=Venue.at(origin)) as client:
        await client.spot.place_order(symbol="BTCUSDT", side="BUY", type="MARKET", quantity="0.01")

asyncio.run(main(*sys.argv[1:]))
print(*sys.modules)
"""
# By package, the modules that an order may load.
NEEDED = {
    "": "_lazy client core limits live orders session spot transport",
    "core": "auth encoding endpoint enums errors model numbers observer operations products "
    "refusals reply_models resolution venue",
    "core.auth": "signing",
    "core.operations": "bound declaration encoder layouts registry weights",
    "core.products": "record spot",
    "core.reply_models": "account exchange market orders",
    "limits": "budgets clock counter credit firewall gate limiter queue reports simulation state "
    "window",
    "live": "recording rules_cache",
    "live.recording": "recordable",
    "orders": "doubt doubts ledger memory new_order pending recovery tracker write",
    "orders.recovery": "base batches changes evidence lookup placements",
    "session": "api backoff call dialer identity lifetime meter options plan plans prepared retry "
    "router session settings settler sockets submission sync verdict wiring writes",
    "spot": "account api market models order_lists product session_methods tickers trading "
    "triggered_lists",
    "transport": "base connect deadlines failures frames heartbeat keeper late network "
    "picows_socket replies rest socket template websockets_socket ws_api",
}
LIBRARIES = {"cryptography", "dotenv", "gzip", "redis", "rich", "sortedcontainers", "sqlite3"}


def test_a_first_spot_order_loads_only_what_it_needs():
    async def place():
        async with Sandbox() as sandbox:
            key = sandbox.account._key("hmac")
            command = [sys.executable, "-c", FIRST_ORDER, sandbox.url, key.api_key, key.api_secret]
            output = await asyncio.to_thread(subprocess.check_output, command, text=True)
            assert len(sandbox.orders) == 1
            return set(output.split())

    loaded = asyncio.run(place())

    needed = {
        f"binance_async.{package}.{name}".replace("..", ".")
        for package, names in NEEDED.items()
        for name in names.split()
    }
    assert {name for name in loaded if name.startswith("binance_async.")} - needed == set()
    assert not LIBRARIES & loaded


def test_names_that_load_on_first_use_are_listed_like_the_others():
    for package in (binance_async, spot):
        assert set(package.__all__) <= set(dir(package))
        assert [name for name in package.__all__ if not hasattr(package, name)] == []
        assert not hasattr(package, "Nothing")
