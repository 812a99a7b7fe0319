"""Isolated margin and the countdown cancel, which portfolio margin lacks."""

from binance_async.core.endpoint import CANCEL, SIGNED, WRITE
from binance_async.core.enums import (
    MarginType,
    PositionSide,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.futures.account_models import (
    MarginAdjustment,
    MarginChange,
)
from binance_async.futures.order_models import Countdown
from binance_async.session.api import Api


class ControlMethods(Api):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation("POST {prefix}/countdownCancelAll", security=SIGNED, weight=10, effect=CANCEL)
    async def countdown_cancel_all(self, *, symbol: str, countdown_time: int) -> Countdown:
        """Have a symbol's orders cancelled unless this is called again within ``countdown_time``
        ms.

        0 stops the countdown. At a limit it has a cancel's priority, so that reads cannot starve
        it. Weight 10.
        """

    @operation("POST {prefix}/marginType", security=SIGNED, effect=WRITE)
    async def set_margin_type(self, *, symbol: str, margin_type: MarginType | str) -> None:
        """Make a symbol isolated or crossed. Refused with -4046 if it already is. Weight 1."""

    @operation("POST {prefix}/positionMargin", security=SIGNED, effect=WRITE)
    async def adjust_position_margin(
        self,
        *,
        symbol: str,
        amount: Amount,
        type: int,
        position_side: PositionSide | str | None = None,
    ) -> MarginAdjustment:
        """Add to (``type=1``) or take from (``type=2``) an isolated position's margin. Weight 1."""

    @operation("GET {prefix}/positionMargin/history", security=SIGNED)
    async def position_margin_history(
        self,
        *,
        symbol: str,
        type: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[MarginChange]:
        """Return the last 30 days' changes to isolated margin: ``type`` 1 added, 2 took away.

        Weight 1.
        """
