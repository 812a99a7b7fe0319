"""What margin and wallet share: the ``/sapi`` budgets, valuations and pages of history."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from itertools import count
from typing import Any, Literal

from .product import Platform
from .server.api import Api
from .server.budgets import EndpointMeter, order_rule
from .server.operations import Call, Security, Weight
from .spot.exchange import SpotExchange
from .wire import ZERO, Json, Params, Refusal

_DOLLARS = ("USDT", "USDC", "FDUSD")


class Sapi:
    def __init__(self, platform: Platform) -> None:
        limits = platform.limits
        orders = [
            order_rule(
                limits.margin_orders or limits.orders,
                limits.margin_orders_window or limits.orders_window,
            ),
            order_rule(limits.daily_orders, limits.daily_orders_window),
        ]
        meter = EndpointMeter(platform.clock, limits.sapi_ip_weight, limits.sapi_uid_weight, orders)
        self.api = platform.add_api(Api(meter, "/sapi/"))
        self.spot = platform.part(SpotExchange)
        self.clock = platform.clock
        self.accounts = platform.accounts
        self.new_id = count(100_000_001).__next__

    def serve(
        self,
        route: str,
        handler: Callable[[Call], object],
        weight: Weight = 1,
        scope: Literal["IP", "UID"] = "IP",
        security: Security = "SIGNED",
        **options: Any,
    ) -> None:
        """Add an operation. Its route leaves out "/sapi/", as in "GET v1/account/status"."""
        self.api.serve(route, None, handler, security, weight, scope=scope, **options)

    def assets(self) -> list[str]:
        """Return every asset of a spot symbol."""
        symbols = (market.symbol for market in self.spot.listed.values())
        return list(dict.fromkeys(asset for s in symbols for asset in (s.base, s.quote)))

    def price(self, asset: str) -> Decimal:
        """Return an asset's last spot price in USDT, or 0 if no market gives one."""
        if asset in _DOLLARS:
            return Decimal(1)
        for quote in (*_DOLLARS, "BTC", "ETH", "BNB"):
            if market := self.spot.listed.get(asset + quote):
                return market.tape.price * self.price(quote)
        return ZERO

    def worth(self, asset: str, amount: Decimal, unit: str = "BTC") -> Decimal:
        return amount * self.price(asset) / self.price(unit)

    def during(
        self,
        rows: Iterable[Json],
        key: str,
        params: Params,
        usual: int,
        most: int,
        code: int = -1127,
    ) -> list[Json]:
        """Return the rows of the span asked for, newest first. ``key`` names their time.

        A span with an end left out is ``usual`` long, and none may be longer than ``most``.
        """
        start, end = params.time("startTime"), params.time("endTime")
        if end is None:
            end = self.clock.now() if start is None else start + usual
        if start is None:
            start = end - usual
        if not 0 <= end - start <= most:
            raise Refusal(code, f"Time interval must be within 0-{most // 86_400_000} days")
        return sorted((row for row in rows if start <= row[key] <= end), key=lambda r: r[key])[::-1]


def matching(rows: Iterable[Json], params: Params, *names: str) -> list[Json]:
    """Keep the rows that agree with each of these parameters that was sent."""
    wanted = {name: params.text(name) for name in names if name in params}
    return [row for row in rows if all(str(row.get(k)) == text for k, text in wanted.items())]


def numbered_page(rows: list[Json], params: Params) -> Json:
    size, number = params.limit(10, 100, "size"), params.limit(1, 2**31, "current")
    return {"rows": rows[(number - 1) * size : number * size], "total": len(rows)}


def page_of(
    rows: list[Json], params: Params, usual: int, most: int, size_name: str = "limit"
) -> list[Json]:
    """Return the rows of the ``page`` asked for."""
    size, number = params.limit(usual, most, size_name), params.limit(1, 2**31, "page")
    return rows[(number - 1) * size : number * size]


def offset_page(rows: list[Json], params: Params) -> list[Json]:
    offset = params.integer("offset") or 0
    return rows[offset : offset + params.limit(1000)]


def need_amount(params: Params) -> Decimal:
    amount = params.need_decimal("amount")
    if not amount:
        raise Refusal(-3026, "Request param 'amount' wrong, it must be above 0.")
    return amount
