"""Rate limits: fixed windows on the sandbox's clock, and what each call is charged."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..accounts import Account
from ..clock import Clock
from ..wire import Json, Refusal, Time
from .operations import Operation, Transport

_UNITS = ((86400, "DAY"), (3600, "HOUR"), (60, "MINUTE"), (1, "SECOND"))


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

    def weight_on(self, transport: Transport) -> Window:
        return self.socket_weight if self.socket_weight and transport == "ws" else self.weight

    def ip_charges(self, operation: Operation, weight: int, transport: Transport) -> list[Charge]:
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

    def use(self, weight: int, operation: Operation, account: Account, via: Transport) -> None:
        """Spend weight on behalf of another program."""
        own = self.account_charges(operation, weight, account)
        window, _ = (own or self.ip_charges(operation, weight, via))[0]
        window.add(weight, self._clock.now())


class EndpointMeter(Meter):
    """The budgets of ``/sapi``, where each endpoint has its own, by IP or by account."""

    def __init__(
        self, clock: Clock, ip: int = 12_000, uid: int = 180_000, orders: Sequence[Rule] = ()
    ) -> None:
        super().__init__(clock, weight_rule(ip), orders)
        self._limits = {"IP": ip, "UID": uid}
        self._windows: dict[tuple[str | None, Account | None], Window] = {}

    def ip_charges(self, operation: Operation, weight: int, transport: Transport) -> list[Charge]:
        return [(self._window(operation, None), weight)] if operation.scope == "IP" else []

    def account_charges(self, operation: Operation, weight: int, account: Account) -> list[Charge]:
        return [(self._window(operation, account), weight)] if operation.scope == "UID" else []

    def _window(self, operation: Operation, account: Account | None) -> Window:
        key = operation.route, account
        if key not in self._windows:
            limit, header = self._limits[operation.scope], f"X-SAPI-USED-{operation.scope}-WEIGHT"
            rule = Rule("REQUEST_WEIGHT", limit, operation.weight_window, header)
            self._windows[key] = Window(rule)
        return self._windows[key]
