"""Rate limits: fixed windows on the sandbox's clock, and what each call is charged."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

from .accounts import Account
from .clock import Clock
from .operations import Operation
from .wire import Json, Refusal, Time, misuse

_UNITS = ((86400, "DAY"), (3600, "HOUR"), (60, "MINUTE"), (1, "SECOND"))


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What a sandbox enforces: on spot, unless named otherwise. A ``*_window`` is in seconds."""

    weight: int = 6000
    weight_window: int = 60
    raw_requests: int = 300_000
    raw_requests_window: int = 300
    orders: int = 100
    orders_window: int = 10
    daily_orders: int = 200_000
    daily_orders_window: int = 86400
    connects: int = 300
    connects_window: int = 300
    open_orders: int = 200  # These three are the MAX_NUM_* filters of each symbol.
    open_stop_orders: int = 5
    open_order_lists: int = 20
    streams_per_connection: int = 1024
    messages_per_second: int = 5
    connection_lifetime: int = 86400
    ban_seconds: int = 120
    usdm_weight: int = 2400
    usdm_weight_window: int = 60
    usdm_orders: int = 300
    usdm_orders_window: int = 10
    usdm_minute_orders: int = 1200
    usdm_messages_per_second: int = 10
    sapi_ip_weight: int = 12_000  # These two are for each endpoint.
    sapi_uid_weight: int = 180_000
    margin_orders: int | None = None  # These two are spot's, unless given.
    margin_orders_window: int | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if (value, field.default) != (None, None) and (type(value) is not int or value < 1):
                misuse(f"Limits.{field.name} must be a whole number above 0, not {value!r}")
        for name in ("orders_window", "margin_orders_window"):
            if getattr(self, name) == self.daily_orders_window:
                misuse(f"Limits.{name} and daily_orders_window must differ")
        if self.usdm_orders_window == 60:
            misuse("Limits.usdm_orders_window must not be 60: set usdm_minute_orders instead")

    @classmethod
    def unlimited(cls) -> Self:
        """Return request and order limits too high to reach, for load tests."""
        rates = "weight", "raw_requests", "orders", "daily_orders", "connects"
        caps = "open_orders", "open_stop_orders", "open_order_lists"
        futures = "usdm_weight", "usdm_orders", "usdm_minute_orders"
        sapi = "sapi_ip_weight", "sapi_uid_weight"
        return cls(**dict.fromkeys(rates + caps + futures + sapi, 10**9))


@dataclass(frozen=True, slots=True)
class Rule:
    """One limit. ``header`` is the usage header's name, less its interval."""

    kind: str
    limit: int
    seconds: int
    header: str | None = None

    def describe(self) -> Json:
        size, unit = next(pair for pair in _UNITS if self.seconds % pair[0] == 0)
        return {
            "rateLimitType": self.kind,
            "interval": unit,
            "intervalNum": self.seconds // size,
            "limit": self.limit,
        }


def weight_rule(limit: int, seconds: int = 60) -> Rule:
    return Rule("REQUEST_WEIGHT", limit, seconds, "X-MBX-USED-WEIGHT")


def order_rule(limit: int, seconds: int) -> Rule:
    return Rule("ORDERS", limit, seconds, "X-MBX-ORDER-COUNT")


class Window:
    """The running count of one rule."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.description = rule.describe()
        number, unit = self.description["intervalNum"], self.description["interval"]
        self.span = f"{number} {unit}"
        self.header = rule.header and f"{rule.header}-{number}{unit[0]}"
        self.count = 0
        self.end = 0
        self.grace_until: float | None = None
        self.refusals: Counter[object] = Counter()

    def add(self, amount: int, now: int) -> int:
        """Change the count of the window that holds ``now``, and return it."""
        length = self.rule.seconds * 1000
        end = now - now % length + length
        if end != self.end:
            self.end, self.count, self.grace_until = end, 0, None
            self.refusals.clear()
        self.count = max(self.count + amount, 0)
        return self.count

    def refusal(self) -> Refusal:
        limit = self.rule.limit
        if self.rule.kind == "ORDERS":
            code, text = -1015, f"Too many new orders; current limit is {limit} orders"
        elif self.rule.kind == "CONNECTIONS":
            code, text = -1034, f"Too many connection attempts from IP; current limit is {limit}"
        elif self.rule.kind == "RAW_REQUESTS":
            code, text = -1003, f"Too many requests; current limit is {limit} requests"
        else:
            code = -1003
            text = f"Too much request weight used; current limit is {limit} request weight"
        return Refusal(code, f"{text} per {self.span}.", status=429, retry_at=Time(self.end))


Charge = tuple[Window, int]


class Meter:
    """The budgets of one product: weight and raw requests by IP, orders by account."""

    def __init__(
        self, clock: Clock, weight: Rule, orders: Sequence[Rule] = (), raw: Rule | None = None
    ) -> None:
        self.weight = Window(weight)
        self.socket_weight: Window | None = None  # If the WebSocket API is counted apart.
        self._clock = clock
        self._raw = raw and Window(raw)
        self._order_rules = orders
        self._orders: dict[Account, list[Window]] = {}

    def describe(self) -> list[Json]:
        """Return ``exchangeInfo.rateLimits``."""
        raw = [self._raw.rule] if self._raw else []
        return [rule.describe() for rule in (self.weight.rule, *self._order_rules, *raw)]

    def weight_on(self, transport: str) -> Window:
        return self.socket_weight if self.socket_weight and transport == "ws" else self.weight

    def ip_charges(self, operation: Operation, weight: int, transport: str) -> list[Charge]:
        """Return what is charged before the caller is known."""
        charge = self.weight_on(transport), weight
        return [charge, (self._raw, 1)] if self._raw else [charge]

    def account_charges(self, operation: Operation, weight: int, account: Account) -> list[Charge]:
        """Return the weight that is charged once the caller is known."""
        return []

    def order_charges(self, operation: Operation, account: Account) -> list[Charge]:
        cost = operation.orders
        if not cost:
            return []
        return [
            (window, cost if isinstance(cost, int) else cost.get(window.rule.seconds, 0))
            for window in self.order_windows(account)
        ]

    def order_windows(self, account: Account) -> list[Window]:
        if account not in self._orders:
            self._orders[account] = [Window(rule) for rule in self._order_rules]
        return self._orders[account]

    def order_usage(self, account: Account) -> list[Json]:
        now = self._clock.now()
        return [{**w.description, "count": w.add(0, now)} for w in self.order_windows(account)]

    def refund_order(self, account: Account) -> None:
        for window in self.order_windows(account):
            window.add(-1, self._clock.now())

    def use(
        self, weight: int, operation: Operation | None, account: Account, transport: str
    ) -> None:
        """Spend weight on behalf of another program."""
        self.weight_on(transport).add(weight, self._clock.now())


class EndpointMeter(Meter):
    """The budgets of ``/sapi``, where each endpoint has its own, by IP or by account."""

    def __init__(
        self, clock: Clock, ip: int = 12_000, uid: int = 180_000, orders: Sequence[Rule] = ()
    ) -> None:
        super().__init__(clock, weight_rule(ip), orders)
        self._limits = {"IP": ip, "UID": uid}
        self._windows: dict[tuple[str | None, Account | None], Window] = {}

    def ip_charges(self, operation: Operation, weight: int, transport: str) -> list[Charge]:
        return [(self._window(operation, None), weight)] if operation.scope == "IP" else []

    def account_charges(self, operation: Operation, weight: int, account: Account) -> list[Charge]:
        return [(self._window(operation, account), weight)] if operation.scope == "UID" else []

    def use(
        self, weight: int, operation: Operation | None, account: Account, transport: str
    ) -> None:
        if operation:
            owner = account if operation.scope == "UID" else None
            self._window(operation, owner).add(weight, self._clock.now())

    def _window(self, operation: Operation, account: Account | None) -> Window:
        key = operation.route, account
        if key not in self._windows:
            limit, header = self._limits[operation.scope], f"X-SAPI-USED-{operation.scope}-WEIGHT"
            rule = Rule("REQUEST_WEIGHT", limit, operation.weight_window, header)
            self._windows[key] = Window(rule)
        return self._windows[key]
