"""COIN-M futures. They run on USD-M's system, and draw on its budgets."""

from dataclasses import replace

from binance_async.core.endpoint import Endpoint, plain_json
from binance_async.core.products import usdm

_EXCHANGE_INFO = Endpoint("GET", "/dapi/v1/exchangeInfo", returns=plain_json)
_TESTNET = "testnet.binancefuture.com"

PRODUCT = replace(
    usdm.PRODUCT,
    name="coinm",
    title="COIN-M futures",
    hosts={
        "production": ("dapi.binance.com", "ws-dapi.binance.com", "dstream.binance.com"),
        "testnet": (_TESTNET, _TESTNET, "dstream.binancefuture.com"),
        "demo": ("demo-dapi.binance.com", None, "demo-dstream.binance.com"),
    },
    # The other paths under /futures/data are on both hosts, and a raw request takes USD-M's.
    prefixes=("/dapi/", "/futures/data/takerBuySellVol"),
    ws_path="/ws-dapi/v1",
    clock="coinm",
    budgets="usdm",
    market="coinm",
    # The exchange allows 10. But on a venue with one host, these streams share spot's path.
    stream_pace=5,
    time=Endpoint("GET", "/dapi/v1/time", returns=plain_json),
    limits=_EXCHANGE_INFO,
    symbols=_EXCHANGE_INFO,
)
