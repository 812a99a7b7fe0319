"""European options."""

from binance_async.core.endpoint import Endpoint, plain_json
from binance_async.core.products import usdm
from binance_async.core.products.record import Product

_EXCHANGE_INFO = Endpoint("GET", "/eapi/v1/exchangeInfo", returns=plain_json)

PRODUCT = Product(
    "options",
    title="options",
    hosts={
        "production": ("eapi.binance.com", None, "fstream.binance.com"),
        "demo": ("demo-fapi.binance.com", None, "demo-fstream.binance.com"),
    },
    prefixes=("/eapi/",),
    # Binance's sample shows USD-M's limits, and real replies these lower ones. They hold until
    # exchangeInfo says otherwise, and it may leave the order limits out.
    weight=((400, 60),),
    orders=((30, 10), (100, 60)),
    stream_pace=10,
    streams_per_connection=200,
    trade_stream="trades",
    time=Endpoint("GET", "/eapi/v1/time", returns=plain_json),
    limits=_EXCHANGE_INFO,
    symbols=_EXCHANGE_INFO,
    symbols_key="optionSymbols",
    futures_filters=True,
    certain_failures=usdm.PRODUCT.certain_failures,
)
