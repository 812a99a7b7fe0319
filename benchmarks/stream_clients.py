"""Each contender's way to read trades and to follow a book, with only its URLs changed.

Each runs until it is cancelled. Queues are made long enough that no peer drops a burst.
"""

import asyncio
import logging
import os
import ssl
import time
from collections.abc import Callable, Coroutine, Iterable
from decimal import Decimal
from pathlib import Path
from statistics import median

import aiohttp
import harness
from harness import FAST
from stream_server import FIRST_ID, FIRST_TIME

SERVER = Path(__file__).with_name("stream_server.py")
_QUEUE = 100_000


class Tally:
    """What a reader has seen: how many messages, and the id and value of the last."""

    def __init__(self) -> None:
        self.count, self.last, self.value = 0, 0, None

    def __call__(self, number: int, value: object) -> None:
        self.count, self.last, self.value = self.count + 1, number, value


async def measure(
    reader: Coroutine, tally: Tally, rest: str, check: Callable[[dict], None], **order
) -> None:
    """Report microseconds of CPU per message for each turn. ``check`` is given what was sent."""
    task = asyncio.create_task(reader)
    await asyncio.sleep(0.1)  # The reader's imports.
    await asyncio.sleep(1.5)  # Not every peer says when it has subscribed.

    async def go(**changes: int) -> dict:
        query = order | changes | {"client": os.getpid()}
        async with http.get(f"{rest}/go", params=query) as reply:
            return await reply.json()

    async def turn() -> float:
        async with asyncio.timeout(60):
            cpu, truth = time.process_time(), await go()
            while (last := tally.last) < FIRST_ID + truth["sent"]:
                await asyncio.sleep(0.05)
                if task.done():
                    task.result()
                if tally.last == last:  # ccxt can sit on its last messages until another comes.
                    truth = await go(count=1, burst=1)
            cpu = time.process_time() - cpu
        check(truth)
        return cpu / order["count"] * 1e6

    async with aiohttp.ClientSession() as http:
        await turn()  # A warm-up.
        await harness.serve_turns(turn)


def medians(script: str, names: Iterable[str], rounds: int, *job: str) -> dict[str, float]:
    turns = harness.take_turns(script, list(names), rounds, *job)
    return {name: median(figures) for name, figures in turns.items()}


def compare(case: str, costs: dict[str, float], peers: Iterable[str], target: float | None) -> bool:
    """Print one table, and return whether its target holds."""
    peer = min(costs[name] for name in peers)
    rows = [
        [name, cpu, f"{peer / cpu:.2f}x", target if target and name == FAST else ""]
        for name, cpu in costs.items()
    ]
    harness.print_table([case, "CPU µs", "Ratio", "Target"], rows)
    return target is None or peer / costs[FAST] >= target


def our_client(rest: str, sockets: str):
    from binance_async import Client, Venue

    return Client(venue=Venue.at(rest, sockets))


async def our_trades(rest, sockets, seen):
    async with our_client(rest, sockets) as client, client.spot.streams.trades("BTCUSDT") as stream:
        async for trade in stream:
            seen(trade.trade_id, trade.price)


async def our_trade_callback(rest, sockets, seen):
    def on_trade(trade):
        seen(trade.trade_id, trade.price)

    async with (
        our_client(rest, sockets) as client,
        client.spot.streams.trades("BTCUSDT", on_event=on_trade),
    ):
        await asyncio.Event().wait()


async def our_book(rest, sockets, seen, levels, read):
    async with (
        our_client(rest, sockets) as client,
        client.spot.order_book("BTCUSDT", depth=levels) as book,
    ):
        async for _ in book:
            top = (book.best_bid, book.best_ask) if read else None
            seen(book.last_update_id, top)
            if book.gaps:
                raise RuntimeError("the book lost sync")


def python_binance_sockets(rest, sockets):
    from binance import AsyncClient, BinanceSocketManager

    class Local(AsyncClient):
        API_URL = f"{rest}/api"
        WS_API_URL = f"{sockets}/ws-api/v3"

    class Sockets(BinanceSocketManager):
        STREAM_URL = f"{sockets}/"

    client = Local()
    return client, Sockets(client, max_queue_size=_QUEUE)


async def python_binance_trades(rest, sockets, seen):
    _, manager = python_binance_sockets(rest, sockets)
    async with manager.trade_socket("BTCUSDT") as socket:
        while True:
            trade = await socket.recv()
            seen(trade["t"], Decimal(trade["p"]))


async def python_binance_book(rest, sockets, seen, levels, read):
    from binance import DepthCacheManager

    client, manager = python_binance_sockets(rest, sockets)
    depth = DepthCacheManager(client, "BTCUSDT", bm=manager, limit=levels, ws_interval=100)
    async with depth:
        while True:
            book = await depth.recv()
            top = (book.get_bids()[0], book.get_asks()[0]) if read else None
            seen(depth._last_update_id, top)


def ccxt_exchange(rest, sockets):
    import ccxt.pro

    options = {"fetchMarkets": {"types": ["spot"]}, "fetchCurrencies": False, "fetchMargins": False}
    options["tradesLimit"] = _QUEUE
    exchange = ccxt.pro.binance(
        {"enableRateLimit": False, "cafile": harness.ca_file(), "options": options}
    )
    # Every other address goes, so that nothing can reach for the real exchange.
    exchange.urls["api"] = {"public": f"{rest}/api/v3", "ws": {"spot": f"{sockets}/stream/ws"}}
    return exchange


async def ccxt_trades(rest, sockets, seen):
    exchange = ccxt_exchange(rest, sockets)
    while True:
        for trade in await exchange.watch_trades("BTC/USDT"):
            seen(trade["info"]["t"], Decimal(trade["info"]["p"]))


async def ccxt_book(rest, sockets, seen, levels, read):
    exchange = ccxt_exchange(rest, sockets)
    while True:
        book = await exchange.watch_order_book("BTC/USDT", levels)
        seen(book["nonce"], (book["bids"][0], book["asks"][0]) if read else None)


async def official_sdk_streams(sockets):
    from binance_common.configuration import ConfigurationWebSocketStreams
    from binance_sdk_spot.spot import Spot

    logging.disable(logging.INFO)
    configuration = ConfigurationWebSocketStreams(
        stream_url=f"{sockets}/stream", https_agent=ssl.create_default_context()
    )
    return await Spot(config_ws_streams=configuration).websocket_streams.create_connection()


async def official_sdk_trades(rest, sockets, seen):
    stream = await (await official_sdk_streams(sockets)).trade(symbol="btcusdt")
    stream.on("message", lambda trade: seen(trade.t, Decimal(trade.p)))
    await asyncio.Event().wait()


async def nexus_trades(rest, sockets, seen):
    """Its trades have a float price and no id, so the id is worked out from the time."""
    import nexus_parts

    def on_trade(trade):
        seen(trade.timestamp - FIRST_TIME + FIRST_ID, trade.price)

    socket = nexus_parts.market_socket(f"{sockets}/stream", "trade", on_trade)
    await socket.subscribe_trade(["BTCUSDT"])
    await asyncio.Event().wait()


async def floor_trades(rest, sockets, seen):
    """A bare picows and orjson callback: no queue, checks or model."""
    import orjson
    import picows

    class Listener(picows.WSListener):
        def on_ws_frame(self, transport, frame):
            trade = orjson.loads(frame.get_payload_as_bytes())
            seen(trade["t"], Decimal(trade["p"]))

    transport, _ = await picows.ws_connect(Listener, f"{sockets}/ws/btcusdt@trade")
    await transport.wait_disconnected()
