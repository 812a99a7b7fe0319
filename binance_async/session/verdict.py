"""The one place that decides what a reply means, and so what may be done next."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from binance_async.core import refusals
from binance_async.core.endpoint import ORDER, READ, Endpoint, Params
from binance_async.core.errors import ApiError, OutcomeUnknown, PartialFailure, Unavailable
from binance_async.core.numbers import MICROSECONDS_FROM
from binance_async.core.products.record import Product
from binance_async.transport.failures import scrub
from binance_async.transport.replies import Unreadable, is_shallow

_OVERLOADED = -1008
_NOTICE_KEYS = frozenset({"message", "error", "status", "detail"})
_ID_PARAMS = (
    "origClientOrderId",
    "listClientOrderId",
    "newClientOrderId",
    "clientAlgoId",
    "withdrawOrderId",
)


class Next(Enum):
    #: The exchange said no, and would again.
    RAISE = auto()
    #: Nothing happened; sync the clock and send once more.
    RESYNC = auto()
    #: Nothing happened; wait for the gate.
    BACK_OFF = auto()
    BANNED = auto()
    #: Nothing happened, but the exchange is unwell.
    FAILED = auto()
    #: It may have happened.
    IN_DOUBT = auto()


@dataclass(frozen=True, slots=True)
class Failure:
    next: Next
    text: str
    status: int | None = None
    code: int | None = None
    message: str = ""
    data: Any = None
    #: Asking again would end in the same way.
    final: bool = False
    retry_after: float = 0.0
    operation: str = ""


def is_success(status: Any, reply: Any, raw: bool) -> bool:
    """A 2xx can still say no: with a negative ``code``, or with ``"success": false``.

    Nor is a gateway's notice a result, unless the request is ``raw`` and may expect one.
    """
    if status != 200 and not (type(status) is int and 200 < status < 300):
        return False
    if type(reply) is dict:
        if len(reply) < 5 and not raw and _is_notice(reply):
            return False
        if "code" in reply and (_code(reply) or 0) < 0:
            return False
        return "success" not in reply or reply["success"] is not False
    return reply is not None and type(reply) is not Unreadable


def judge(operation: str, status: Any, reply: Any, profile: Product) -> Failure:
    """Classify a reply that is not a success."""
    if type(status) is not int or (status < 300 and reply is None):
        return Failure(Next.IN_DOUBT, f"{operation} got a reply that cannot be read")
    if not is_shallow(reply):
        reply = Unreadable("(a body that is nested too deeply)")
    code, data = None, None
    if isinstance(reply, dict):
        code, data = _code(reply), reply.get("data")
        message = str(reply.get("msg") or reply.get("message") or reply)
    elif isinstance(reply, Unreadable):
        message = reply.start or "(an empty body)"
    else:
        message = str(reply)
    message = scrub(message)[:300]

    if status == 418:
        step = Next.BANNED
    elif profile.certain_failures and (
        # An order has gone through after a 503 with its other text: banbox/banbot#114 on GitHub.
        (code == _OVERLOADED and (status < 500 or message.startswith("Request throttled")))
        or (status == 503 and message in profile.certain_failures)
    ):
        step = Next.FAILED
    elif status >= 500 or status == 408 or code in refusals.IN_DOUBT:
        step = Next.IN_DOUBT  # Whatever its code: the steps below would send the call again.
    elif status == 429 or code in (-1003, refusals.TOO_MANY_ORDERS):
        step = Next.BACK_OFF
    elif code in refusals.STALE_TIMESTAMP:
        step = Next.RESYNC
    elif status < 300 and (not isinstance(reply, dict) or _is_notice(reply)):
        step = Next.IN_DOUBT  # Something on the way answered in the exchange's place.
    else:
        step = Next.RAISE
    text = refusals.describe(operation, status, code, message).removesuffix(".")
    return Failure(step, text, status, code, message, data, operation=operation)


def is_anonymous(endpoint: Endpoint[Any], failure: Failure) -> bool:
    """Whether a write's refusal may come from a gateway that had already passed the write on.

    Only a Binance code proves a refusal, or a status that blames the request itself. Codes are
    negative or have four digits and more; a gateway's ``code`` is an HTTP status.
    """
    if endpoint.effect == READ or failure.next is not Next.RAISE:
        return False
    if failure.code is not None and not 0 <= failure.code < 1000:
        return False
    status = failure.status or 0
    if status < 300 and endpoint.path.startswith("/wapi/"):
        return False  # There, `"success": false` is how the exchange refuses.
    return not (400 <= status <= 431 or status == 451)


def had_no_effect(failure: Failure) -> bool:
    if failure.next is Next.IN_DOUBT or halves_in_doubt(failure.data):
        return False
    return "SUCCESS" not in _results(failure.data)


def refusal(endpoint: Endpoint[Any], failure: Failure) -> ApiError:
    return refusals.error_for(
        failure.code,
        failure.message,
        trading=endpoint.effect <= ORDER or endpoint.path.endswith("/order/test"),
        status=failure.status,
        operation=failure.operation,
        data=failure.data,
    )


def misshapen(endpoint: Endpoint[Any], params: Params) -> Unavailable | OutcomeUnknown:
    """The error for a success whose body is not what the operation returns."""
    text = f"{endpoint.name} got a reply of the wrong shape."
    if endpoint.effect == READ:
        return Unavailable(text)
    advice = "It may have taken effect: check the account before repeating it."
    return OutcomeUnknown(f"{text} {advice}", client_order_id=client_id(params))


def halves_in_doubt(data: Any) -> bool:
    """Whether a failed cancel-replace says of either half that its outcome is unknown."""
    names = ("cancelResponse", "newOrderResponse") if isinstance(data, dict) else ()
    return any(isinstance(data.get(n), dict) and _code(data[n]) in refusals.IN_DOUBT for n in names)


def partial_failure(endpoint: Endpoint[Any], failure: Failure) -> PartialFailure | None:
    """The error for a cancel-replace of which one half worked, whatever the status."""
    data, results = failure.data, _results(failure.data)
    if "SUCCESS" not in results:
        return None
    error = PartialFailure(
        f"{failure.text} ({refusals.halves(data)}).",
        status=failure.status,
        code=failure.code,
        message=failure.message,
        data=data,
    )
    error.cancel_result, error.new_order_result = map(str, results)
    view = endpoint.parse(data)
    halves = {"cancel_response": "cancelResponse", "new_order_response": "newOrderResponse"}
    for name, key in halves.items():
        half = data.get(key)
        if isinstance(half, dict) and "code" in half:
            half = refusals.error_for(_code(half), str(half.get("msg")), trading=True)
        elif view is not data:
            half = getattr(view, name)
        setattr(error, name, half)
    return error


def client_id(params: Params) -> str | None:
    """The caller's own id for what a write concerns."""
    return next((str(params[name]) for name in _ID_PARAMS if name in params), None)


def millis(moment: Any) -> float:
    """An epoch time from a reply, which may be in microseconds."""
    number = float(moment)
    return number / 1000 if number > MICROSECONDS_FROM else number


def _is_notice(reply: dict[str, Any]) -> bool:
    """Such as ``{"message": "maintenance"}``. No operation answers with these keys alone."""
    return ("message" in reply or "error" in reply) and reply.keys() <= _NOTICE_KEYS


def _results(data: Any) -> tuple[Any, ...]:
    """What a cancel-replace says of each half."""
    return (data.get("cancelResult"), data.get("newOrderResult")) if isinstance(data, dict) else ()


def _code(reply: dict[str, Any]) -> int | None:
    try:
        return int(reply["code"])
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
