"""Alpha's public market data, on the web site's host. Only ``client.request`` reaches it."""

from binance_async.core.products.record import Product

PRODUCT = Product(
    "alpha",
    title="Alpha API",
    hosts={"production": ("www.binance.com", None, None)},
    prefixes=("/bapi/",),
    clock="spot",
    # Binance documents no limit here, so this one is our own, and low.
    weight=((600, 60),),
)
