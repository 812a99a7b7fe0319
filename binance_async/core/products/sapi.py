"""Everything under ``/sapi``. It lives on spot's host, and margin orders go to spot's books."""

from binance_async.core.endpoint import SIGNED, Endpoint, plain_json
from binance_async.core.products.record import Product

PRODUCT = Product(
    "sapi",
    title="margin or wallet API, nor any other under /sapi",
    hosts={"production": ("api.binance.com", None, None)},
    prefixes=("/sapi/",),
    unrelated_on=("us",),
    clock="spot",
    market="spot",
    orders=((50, 10), (160_000, 86_400)),
    per_endpoint=True,
    order_counts=Endpoint(
        "GET", "/sapi/v1/margin/rateLimit/order", security=SIGNED, weight=20, returns=plain_json
    ),
)
