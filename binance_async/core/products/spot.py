"""Spot."""

from binance_async.core.endpoint import SIGNED, Endpoint, plain_json
from binance_async.core.products.record import Product

_EXCHANGE_INFO = Endpoint("GET", "/api/v3/exchangeInfo", weight=20, returns=plain_json)

PRODUCT = Product(
    "spot",
    title="spot market",
    hosts={
        "production": ("api.binance.com", "ws-api.binance.com", "stream.binance.com:9443"),
        "testnet": (
            "testnet.binance.vision",
            "ws-api.testnet.binance.vision",
            "stream.testnet.binance.vision",
        ),
        "demo": ("demo-api.binance.com", "demo-ws-api.binance.com", "demo-stream.binance.com:9443"),
        "us": ("api.binance.us", "ws-api.binance.us", "stream.binance.us:9443"),
    },
    sbe_hosts={
        "production": "stream-sbe.binance.com:9443",
        "testnet": "stream-sbe.testnet.binance.vision",
        "demo": "demo-stream-sbe.binance.com:9443",
    },
    prefixes=("/api/",),
    ws_path="/ws-api/v3",
    trade_stream="trades",
    weight=((6000, 60),),
    raw_requests=((300_000, 300),),
    orders=((50, 10), (160_000, 86_400)),
    connect_weight=2,
    time=Endpoint("GET", "/api/v3/time", returns=plain_json),
    limits=_EXCHANGE_INFO,
    # Only the limits are wanted, and this leaves out megabytes of symbols.
    limits_params={"symbolStatus": "HALT", "showPermissionSets": False},
    order_counts=Endpoint(
        "GET", "/api/v3/rateLimit/order", security=SIGNED, weight=40, returns=plain_json
    ),
    symbols=_EXCHANGE_INFO,
    one_symbol=True,
    sub_millisecond=True,
)
