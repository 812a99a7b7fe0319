"""Errors, grouped by what the caller does next.

::

    BinanceError
    ├── ConfigError        fix the key or argument; nothing was sent
    │   └── GuardViolation
    ├── Halted             nothing was sent, and no order will be until client.resume()
    ├── Unavailable        safe to repeat
    ├── ApiError           the exchange said no
    │   ├── AuthError, OrderRejected, NotFound, PartialFailure
    │   └── RateLimited
    │       └── Banned
    ├── OrderNotPlaced     safe to place again
    ├── OutcomeUnknown     client.resolve(error) before repeating
    └── StreamError
        ├── Overflow
        └── OutOfSync
"""

from typing import Any


class BinanceError(Exception):
    """The base of every error that this package raises."""


class ConfigError(BinanceError, ValueError):
    """A key, setting or argument is wrong. Nothing was sent."""


class GuardViolation(ConfigError):
    """A write would breach one of the client's ``Guards``, or could not be checked against it.

    Nothing was sent. ``guard`` is the name of the setting, such as ``"max_position"``.
    """

    def __init__(self, text: str, *, guard: str = "") -> None:
        super().__init__(text)
        self.guard = guard


class Halted(BinanceError):
    """The client has been halted, so the order was not sent."""


class Unavailable(BinanceError):
    """A read failed after its retries, or a write certainly had no effect: safe to repeat.

    ``status`` is that of the last reply, if there was one.
    """

    def __init__(self, text: str, *, status: int | None = None) -> None:
        super().__init__(text)
        self.status = status


class ApiError(BinanceError):
    """The exchange said no.

    ``code`` and ``message`` are its own, and ``data`` is whatever else it attached. ``status`` is
    ``None`` when the client refused the call itself, without sending it.
    """

    def __init__(
        self,
        text: str,
        *,
        status: int | None = None,
        code: int | None = None,
        message: str | None = None,
        data: Any = None,
    ) -> None:
        super().__init__(text)
        self.status = status
        self.code = code
        self.message = text if message is None else message
        self.data = data


class AuthError(ApiError):
    """The key, its permissions, its IP list or the signature was refused."""


class OrderRejected(ApiError):
    """The order, or the change to it, was refused: a filter, the balance, a trading rule."""


class NotFound(ApiError):
    """The exchange knows no such order, or it is no longer open."""


class _Archived(NotFound, OrderRejected):
    """The order ended long ago, and the exchange no longer shows it."""


class PartialFailure(ApiError):
    """One half of a cancel-replace worked and the other did not.

    ``cancel_result`` and ``new_order_result`` are ``SUCCESS``, ``FAILURE`` or ``NOT_ATTEMPTED``.
    ``cancel_response`` and ``new_order_response`` are each an order, an ``ApiError`` or ``None``.
    """

    cancel_result: str = ""
    new_order_result: str = ""
    cancel_response: Any = None
    new_order_response: Any = None


class RateLimited(ApiError):
    """A limit does not allow the call within its wait. Try again in ``retry_after`` seconds."""

    def __init__(self, text: str, *, retry_after: float = 0.0, **details: Any) -> None:
        super().__init__(text, **details)
        self.retry_after = retry_after


class Banned(RateLimited):
    """This IP is banned for another ``retry_after`` seconds. No call is sent until then."""


class OrderNotPlaced(BinanceError):
    """The reply was lost, and the order had not appeared well after its request expired."""

    def __init__(self, text: str, *, client_order_id: str | None = None) -> None:
        super().__init__(text)
        self.client_order_id = client_order_id


class OutcomeUnknown(BinanceError):
    """A write may have happened. Repeat it only if ``client.resolve(error)`` says ``"not_done"``.

    The error can be pickled, and resolved by another process with the same key and venue.
    ``client_order_id`` is the id to look for (a withdrawal's ``withdrawOrderId``), if it has one.
    """

    #: The write, as plain data.
    _pending: dict[str, Any] | None = None

    def __init__(
        self, text: str, *, client_order_id: str | None = None, status: int | None = None
    ) -> None:
        super().__init__(text)
        self.client_order_id = client_order_id
        self.status = status


class StreamError(BinanceError):
    """A stream could not be opened, or cannot go on."""


class Overflow(StreamError):
    """The reader fell behind a stream that may not drop messages."""


class OutOfSync(StreamError):
    """A book or an account was read while it was resyncing."""
