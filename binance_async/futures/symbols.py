"""Telling USD-M's contracts from COIN-M's, where one reply or stream holds both."""


def is_inverse(symbol: str | None) -> bool:
    """``BTCUSD_PERP`` and ``BTCUSD_261225`` are COIN-M's, and ``BTCUSDT_261225`` is not."""
    return "USD_" in (symbol or "")


def pair_of(symbol: str) -> str:
    return symbol.partition("_")[0]
