"""What crosses the wire: amounts, times, refusals and a request's parameters."""

import re
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_UP, Context, Decimal, localcontext
from typing import Any

import orjson

Json = dict[str, Any]
Error = tuple[int, str]  # A refusal's code and message.
Publish = Callable[[object], None]  # Sends an event on one stream.
Stop = Callable[[], object]

ZERO = Decimal(0)
UNIT = Decimal("1E-8")
DAY = 86_400_000
ARCHIVED = (
    "Order was canceled or expired with no executed qty over 90 days ago and has been archived."
)

CONTEXT = Context(prec=80, rounding=ROUND_HALF_EVEN, Emin=-999, Emax=999)
_DECIMAL = re.compile(r"^([0-9]{1,20})(\.[0-9]{1,20})?$")
_INTEGER = re.compile(r"^[0-9]{1,20}$")
_MICROSECONDS = 10**14  # As milliseconds, this would be the year 5138.


def exact() -> AbstractContextManager[Context]:
    """Shield arithmetic from the caller's context. Requests and timers already run inside."""
    return localcontext(CONTEXT)


def round_down(amount: Decimal) -> Decimal:
    return amount.quantize(UNIT, ROUND_DOWN)


def round_up(amount: Decimal) -> Decimal:
    return amount.quantize(UNIT, ROUND_UP)


class Time(int):
    """Epoch milliseconds, marked so that they can go out as microseconds on request."""

    __slots__ = ()


class EndTime(Time):
    """The last millisecond of a span, which in microseconds ends in 999."""

    __slots__ = ()


def _encode(value: object) -> str | int:
    if isinstance(value, Decimal):
        return f"{value:.8f}"
    if isinstance(value, Time):
        return value * 1000 + (999 if isinstance(value, EndTime) else 0)
    raise TypeError(f"{type(value).__name__} is not JSON")


def dumps(payload: object, micro: bool = False) -> bytes:
    """Serialise as Binance does: a ``Decimal`` becomes a string with eight places."""
    return orjson.dumps(payload, _encode, orjson.OPT_PASSTHROUGH_SUBCLASS if micro else 0)


class Refusal(Exception):
    """An error reply. Raise it anywhere below a handler."""

    def __init__(
        self,
        code: int,
        message: str,
        *,
        status: int = 400,
        data: Json | None = None,
        retry_at: int | None = None,
    ) -> None:
        self.code = code
        self.message = message
        self.status = status
        self.data = data
        self.retry_at = retry_at

    def body(self) -> Json:
        body: Json = {"code": self.code, "msg": self.message}
        if self.data is not None:
            body["data"] = self.data
        return body


def not_modelled(what: str, status: int = 400) -> Refusal:
    return Refusal(-1020, f"The sandbox does not model {what}.", status=status)


def missing(name: str) -> Refusal:
    return Refusal(
        -1102, f"Mandatory parameter '{name}' was not sent, was empty/null, or malformed."
    )


def neither(first: str, second: str) -> Refusal:
    return Refusal(-1102, f"Param '{first}' or '{second}' must be sent, but both were empty/null!")


def invalid(name: str) -> Refusal:
    return Refusal(-1130, f"Data sent for parameter '{name}' is not valid.")


def not_required(name: str) -> Refusal:
    return Refusal(-1106, f"Parameter '{name}' sent when not required.")


def bad_combination() -> Refusal:
    return Refusal(-1128, "Combination of optional parameters invalid.")


def wants_microseconds(unit: str | None) -> bool:
    if unit is not None and unit.upper() not in ("MICROSECOND", "MILLISECOND"):
        raise Refusal(
            -1194, "Invalid value for time unit; expected either MICROSECOND or MILLISECOND."
        )
    return unit is not None and unit.upper() == "MICROSECOND"


class Params:
    """A request's parameters as text, alike on both transports. Readers give None when absent."""

    __slots__ = ("_read", "values")

    def __init__(self, values: dict[str, str]) -> None:
        self.values = values
        self._read = {"apiKey", "signature", "timestamp", "recvWindow", "returnRateLimits"}

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def text(self, name: str, pattern: re.Pattern[str] | None = None) -> str | None:
        value = self.values.get(name)
        if value is None:
            return None
        self._read.add(name)
        if not value:
            raise Refusal(-1105, f"Parameter '{name}' was empty.")
        if pattern and not pattern.fullmatch(value):
            raise Refusal(
                -1100,
                f"Illegal characters found in parameter '{name}'; "
                f"legal range is '{pattern.pattern}'.",
            )
        return value

    def need(self, name: str) -> str:
        value = self.values.get(name)
        if not value:
            raise missing(name)
        self._read.add(name)
        return value

    def decimal(self, name: str) -> Decimal | None:
        text = self.text(name, _DECIMAL)
        if text is None:
            return None
        if len(text.partition(".")[2].rstrip("0")) > 8:
            raise Refusal(-1111, f"Parameter '{name}' has too much precision.")
        return Decimal(text)

    def need_decimal(self, name: str) -> Decimal:
        self.need(name)
        return self.decimal(name) or ZERO

    def integer(self, name: str) -> int | None:
        text = self.text(name, _INTEGER)
        if text is not None and int(text) >= 2**63:
            raise Refusal(-1108, f"Parameter '{name}' overflowed.")
        return None if text is None else int(text)

    def need_integer(self, name: str) -> int:
        self.need(name)
        return self.integer(name) or 0

    def time(self, name: str) -> int | None:
        """Read epoch milliseconds, sent in either unit."""
        value = self.integer(name)
        if value is None or value < _MICROSECONDS:
            return value
        return -(-value // 1000) if name == "startTime" else value // 1000

    def span(self) -> tuple[int | None, int | None]:
        start, end = self.time("startTime"), self.time("endTime")
        if start is not None and end is not None and start > end:
            raise Refusal(-1023, "Start time is greater than end time.")
        return start, end

    def limit(self, default: int = 500, most: int = 1000, name: str = "limit") -> int:
        """Read a page size. One that is too large is cut down, as on the exchange."""
        value = self.integer(name)
        if value == 0:
            raise invalid(name)
        return min(value or default, most)

    def flag(self, name: str, default: bool = False) -> bool:
        text = self.text(name)
        if text is not None and text.lower() not in ("true", "false"):
            raise invalid(name)
        return default if text is None else text.lower() == "true"

    def choice(self, name: str, options: Collection[str], error: Error | None = None) -> str | None:
        text = self.text(name)
        if text is not None and text not in options:
            raise Refusal(*error) if error else invalid(name)
        return text

    def need_choice(self, name: str, options: Collection[str], error: Error | None = None) -> str:
        text = self.need(name)
        self.choice(name, options, error)
        return text

    def array(self, name: str) -> list[Any] | None:
        text = self.text(name)
        if text is None:
            return None
        try:
            items = orjson.loads(text)
        except ValueError:
            items = None
        if not isinstance(items, list):
            raise Refusal(-1135, f"JSON sent for parameter '{name}' is not valid")
        return items

    def renamed(self, names: dict[str, str], added: dict[str, str]) -> "Params":
        """Hand the parameters on under other names. The copy is the one to ``finish``."""
        copy = Params({names.get(name, name): text for name, text in self.values.items()} | added)
        copy._read |= self._read
        self._read.update(self.values)
        return copy

    @property
    def timed(self) -> bool:
        return "startTime" in self.values or "endTime" in self.values

    def ignore(self, name: str) -> None:
        """Go on as if a parameter had not been sent."""
        self.values = {each: text for each, text in self.values.items() if each != name}

    def refuse(self, *names: str) -> None:
        """Refuse by name the parameters that the sandbox does not model."""
        for name in names:
            if name in self.values:
                raise not_modelled(f"the parameter '{name}'")

    def forbid(self, *names: str) -> None:
        """Refuse the parameters that do not go with the rest of the request."""
        for name in names:
            if name in self.values:
                raise not_required(name)

    def finish(self) -> None:
        """Refuse what nobody has read. A write calls this before it changes anything."""
        if not self._read.issuperset(self.values):
            unread = sorted(self.values.keys() - self._read)
            sent = len(self.values)
            raise Refusal(
                -1104,
                f"Not all sent parameters were read; read '{sent - len(unread)}' parameter(s) "
                f"but was sent '{sent}'. Unread: {', '.join(unread)}.",
            )
