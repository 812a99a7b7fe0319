"""``client.convert`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.convert.api import AssetPrecision, ConvertTrades, LimitReceipt
from binance_async.convert.product import Convert, ConvertHistory
from binance_async.core.reply_models.convert import ConvertOrder, ConvertPair, ConvertQuote

__all__ = [
    "AssetPrecision", "Convert", "ConvertHistory", "ConvertOrder", "ConvertPair", "ConvertQuote",
    "ConvertTrades", "LimitReceipt",
]
