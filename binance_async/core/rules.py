"""A symbol's filters: rounding to them, and checking an order against them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from typing import Any

from binance_async.core.errors import ConfigError
from binance_async.core.grid import WIDE, ZERO, Grid, check_rounding, tidy
from binance_async.core.numbers import EXACT, Amount, read_decimal, to_decimal

# Where no step applies, the exchange still takes no more than eight decimal places.
_FINEST = Grid(Decimal("0.00000001"))
_STOPS = ("STOP_LOSS", "STOP_LOSS_LIMIT")
_TAKE_PROFITS = ("TAKE_PROFIT", "TAKE_PROFIT_LIMIT")
# In hedge mode these orders only reduce a position, and ``reduce_only`` may not be sent.
_CLOSING = (("SELL", "LONG"), ("BUY", "SHORT"))
# What the products' placing methods take beside the keywords that filters look at.
_UNFILTERED = frozenset(
    {
        *("client_order_id", "time_in_force", "good_till_date"),
        *("new_order_resp_type", "self_trade_prevention_mode", "strategy_id", "strategy_type"),
        *("peg_price_type", "peg_offset_type", "peg_offset_value", "compute_commission_rates"),
        *("is_isolated", "side_effect_type", "auto_repay_at_cancel"),
        *("price_match", "price_protect", "working_type", "algo_type", "callback_rate"),
        *("post_only", "is_mmp"),
    }
)


class FilterViolation(ConfigError):
    """An order would break one of its symbol's filters. Nothing was sent.

    ``filter`` is the filter's type, or ``quoteAssetPrecision`` for a ``quote_order_qty`` with too
    many decimal places. ``parameter`` is the keyword at fault. ``nearest`` is the closest value
    that passes every filter on that keyword, or ``None`` if no value does.
    """

    def __init__(
        self, text: str, *, filter: str = "", parameter: str = "", nearest: Decimal | None = None
    ) -> None:
        super().__init__(text)
        self.filter = filter
        self.parameter = parameter
        self.nearest = nearest


@dataclass(frozen=True, slots=True)
class _Limit:
    """What one filter asks of one parameter. A bound of zero is off."""

    filter: str
    low: Decimal = ZERO
    high: Decimal = ZERO
    grid: Grid | None = None
    #: Says what is asked, where the bounds were derived from other amounts.
    demand: str = ""

    def fault(self, value: Decimal) -> str | None:
        if value < self.low:
            return self.demand or f"it must be at least {tidy(self.low):f}"
        if self.high and value > self.high:
            return self.demand or f"it must be at most {tidy(self.high):f}"
        if self.grid and value not in self.grid:
            return f"it must be {self.grid}"
        return None

    def per(self, other: Decimal, name: str) -> "_Limit":
        """Turn a limit on a product into a limit on one factor, given the ``other``."""
        low, high = _divide(self.low, other, ROUND_UP), _divide(self.high, other, ROUND_DOWN)
        ends = (("at least", self.low), ("at most", self.high))
        bounds = " and ".join(f"{words} {bound:f}" for words, bound in ends if bound)
        demand = f"at a {name} of {other:f}, the order must be worth {bounds}"
        return _Limit(self.filter, low, high, demand=demand)


def _divide(amount: Decimal, by: Decimal, rounding: str) -> Decimal:
    context = EXACT.copy()
    context.rounding = rounding
    return context.divide(amount, by)


def _common_grid(limits: Sequence[_Limit], fallback: Grid | None = None) -> Grid | None:
    grids = [limit.grid for limit in limits if limit.grid]
    if not grids:
        return fallback
    common: Grid | None = grids[0]
    for grid in grids[1:]:
        common = common and common.meet(grid)
    return common


def _nearest(value: Decimal, limits: Sequence[_Limit]) -> Decimal | None:
    """The closest positive value within all the limits; of two as close, the lower."""
    grid = _common_grid(limits, _FINEST)
    if grid is None:
        return None
    within = max(value, _FINEST.step, *(limit.low for limit in limits))
    within = min([within, *(limit.high for limit in limits if limit.high)])
    passing = [
        point
        for point in (grid.round(within, ROUND_DOWN), grid.round(within, ROUND_UP))
        if point > 0 and not any(limit.fault(point) for limit in limits)
    ]
    if not passing:
        return None
    return tidy(min(passing, key=lambda point: WIDE.abs(WIDE.subtract(point, value))))


def _amount(value: Amount, name: str) -> Decimal:
    number = to_decimal(value, name)
    if number < 0:
        raise ConfigError(f"{name} must not be negative, and is {number:f}")
    return number


def _is_set(flag: object) -> bool:
    return str(flag).lower() == "true"


class SymbolRules:
    """The filters of one symbol, made from its entry in ``exchangeInfo``.

    All arithmetic is exact, whatever the caller's ``decimal`` context is. A size or bound of zero
    is switched off. With ``futures``, steps are counted from the minimum rather than from zero.
    """

    def __init__(self, info: Mapping[str, Any], *, futures: bool = False) -> None:
        #: The symbol's entry as it came.
        self.raw = info
        self.symbol: str = info["symbol"]
        #: Every filter as it came, by its type; those unknown to this version too.
        self.filters: Mapping[str, Mapping[str, Any]] = {
            entry.get("filterType", ""): entry for entry in info.get("filters") or ()
        }
        self._futures = futures
        self._price = self._stepped("PRICE_FILTER", "minPrice", "maxPrice", "tickSize")
        self._lot = self._stepped("LOT_SIZE", "minQty", "maxQty", "stepSize")
        self._market_lot = self._stepped("MARKET_LOT_SIZE", "minQty", "maxQty", "stepSize")
        self._market_grid = _common_grid([self._lot, self._market_lot], None) or self._lot.grid
        places = int(info.get("quoteAssetPrecision", 8))
        self._quote_places = _Limit("quoteAssetPrecision", grid=Grid(WIDE.scaleb(1, -places)))
        self._limit_notional = list(self._notional(market=False))
        self._market_notional = list(self._notional(market=True))

        self.tick_size = self._number("PRICE_FILTER", "tickSize")
        self.min_price = self._price.low
        self.max_price = self._price.high
        self.step_size = self._number("LOT_SIZE", "stepSize")
        self.min_quantity = self._lot.low
        self.max_quantity = self._lot.high
        self.min_notional = max(limit.low for limit in self._limit_notional)

    @property
    def contract_size(self) -> Decimal | None:
        """On COIN-M, the dollars that one contract is worth. Quantities there count contracts."""
        size = self.raw.get("contractSize")
        return None if size is None else tidy(read_decimal(size))

    def __repr__(self) -> str:
        return (
            f"SymbolRules({self.symbol!r}, tick_size={self.tick_size:f}, "
            f"step_size={self.step_size:f}, min_notional={self.min_notional:f})"
        )

    def round_price(self, price: Amount, *, rounding: str = ROUND_DOWN) -> Decimal:
        """Bring a price onto a tick. ``rounding`` is one of the ``decimal`` module's modes.

        The result is not moved into the allowed range: ``check`` tells whether it is there.
        """
        return self._round(_amount(price, "price"), self._price.grid, rounding)

    def round_quantity(
        self, quantity: Amount, *, market: bool = False, rounding: str = ROUND_DOWN
    ) -> Decimal:
        """Bring a quantity onto a step; with ``market``, onto the step of market orders too.

        The result is not raised to the minimum, so a tiny quantity becomes 0.
        """
        grid = self._market_grid if market else self._lot.grid
        return self._round(_amount(quantity, "quantity"), grid, rounding)

    def check(
        self,
        *,
        side: str | None = None,
        type: str | None = None,
        price: Amount | None = None,
        quantity: Amount | None = None,
        quote_order_qty: Amount | None = None,
        stop_price: Amount | None = None,
        trigger_price: Amount | None = None,
        activate_price: Amount | None = None,
        activation_price: Amount | None = None,
        iceberg_qty: Amount | None = None,
        trailing_delta: int | None = None,
        reduce_only: bool | None = None,
        close_position: bool | None = None,
        position_side: str | None = None,
        symbol: str | None = None,
        reference_price: Amount | None = None,
        **others: object,
    ) -> None:
        """Raise ``FilterViolation`` if an order would break a filter.

        It takes the keywords of ``place_order``, and reports the first fault: prices before sizes.
        The percent-price filters, and the worth of an order that has no price, are checked only
        when ``reference_price`` is given: the average price on spot, the mark price on futures.

        Filters that depend on the account are not checked: ``MAX_POSITION``, ``MAX_ASSET``,
        ``POSITION_RISK_CONTROL``, and the counts ``MAX_NUM_*`` and ``EXCHANGE_MAX_NUM_*``.
        """
        self._check_keywords(symbol, side, others)
        kind = str(type or ("MARKET" if price is None else "LIMIT")).upper()
        market = kind.endswith("MARKET") or (
            kind in ("STOP_LOSS", "TAKE_PROFIT") and not self._futures
        )
        notional = self._market_notional if market else self._limit_notional
        closes = (
            _is_set(reduce_only) or _is_set(close_position) or (side, position_side) in _CLOSING
        )
        if self._futures and closes:
            notional = []
        size = None if quantity is None else _amount(quantity, "quantity")
        reference = None
        if reference_price is not None:
            reference = self._hold("reference_price", reference_price, [])

        worth = reference
        if price is not None:
            bands = self._bands(side, reference) if reference else ()
            kept = [limit.per(size, "quantity") for limit in notional] if size else []
            worth = self._hold("price", price, [self._price, *bands], kept)
        triggers = {
            "stop_price": stop_price,
            "trigger_price": trigger_price,
            "activate_price": activate_price,
            "activation_price": activation_price,
        }
        for name, trigger in triggers.items():
            if trigger is not None:
                self._hold(name, trigger, [self._price])
        if size is not None:
            lots = [self._lot, self._market_lot] if market else [self._lot]
            worths = [limit.per(worth, "price") for limit in notional] if worth else []
            self._hold("quantity", size, lots + worths)
        if quote_order_qty is not None:
            self._hold("quote_order_qty", quote_order_qty, [self._quote_places, *notional])
        if iceberg_qty is not None and _amount(iceberg_qty, "iceberg_qty"):
            self._hold("iceberg_qty", iceberg_qty, [self._lot, *self._iceberg_parts(size)])
        if trailing_delta is not None:
            self._hold("trailing_delta", trailing_delta, list(self._trailing(side, kind)))

    def _check_keywords(self, symbol: object, side: object, others: dict[str, object]) -> None:
        if unknown := others.keys() - _UNFILTERED:
            raise ConfigError(f"check() got {min(unknown)!r}, which is no keyword of an order")
        if symbol is not None and str(symbol).upper() != self.symbol:
            raise ConfigError(f"these are the rules of {self.symbol}, not of {symbol!r:.60}")
        if side not in (None, "BUY", "SELL"):
            raise ConfigError(f"side must be 'BUY' or 'SELL', not {side!r:.60}")

    def _hold(
        self, name: str, given: Amount, limits: Sequence[_Limit], kept: Sequence[_Limit] = ()
    ) -> Decimal:
        """Return the value if it is within ``limits``.

        ``kept`` are blamed on another parameter, but advice should not newly break them.
        """
        value = _amount(given, name)
        for limit in limits:
            if fault := limit.fault(value):
                unbroken = [other for other in kept if not other.fault(value)]
                nearest = _nearest(value, [*limits, *unbroken]) or _nearest(value, limits)
                advice = (
                    f"The nearest {name} that passes is {nearest:f}."
                    if nearest
                    else f"No {name} passes all the filters with the rest of this order."
                )
                raise FilterViolation(
                    f"{name} {value:f} breaks {limit.filter} of {self.symbol}: {fault}. {advice}",
                    filter=limit.filter,
                    parameter=name,
                    nearest=nearest,
                )
        if not value:
            raise ConfigError(f"{name} must be above 0")
        return value

    @staticmethod
    def _round(value: Decimal, grid: Grid | None, rounding: str) -> Decimal:
        check_rounding(rounding)
        return tidy(max(grid.round(value, rounding), ZERO) if grid else value)

    def _number(self, filter: str, field: str) -> Decimal:
        return tidy(read_decimal(self.filters.get(filter, {}).get(field) or 0))

    def _stepped(self, filter: str, *fields: str) -> _Limit:
        low, high, step = (self._number(filter, field) for field in fields)
        grid = Grid(step, low if self._futures else ZERO) if step else None
        return _Limit(filter, low, high, grid)

    def _notional(self, market: bool) -> Iterator[_Limit]:
        def bound(filter: str, field: str, flag: str) -> Decimal:
            applies = not market or self._futures or _is_set(self.filters.get(filter, {}).get(flag))
            return self._number(filter, field) if applies else ZERO

        field = "notional" if self._futures else "minNotional"
        yield _Limit("MIN_NOTIONAL", bound("MIN_NOTIONAL", field, "applyToMarket"))
        yield _Limit(
            "NOTIONAL",
            bound("NOTIONAL", "minNotional", "applyMinToMarket"),
            bound("NOTIONAL", "maxNotional", "applyMaxToMarket"),
        )

    def _bands(self, side: str | None, reference: Decimal) -> Iterator[_Limit]:
        """The percent-price filters. An order of no given side must pass on both."""

        def band(filter: str, prefix: str) -> Iterator[Decimal]:
            for end in ("Down", "Up"):
                yield WIDE.multiply(reference, self._number(filter, prefix + end))

        low, high = band("PERCENT_PRICE", "multiplier")
        if self._futures:
            low, high = ZERO if side == "BUY" else low, ZERO if side == "SELL" else high
        yield _Limit("PERCENT_PRICE", low, high)
        for each, prefix in (("BUY", "bidMultiplier"), ("SELL", "askMultiplier")):
            if side in (each, None):
                low, high = band("PERCENT_PRICE_BY_SIDE", prefix)
                yield _Limit("PERCENT_PRICE_BY_SIDE", low, high)

    def _iceberg_parts(self, size: Decimal | None) -> Iterator[_Limit]:
        if size and (parts := self._number("ICEBERG_PARTS", "limit")):
            demand = f"the order may have at most {parts:f} parts"
            yield _Limit("ICEBERG_PARTS", _divide(size, parts, ROUND_UP), demand=demand)

    def _trailing(self, side: str | None, kind: str) -> Iterator[_Limit]:
        ways = ["Above", "Below"]
        if side and kind in _STOPS + _TAKE_PROFITS:
            ways = ["Above" if (side == "BUY") == (kind in _STOPS) else "Below"]
        for way in ways:
            low = self._number("TRAILING_DELTA", f"minTrailing{way}Delta")
            high = self._number("TRAILING_DELTA", f"maxTrailing{way}Delta")
            yield _Limit("TRAILING_DELTA", low, high, Grid(Decimal(1)))
