"""What halts and guards need to know about USD-M."""

from binance_async.futures.exposure import FuturesExposure


class UsdmExposure(FuturesExposure):
    name = "usdm"
    verifies_reduce_only = True  # With -5047.


EXPOSURES = (UsdmExposure,)
