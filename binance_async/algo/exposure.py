"""What halts and guards need to know about TWAP and VP orders."""

from binance_async.core.endpoint import Params
from binance_async.futures.exposure import FuturesExposure
from binance_async.orders.exposure import Exposure, Listing

_LISTINGS = (Listing(cancel_all=None, by=("algo_id",), few=0),)


class SpotAlgoExposure(Exposure):
    name = "algo.spot"
    market_name = position_in = "spot"
    is_noted_apart = True
    listings = _LISTINGS


class UsdmAlgoExposure(Exposure):
    name = "algo.usdm"
    market_name = position_in = "usdm"
    is_noted_apart = True
    listings = _LISTINGS

    @staticmethod
    def reduces(params: Params) -> bool:
        return FuturesExposure.reduces(params)


EXPOSURES = (SpotAlgoExposure, UsdmAlgoExposure)
