"""The settings that ``with_options`` can change from one view of a client to another."""

from dataclasses import dataclass
from math import inf, isfinite

from binance_async.core.endpoint import ORDER, Effect
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Amount, to_decimal


@dataclass(frozen=True, slots=True)
class Options:
    timeout: float = 10
    recv_window: Amount | None = None
    max_wait: float | None = None
    max_order_wait: float | None = 10
    #: Queue as a call of this effect does. Anything but ``READ`` may use the trading reserve.
    priority: Effect | None = None

    def __post_init__(self) -> None:
        for name in ("timeout", "max_wait", "max_order_wait"):
            value = getattr(self, name)
            if value is None and name != "timeout":
                continue
            if not isinstance(value, int | float) or not isfinite(value) or value < 0:
                raise ConfigError(f"{name} must be a number of seconds, not {value!r:.60}")
        if not self.timeout:
            raise ConfigError("timeout must be above 0 seconds")
        if self.recv_window is not None:
            window = to_decimal(self.recv_window, "recv_window")
            if window <= 0 or 1000 % window.as_integer_ratio()[1]:
                raise ConfigError("recv_window must be above 0 ms, with at most three decimals")
            whole = window.as_integer_ratio()[1] == 1
            object.__setattr__(self, "recv_window", int(window) if whole else float(window))

    def wait_limit(self, effect: Effect) -> float:
        """The longest that such a call may wait for the limiter."""
        limits = (self.max_wait, self.max_order_wait if effect == ORDER else None)
        return min((limit for limit in limits if limit is not None), default=inf)
