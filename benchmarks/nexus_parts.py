"""NexusTrader's socket clients and parsers, driven without its engine.

Its engine would add an order registry, a cache and an execution queue to each order, so this
flatters it.
"""

import asyncio
import itertools
import os
import tempfile
import warnings
from types import SimpleNamespace

# Importing it makes a folder for keys in the working directory, and warns that it is empty.
_scratch = tempfile.TemporaryDirectory()
os.chdir(_scratch.name)
warnings.simplefilter("ignore")

import msgspec  # noqa: E402
from loguru import logger  # noqa: E402
from nexustrader.constants import ExchangeType  # noqa: E402
from nexustrader.core.entity import TaskManager  # noqa: E402
from nexustrader.core.nautilius_core import LiveClock, MessageBus, TraderId  # noqa: E402
from nexustrader.exchange.binance.connector import BinancePublicConnector  # noqa: E402
from nexustrader.exchange.binance.constants import BinanceAccountType  # noqa: E402
from nexustrader.exchange.binance.schema import BinanceWsOrderResponse  # noqa: E402
from nexustrader.exchange.binance.websockets import BinanceWSApiClient  # noqa: E402

logger.remove()


def _tasks() -> TaskManager:
    return TaskManager(asyncio.get_running_loop(), enable_signal_handlers=False)


async def order_socket(url: str, api_key: str, secret: str):
    """Connect, and give a function which places one order and returns its id."""
    loop, waiting, ids = asyncio.get_running_loop(), {}, itertools.count()
    decode = msgspec.json.Decoder(BinanceWsOrderResponse).decode

    def on_reply(raw: bytes) -> None:
        reply = decode(raw)
        waiting.pop(reply.id[1:]).set_result(reply)

    # With its limiter on, it would pace orders to Binance's default limit. Off, it only counts.
    socket = BinanceWSApiClient(
        BinanceAccountType.SPOT, api_key, secret, on_reply, _tasks(), LiveClock(), False
    )
    socket._url = url
    await socket.connect()

    async def place(price="50000"):
        client_id = str(next(ids))
        waiting[client_id] = reply = loop.create_future()
        await socket.spot_new_order(
            client_id,
            "BTCUSDT",
            "BUY",
            "LIMIT",
            "0.001",
            price=price,
            timeInForce="GTC",
            newClientOrderId=client_id,
        )
        return (await reply).result.orderId

    return place


def market_socket(url: str, topic: str, on_event):
    """Its stream client, whose parsed events of one topic go to ``on_event``."""
    clock = LiveClock()
    bus = MessageBus(TraderId("BENCHMARK-1"), clock)
    bus.subscribe(topic, on_event)
    markets = SimpleNamespace(
        market={}, market_id={"BTCUSDT_spot": "BTCUSDT.BINANCE"}, exchange_id=ExchangeType.BINANCE
    )
    connector = BinancePublicConnector(
        BinanceAccountType.SPOT, markets, bus, clock, _tasks(), custom_url=url
    )
    return connector._ws_client
