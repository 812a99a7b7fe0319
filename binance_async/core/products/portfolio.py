"""Portfolio margin's account calls. It has no server time, and so borrows USD-M's."""

from binance_async.core.endpoint import SIGNED, Endpoint, plain_json
from binance_async.core.products.record import Product

PRODUCT = Product(
    "portfolio",
    title="portfolio margin",
    hosts={"production": ("papi.binance.com", None, "fstream.binance.com")},
    prefixes=("/papi/",),
    clock="usdm",
    weight=((6000, 60),),
    orders=((1200, 60),),
    order_counts=Endpoint("GET", "/papi/v1/rateLimit/order", security=SIGNED, returns=plain_json),
)
