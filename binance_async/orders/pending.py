"""A write that has left and is not settled, as plain data."""

from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from binance_async.core.endpoint import Params
from binance_async.core.errors import ConfigError, OutcomeUnknown

_VERSION = 1
DEFAULT_RECV_WINDOW_MS = 5000
# Of a write that no lookup follows. Its other parameters may hold a key, a token or a person.
_TELLING = (
    *("symbol", "side", "type", "quantity", "price", "asset", "coin", "amount", "orderId"),
    *("newClientOrderId", "origClientOrderId", "listClientOrderId", "clientOrderId"),
    *("clientAlgoId", "clientTranId", "withdrawOrderId", "quoteId"),
)


@dataclass(slots=True)
class Pending:
    """One write, or one item of a batch. Times are the server's, in epoch milliseconds."""

    #: Names the client that sent it, or its journal, and counts that one's writes.
    origin: str
    serial: int
    product: str
    operation: str
    params: Params
    sent_at: float
    #: For how long after that the exchange would accept it.
    recv_window: float
    #: The caller chose the ids, which may then have been used before.
    callers_ids: bool = False
    #: It came from ``client.request``, whose results are plain JSON.
    raw: bool = False
    lost_at: float = 0
    cause: str = ""
    status: int | None = None
    #: The backend was known to be slow while the write was on its way.
    slow: bool = False
    #: It comes from a journal or an error. Its sender may have missed a reply that said "slow".
    stored: bool = False

    @property
    def key(self) -> tuple[str, int]:
        return self.origin, self.serial

    @property
    def expires_at(self) -> float:
        return self.sent_at + self.recv_window

    @property
    def symbol(self) -> str | None:
        symbol = self.params.get("symbol")
        return None if symbol is None else str(symbol)


def telling(params: Params) -> Params:
    """The parameters that tell a person which write this was, and are never secret."""
    return {name: params[name] for name in _TELLING if name in params}


def attach(error: OutcomeUnknown, account: str, writes: list[Pending]) -> OutcomeUnknown:
    """Put ``writes`` in the error, in a form whose pickle names none of our classes."""
    error._pending = {"version": _VERSION, "account": account, "writes": [*map(asdict, writes)]}
    return error


def held_back(error: OutcomeUnknown, operation: str, symbol: Any, client_id: str | None) -> None:
    """Note that the writes in ``error`` are not its caller's own, but stood in that one's way."""
    assert error._pending is not None
    error._pending["held_back"] = operation, symbol, client_id


def attached(error: Any, account: str) -> list[Pending]:
    if not isinstance(error, OutcomeUnknown):
        raise ConfigError(f"resolve takes an OutcomeUnknown, not {type(error).__name__}")
    if (stored := error._pending) is None:
        return []
    if stored["version"] > _VERSION:
        raise ConfigError("the error was stored by a later version of binance-async")
    if stored["account"] != account:  # Its lookups would find nothing, and say "not_done".
        raise ConfigError("the write was sent with another key or to another venue")
    return [Pending(**fields) for fields in stored["writes"]]


def window_of(given: Any) -> float:
    """The ``recvWindow`` that applies when a request has ``given``, which may be text or none."""
    with suppress(TypeError, ValueError):
        if 0 < float(given) < 86_400_000:
            return float(given)
    return DEFAULT_RECV_WINDOW_MS
