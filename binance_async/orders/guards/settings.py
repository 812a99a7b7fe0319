"""The user's limits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Amount, to_decimal


@dataclass(frozen=True, slots=True, kw_only=True)
class Guards:
    """Limits for ``Client(guards=...)``. One that is left out is not checked.

    A breach raises ``GuardViolation``, and so does a check that lacks a price or the account's
    state. Cancels and reduce-only orders always pass.

    Args:
        max_order_value: By quote asset, such as ``{"USDT": 500}``. An order in an asset that is
            not named is refused. COIN-M's is ``"USD"``.
        max_open_orders: The account's, over all the products on which this client trades.
        max_position: By symbol, long or short, in the unit of an order's quantity, were every open
            order of one side to fill. It holds for each product apart. On spot it is the balance.
        max_price_deviation: How far a limit price may be from the market, or from its own
            trigger: ``0.05`` is 5%.
        symbols: The only symbols that may be traded.
        withdrawals: ``False`` refuses them.
    """

    max_order_value: Mapping[str, Amount] | None = None
    max_open_orders: int | None = None
    max_position: Mapping[str, Amount] | None = None
    max_price_deviation: Amount | None = None
    symbols: Iterable[str] | None = None
    withdrawals: bool = True

    def __post_init__(self) -> None:
        # Copies, so that what was checked here is what holds.
        for name, example in (("max_order_value", "USDT"), ("max_position", "BTCUSDT")):
            if (limits := getattr(self, name)) is not None:
                object.__setattr__(self, name, _limits(limits, name, example))
        if (symbols := self.symbols) is not None:
            if isinstance(symbols, str) or not isinstance(symbols, Iterable):
                raise ConfigError("symbols must be a list of names, such as ['BTCUSDT']")
            object.__setattr__(self, "symbols", frozenset(_name(s, "symbols") for s in symbols))
        if (most := self.max_open_orders) is not None and (type(most) is not int or most < 0):
            raise ConfigError(f"max_open_orders must be a whole number, 0 or more: {most!r:.60}")
        part = self.max_price_deviation
        if part is not None and not 0 < to_decimal(part, "max_price_deviation") < 1:
            raise ConfigError("max_price_deviation must be between 0 and 1: 0.05 is 5%")
        if not isinstance(self.withdrawals, bool):
            raise ConfigError(f"withdrawals must be True or False, not {self.withdrawals!r:.60}")


def _limits(given: object, setting: str, example: str) -> dict[str, Amount]:
    if not isinstance(given, Mapping) or not given:
        raise ConfigError(f"{setting} must give a limit for each name, such as {{{example!r}: 5}}")
    limits: dict[str, Amount] = {}
    for name, amount in given.items():
        limit = to_decimal(amount, f"{setting}[{name!r:.60}]")
        if limit < 0:
            raise ConfigError(f"{setting}[{name!r:.60}] cannot be negative")
        if _name(name, setting) in limits:
            raise ConfigError(f"{setting} names {name.upper()} twice")
        limits[name.upper()] = limit
    return limits


def _name(name: object, setting: str) -> str:
    # A name that no order can match, such as "BTC/USDT", would switch its limit off unnoticed.
    if not isinstance(name, str) or not name.replace("_", "").replace("-", "").isalnum():
        raise ConfigError(f"{setting} takes names as the exchange spells them, not {name!r:.60}")
    return name.upper()
