"""What halts and guards need to know about COIN-M."""

from binance_async.futures.exposure import FuturesExposure


class CoinmExposure(FuturesExposure):
    name = "coinm"


EXPOSURES = (CoinmExposure,)
