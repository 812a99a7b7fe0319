"""Each contender's quickest way to answer a ``bookTicker`` with an order at its bid.

Each runs until it is cancelled.
"""

import asyncio
import hmac
import itertools
import time
from dataclasses import replace

import order_clients
import stream_clients
from order_clients import API_KEY, SECRET, Setup


async def _forever() -> None:
    await asyncio.Event().wait()


def _in_background(place):
    """For callbacks, which cannot await an order."""
    running = set()

    def start(price) -> None:
        running.add(task := asyncio.create_task(place(price)))
        task.add_done_callback(running.discard)

    return start


async def ours(setup: Setup):
    async with order_clients.our_client(setup) as client:
        bid = order_clients.our_bid(client)

        def on_tick(tick) -> None:
            bid.submit(price=tick.bid_price, quantity="0.001")

        await client.spot.ws.connect()
        async with client.spot.streams.book_tickers("BTCUSDT", on_event=on_tick):
            await _forever()


async def ours_ed25519(setup: Setup):
    await ours(replace(setup, pem=Setup.ed25519_pem()))


async def ours_plain(setup: Setup):
    """With ``async for`` and ``place_order``."""
    async with (
        order_clients.ours(setup) as place,
        order_clients.our_client(setup) as client,
        client.spot.streams.book_tickers("BTCUSDT") as ticks,
    ):
        async for tick in ticks:
            await place(tick.bid_price)


async def python_binance(setup: Setup):
    _, manager = stream_clients.python_binance_sockets(setup.rest, setup.sockets)
    async with (
        order_clients.python_binance(setup) as place,
        manager.symbol_book_ticker_socket("BTCUSDT") as socket,
    ):
        while True:
            await place((await socket.recv())["b"])


async def ccxt(setup: Setup):
    exchange = stream_clients.ccxt_exchange(setup.rest, setup.sockets)
    async with order_clients.ccxt(setup) as place:
        start = _in_background(place)  # It drops a tick that comes while nobody is watching.
        while True:
            start((await exchange.watch_bids_asks(["BTC/USDT"]))["BTC/USDT"]["bid"])


async def official_sdk(setup: Setup):
    async with order_clients.official_sdk(setup) as place:
        start = _in_background(place)
        connection = await stream_clients.official_sdk_streams(setup.sockets)
        (await connection.book_ticker(symbol="btcusdt")).on("message", lambda tick: start(tick.b))
        await _forever()


async def nexus(setup: Setup):
    import nexus_parts

    async with order_clients.nexus(setup) as place:
        start = _in_background(place)
        url = f"{setup.sockets}/stream"
        socket = nexus_parts.market_socket(url, "bookl1", lambda tick: start(str(tick.bid)))
        await socket.subscribe_book_ticker(["BTCUSDT"])
        await _forever()


async def floor(setup: Setup, sign: bool = False):
    """A bare picows and orjson callback: no client id, limiter, timeout or model."""
    import orjson
    import picows

    ids, secret = itertools.count(), SECRET.encode()

    class Replies(picows.WSListener):
        def on_ws_frame(self, transport, frame):
            orjson.loads(frame.get_payload_as_bytes())

    class Ticks(picows.WSListener):
        def on_ws_frame(self, transport, frame):
            params = {
                "price": orjson.loads(frame.get_payload_as_bytes())["b"],
                "quantity": "0.001",
                "side": "BUY",
                "symbol": "BTCUSDT",
                "timeInForce": "GTC",
                "timestamp": int(time.time() * 1000),
                "type": "LIMIT",
            }
            if sign:
                params = {"apiKey": API_KEY, **params}
                text = "&".join([f"{name}={value}" for name, value in params.items()])
                params["signature"] = hmac.digest(secret, text.encode(), "sha256").hex()
            request = {"id": next(ids), "method": "order.place", "params": params}
            orders.send(picows.WSMsgType.TEXT, orjson.dumps(request))

    orders, _ = await picows.ws_connect(Replies, setup.ws_api)
    ticks, _ = await picows.ws_connect(Ticks, f"{setup.sockets}/ws/btcusdt@bookTicker")
    await ticks.wait_disconnected()


async def signing_floor(setup: Setup):
    await floor(setup, sign=True)
