"""The former names of the product records, for readers that have yet to move."""

from binance_async.core.products import product, products
from binance_async.core.products.record import Product as Profile

__all__ = ["PROFILES", "SAPI", "SPOT", "USDM", "Profile"]

SPOT, SAPI, USDM = map(product, ("spot", "sapi", "usdm"))
PROFILES = {record.name: record for record in products()}
