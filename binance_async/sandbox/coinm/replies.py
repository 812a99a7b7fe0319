"""Replies in USD-M's words, restated in COIN-M's."""

from collections.abc import Callable
from typing import Any

from ..wire import Params

_RENAMED = {
    "cumQuote": "cumBase",
    "quoteVolume": "baseVolume",
    "notional": "notionalValue",
    "maxNotional": "maxQty",
    "maxNotionalValue": "maxQty",
    "notionalCap": "qtyCap",
    "notionalFloor": "qtylFloor",  # Binance's spelling.
}
_LACKING = {"goodTillDate", "isRPITrade", "nq", "rpiCommissionRate", "marginAvailable"}


def restate(reply: Any, names: dict[str, str] = _RENAMED) -> Any:
    if isinstance(reply, list):
        return [restate(row, names) for row in reply]
    if not isinstance(reply, dict):
        return reply
    row = {names.get(k, k): restate(v, names) for k, v in reply.items() if k not in _LACKING}
    if "symbol" in row and "incomeType" not in row:
        row[names.get("pair", "pair")] = row["symbol"].partition("_")[0]
    return row


def restated(handler: Callable[..., object], **more: str) -> Callable[..., object]:
    """``more`` are further keys to rename. A list keeps only the rows that the request selects."""

    def serve(*arguments: Any) -> object:
        reply = handler(*arguments)
        if isinstance(reply, list):
            reply = [row for row in reply if _is_selected(row, arguments[-1])]
        return restate(reply, _RENAMED | more)

    return serve


def _is_selected(row: Any, params: Params) -> bool:
    if not isinstance(row, dict) or "symbol" not in row:
        return True
    pair = row["symbol"].partition("_")[0]
    return params.text("pair") in (None, pair) and params.text("marginAsset") in (None, pair[:-3])
