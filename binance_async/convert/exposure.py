"""What halts and guards need to know about Convert's limit orders."""

from binance_async.orders.exposure import Exposure, Listing


class ConvertExposure(Exposure):
    name = "convert"
    has_symbols = False
    listings = (Listing(cancel_all=None, by=("order_id",), few=-1),)


EXPOSURES = (ConvertExposure,)
