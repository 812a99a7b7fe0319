"""From the exchange's error codes to this package's errors, with advice for known traps."""

import re
from typing import Any

from binance_async.core.errors import ApiError, AuthError, NotFound, OrderRejected, _Archived

#: Codes after which the request may still have been, or may yet be, carried out.
IN_DOUBT = frozenset({-1000, -1001, -1006, -1007, -3000})
#: The backend is slow, and may carry the request out long after this reply.
SLOW_BACKEND = frozenset({-1006, -1007})
#: The timestamp was refused, so nothing happened.
STALE_TIMESTAMP = frozenset({-1021, -5028})
TOO_MANY_ORDERS = -1015

_AUTH = frozenset({-1002, -1022, -2008, -2014, -2015, -2017})
# With other words, -2011 and -2018 mean other things.
_NO_SUCH_ORDER = re.compile("unknown order|order list does not exist", re.IGNORECASE)
# Filters, balances, trading rules, and USD-M's code for each of them.
_REJECTED = frozenset({-1013, -1111, -2010, -2011, -2038, -3041, -3045, *range(-2027, -2017)})
FILTER_CODES = frozenset(
    {-1013, -1111, -4002, -4003, -4004, -4005, -4013, -4014, -4016, -4023, -4024, -4164}
)

_CAPITALS = "The exchange takes these words in capitals only, such as 'BUY', 'LIMIT' and 'GTC'."
_ADVICE = {
    -1021: "The clock was synced and the call sent again, so the network is slower than "
    "recv_window allows; raise it.",
    -1022: "The secret or private key does not belong to this API key. "
    "`binance-async sign` shows what is signed.",
    -1115: _CAPITALS,
    -1116: _CAPITALS,
    -1117: _CAPITALS,
    -1121: "Give one symbol as exchange_info() lists it: in capitals, such as 'BTCUSDT'.",
    -2014: "Check that api_key holds the key and not the secret.",
    -2015: "Check the key's permissions and IP list, and that it was made for this venue: "
    "testnet, demo and production keys differ.",
    -3086: "This margin account has been migrated, and takes its events by /sapi/v2/margin/"
    "listen-key. user_events() and live_account() do that unasked.",
    -3116: "This margin account takes no STOP_LOSS or TAKE_PROFIT, alone or as a leg: use "
    "STOP_LOSS_LIMIT or TAKE_PROFIT_LIMIT, and give an OCO its stop_limit_price.",
    -4120: "Conditional orders go through place_algo_order.",
}
_FILTER_ADVICE = "(await rules(symbol)).check(...) names the nearest value that passes."
_ACCOUNT_FILTERS = ("MAX_NUM_", "MAX_POSITION")
_ACCOUNT_FILTER_ADVICE = "This filter counts what the account already has or has done."
_STATUS_ADVICE = {
    403: "The firewall refused the request: too many requests, or text that it dislikes, "
    "such as SQL keywords.",
    404: "This venue has no such path.",
    407: "The proxy wants credentials.",
    451: "The exchange does not serve this machine's region.",
}


def error_for(
    code: int | None,
    message: str,
    *,
    trading: bool = False,
    status: int | None = 400,
    operation: str = "the exchange",
    data: Any = None,
) -> ApiError:
    """The error for one refusal. ``trading`` says that the call placed or changed an order."""
    advice = _advice(code, message, trading, status)
    if isinstance(data, dict) and "cancelResult" in data:
        advice = f"({halves(data)})"
    text = f"{describe(operation, status, code, message)} {advice}".rstrip()
    kind = _kind(code, message, trading, status)
    return kind(text, status=status, code=code, message=message, data=data)


def _kind(code: int | None, message: str, trading: bool, status: int | None) -> type[ApiError]:
    if code in _AUTH or status == 401:
        return AuthError
    if code == -2013 or (code in (-2011, -2018) and _NO_SUCH_ORDER.search(message)):
        return NotFound
    # A futures order gets this code too, for a type that cannot be reduce-only.
    if code == -2026 and (not trading or "archived" in message.lower()):
        return _Archived
    if code in _REJECTED or (trading and code is not None and code <= -2000):
        return OrderRejected
    return ApiError


def _advice(code: int | None, message: str, trading: bool, status: int | None) -> str:
    if code in FILTER_CODES and (trading or "Filter" in message):
        by_account = any(name in message for name in _ACCOUNT_FILTERS)
        return _ACCOUNT_FILTER_ADVICE if by_account else _FILTER_ADVICE
    if code == -1100 and "'symbol'" in message:  # Spot's answer to lower case.
        return _ADVICE[-1121]
    if code is not None:
        return _ADVICE.get(code, "")
    if status is not None and 300 <= status < 400:
        return "Redirects are never followed; point the venue at the final address."
    return _STATUS_ADVICE.get(status or 0, "")


def halves(data: dict[str, Any]) -> str:
    """What became of each half of a cancel-replace, and why."""
    parts = []
    for label, key in (("cancel", "cancel"), ("new order", "newOrder")):
        reply, reason = data.get(f"{key}Response"), ""
        if isinstance(reply, dict) and "code" in reply:
            reason = f", {reply['code']} {reply.get('msg')}"[:200].removesuffix(".")
        parts.append(f"{label}: {data.get(f'{key}Result')!s:.20}{reason}")
    return "; ".join(parts)


def describe(operation: str, status: int | None, code: int | None, message: str) -> str:
    verdict = f"status {status}" if code is None else f"{code} (status {status})"
    ending = "" if message.endswith((".", "!", "?")) else "."
    return f"{operation} answered {verdict}: {message}{ending}"
