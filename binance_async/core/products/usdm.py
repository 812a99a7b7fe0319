"""USD-M futures."""

from binance_async.core.endpoint import Endpoint, plain_json
from binance_async.core.products.record import Product

_EXCHANGE_INFO = Endpoint("GET", "/fapi/v1/exchangeInfo", returns=plain_json)
_TESTNET = "testnet.binancefuture.com"

PRODUCT = Product(
    "usdm",
    title="USD-M futures",
    hosts={
        "production": ("fapi.binance.com", "ws-fapi.binance.com", "fstream.binance.com"),
        "testnet": (_TESTNET, _TESTNET, "fstream.binancefuture.com"),
        # Demo futures have no WebSocket API host of their own: they share the testnet's.
        "demo": ("demo-fapi.binance.com", _TESTNET, "demo-fstream.binance.com"),
    },
    prefixes=("/fapi/", "/futures/"),
    ws_path="/ws-fapi/v1",
    weight=((2400, 60),),
    orders=((300, 10), (1200, 60)),
    socket_weight_apart=True,
    connect_weight=5,
    stream_pace=10,
    trade_stream="agg_trades",
    time=Endpoint("GET", "/fapi/v1/time", returns=plain_json),
    limits=_EXCHANGE_INFO,
    symbols=_EXCHANGE_INFO,
    futures_filters=True,
    text_flags=True,
    certain_failures=(
        "Service Unavailable.",
        "Internal error; unable to process your request. Please try again.",
    ),
)
