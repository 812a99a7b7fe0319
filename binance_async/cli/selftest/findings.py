"""Beliefs, and what trying one can come to."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from binance_async.core.errors import (
    ApiError,
    AuthError,
    BinanceError,
    ConfigError,
    RateLimited,
)

Status: TypeAlias = Literal["held", "differs", "not tried"]

_BAD_SIGNATURE = -1022
_NO_FUNDS = (-2018, -2019)


class Differs(Exception):
    """The exchange did something else. The text says what."""


class NotTried(Exception):
    """Nothing can be said either way. The text says why."""


@dataclass(frozen=True, slots=True)
class Belief:
    name: str
    statement: str
    #: Returns if the belief held, perhaps with a remark.
    check: Callable[[], Awaitable[str | None]]


@dataclass(frozen=True, slots=True)
class Finding:
    product: str
    name: str
    belief: str
    status: Status
    detail: str | None

    def __str__(self) -> str:
        detail = f": {self.detail}" if self.detail else ""
        return f"{self.status:9}  {f'{self.product}.{self.name}':24}  {self.belief}{detail}"


def is_limit(error: Exception) -> bool:
    """Whether carrying on could earn a ban. A 403 is the firewall's way to say so."""
    return isinstance(error, RateLimited) or getattr(error, "status", None) == 403


def judge(error: Exception) -> tuple[Status, str]:
    """What an error says about the belief that was being tried."""
    if isinstance(error, Differs):
        return "differs", str(error)
    if isinstance(error, NotTried):
        return "not tried", str(error)
    # The exchange's own text is never shown: it can hold an address or an amount.
    code = getattr(error, "code", None)
    name = type(error).__name__ + (f" {code}" if isinstance(code, int) else "")
    if is_limit(error):
        return "not tried", f"a rate limit is in the way ({name})"
    if isinstance(error, AuthError) and code != _BAD_SIGNATURE:
        return "not tried", f"this product refuses the key ({name})"
    if isinstance(error, ApiError) and (code in _NO_FUNDS or "insufficient" in error.message):
        return "not tried", f"the account lacks the funds ({name})"
    if isinstance(error, ConfigError):
        return "not tried", f"the client would not send it ({name})"
    return "differs", name if isinstance(error, BinanceError) else f"no usable answer ({name})"
