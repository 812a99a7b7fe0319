"""The limits that the meters enforce. Pickles name this module, so they stay here."""

from dataclasses import dataclass, fields
from typing import Self

from .arguments import misuse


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
    portfolio_weight: int = 6000  # A minute.
    portfolio_orders: int = 1200
    portfolio_orders_window: int = 60
    options_weight: int = 400  # A minute.
    options_orders: int = 30
    options_orders_window: int = 10
    options_minute_orders: int = 100

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if (value, field.default) != (None, None) and (type(value) is not int or value < 1):
                misuse(f"Limits.{field.name} must be a whole number above 0, not {value!r}")
        for name in ("orders_window", "margin_orders_window"):
            if getattr(self, name) == self.daily_orders_window:
                misuse(f"Limits.{name} and daily_orders_window must differ")
        for name in ("usdm", "options"):
            if getattr(self, f"{name}_orders_window") == 60:
                instead = f"set {name}_minute_orders instead"
                misuse(f"Limits.{name}_orders_window must not be 60: {instead}")

    @classmethod
    def unlimited(cls) -> Self:
        """Return request and order limits too high to reach, for load tests."""
        rates = "weight", "raw_requests", "orders", "daily_orders", "connects"
        caps = "open_orders", "open_stop_orders", "open_order_lists"
        futures = "usdm_weight", "usdm_orders", "usdm_minute_orders"
        sapi = "sapi_ip_weight", "sapi_uid_weight"
        portfolio = "portfolio_weight", "portfolio_orders"
        options = "options_weight", "options_orders", "options_minute_orders"
        return cls(**dict.fromkeys(rates + caps + futures + sapi + portfolio + options, 10**9))
