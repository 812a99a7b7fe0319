"""Every typed method of Earn, by kind of product."""

from functools import cached_property

from binance_async.core.endpoint import SIGNED, Inside
from binance_async.core.operations import operation
from binance_async.earn.flexible import Flexible
from binance_async.earn.locked import Locked
from binance_async.earn.models import Activity, EarnAccount
from binance_async.earn.tokens import Bfusd, Rwusd
from binance_async.session.api import Api


class EarnApi(Api, product="earn"):
    @operation("GET /sapi/v1/simple-earn/account", security=SIGNED, weight=150)
    async def account(self) -> EarnAccount:
        """Return the value of all flexible and locked positions. Weight 150."""

    @operation(
        "GET /sapi/v1/earn/arena/activities",
        security=SIGNED,
        weight=150,
        returns=Inside("activities", list[Activity]),
    )
    async def activities(self, *, lang: str | None = None) -> list[Activity]:
        """Return the promotions on offer, in the language ``lang``. Weight 150."""

    @cached_property
    def flexible(self) -> Flexible:
        """Products that can be left at any time."""
        return Flexible(self._wiring, self._product, self._options)

    @cached_property
    def locked(self) -> Locked:
        """Products with a term."""
        return Locked(self._wiring, self._product, self._options)

    @cached_property
    def bfusd(self) -> Bfusd:
        """The BFUSD token."""
        return Bfusd(self._wiring, self._product, self._options)

    @cached_property
    def rwusd(self) -> Rwusd:
        """The RWUSD token."""
        return Rwusd(self._wiring, self._product, self._options)
