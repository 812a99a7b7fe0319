"""Each contender, set up as its own documentation says, with only its URLs changed.

Each is an async context manager that gives a function which places one order, at a price
that it may be given, and returns its id.
"""

import asyncio
import contextlib
import itertools
import logging
import ssl
from dataclasses import dataclass

import harness

API_KEY = "K" * 64
SECRET = "S" * 64
PRICE = "50000"


@dataclass
class Setup:
    rest: str
    sockets: str
    on_rest: bool
    #: An Ed25519 key as PEM, or ``None`` for HMAC.
    pem: str | None

    @staticmethod
    def ed25519_pem() -> str:
        from cryptography.hazmat.primitives import serialization as forms
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

        layout = forms.Encoding.PEM, forms.PrivateFormat.PKCS8, forms.NoEncryption()
        return Ed25519PrivateKey.generate().private_bytes(*layout).decode()

    @property
    def ws_api(self) -> str:
        return f"{self.sockets}/ws-api/v3"


def our_client(setup: Setup, **options):
    from binance_async import Client, Venue

    key = {"private_key": setup.pem} if setup.pem else {"api_secret": SECRET}
    return Client(API_KEY, venue=Venue.at(setup.rest, setup.sockets), **key, **options)


def our_bid(client):
    return client.spot.ws.prepare_order(
        symbol="BTCUSDT", side="BUY", type="LIMIT", time_in_force="GTC"
    )


@contextlib.asynccontextmanager
async def ours_prepared(setup: Setup, **options):
    async with our_client(setup, **options) as client:
        bid = our_bid(client)

        async def place(price=PRICE):
            return (await bid.submit(price=price, quantity="0.001")).order_id

        await client.spot.ws.connect()
        yield place


@contextlib.asynccontextmanager
async def ours(setup: Setup, **options):
    async with our_client(setup, **options) as client:
        spot = client.spot.rest if setup.on_rest else client.spot.ws

        async def place(price=PRICE):
            order = await spot.place_order(
                symbol="BTCUSDT",
                side="BUY",
                type="LIMIT",
                time_in_force="GTC",
                quantity="0.001",
                price=price,
            )
            return order.order_id

        await spot.connect()
        yield place


@contextlib.asynccontextmanager
async def python_binance(setup: Setup):
    from binance import AsyncClient

    class Local(AsyncClient):
        API_URL = f"{setup.rest}/api"
        WS_API_URL = setup.ws_api

    client = Local(API_KEY, None if setup.pem else SECRET, private_key=setup.pem)
    create = client.create_order if setup.on_rest else client.ws_create_order

    async def place(price=PRICE):
        order = await create(
            symbol="BTCUSDT",
            side="BUY",
            type="LIMIT",
            timeInForce="GTC",
            quantity="0.001",
            price=price,
        )
        return order["orderId"]

    yield place
    await client.close_connection()


@contextlib.asynccontextmanager
async def ccxt(setup: Setup):
    import ccxt.pro

    exchange = ccxt.pro.binance(
        {
            "apiKey": API_KEY,
            "secret": setup.pem or SECRET,
            "enableRateLimit": False,
            "cafile": harness.ca_file(),
            "options": {
                "fetchMarkets": {"types": ["spot"]},
                "fetchCurrencies": False,
                "fetchMargins": False,
            },
        }
    )
    # Every other address goes, so that nothing can reach for the real exchange.
    exchange.urls["api"] = {
        "public": f"{setup.rest}/api/v3",
        "private": f"{setup.rest}/api/v3",
        "ws": {"ws-api": {"spot": setup.ws_api}},
    }
    create = exchange.create_order if setup.on_rest else exchange.create_order_ws

    async def place(price=PRICE):
        return int((await create("BTC/USDT", "limit", "buy", 0.001, float(price)))["id"])

    await exchange.load_markets()
    yield place
    await exchange.close()


@contextlib.asynccontextmanager
async def official_sdk(setup: Setup):
    from binance_common.configuration import ConfigurationRestAPI, ConfigurationWebSocketAPI
    from binance_sdk_spot.spot import Spot

    logging.disable(logging.INFO)
    key = {"private_key": setup.pem} if setup.pem else {"api_secret": SECRET}
    order = {"symbol": "BTCUSDT", "side": "BUY", "type": "LIMIT", "time_in_force": "GTC"}
    order |= {"quantity": 0.001}
    spot = Spot(
        config_rest_api=ConfigurationRestAPI(API_KEY, base_path=setup.rest, **key),
        config_ws_api=ConfigurationWebSocketAPI(
            API_KEY, stream_url=setup.ws_api, https_agent=ssl.create_default_context(), **key
        ),
    )
    if setup.on_rest:

        async def place_on_rest():  # Its REST side blocks.
            return spot.rest_api.new_order(**order, price=float(PRICE)).data().order_id

        yield place_on_rest
        return

    api = await spot.websocket_api.create_connection()
    if setup.pem:
        await api.session_logon()

    async def place(price=PRICE):
        return (await api.order_place(**order, price=float(price))).data().result.order_id

    yield place
    await api.close_connection(close_session=True)


@contextlib.asynccontextmanager
async def nexus(setup: Setup):
    import nexus_parts

    yield await nexus_parts.order_socket(setup.ws_api, API_KEY, SECRET)


@contextlib.asynccontextmanager
async def floor(setup: Setup):
    """A bare picows and orjson round trip: no signature, limiter, timeout or model."""
    import orjson
    import picows

    loop, waiting, ids = asyncio.get_running_loop(), {}, itertools.count()
    params = {"symbol": "BTCUSDT", "side": "BUY", "type": "LIMIT", "timeInForce": "GTC"}
    params |= {"quantity": "0.001", "price": PRICE, "timestamp": 1_800_000_000_000}

    class Listener(picows.WSListener):
        def on_ws_frame(self, transport, frame):
            reply = orjson.loads(frame.get_payload_as_bytes())
            waiting.pop(reply["id"]).set_result(reply)

    transport, _ = await picows.ws_connect(Listener, setup.ws_api)

    async def place():
        number = next(ids)
        waiting[number] = reply = loop.create_future()
        request = {"id": number, "method": "order.place", "params": params}
        transport.send(picows.WSMsgType.TEXT, orjson.dumps(request))
        return (await reply)["result"]["orderId"]

    yield place
    transport.disconnect()
