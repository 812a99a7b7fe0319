"""``client.algo`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.algo.api import SpotAlgo, UsdmAlgo
from binance_async.algo.models import AlgoOrder, AlgoOrderPage, AlgoReceipt, SubOrder, SubOrderPage
from binance_async.algo.product import Algo, AlgoHistory

__all__ = [
    "Algo", "AlgoHistory", "AlgoOrder", "AlgoOrderPage", "AlgoReceipt", "SpotAlgo", "SubOrder",
    "SubOrderPage", "UsdmAlgo",
]
