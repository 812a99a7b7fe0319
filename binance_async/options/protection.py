"""What keeps a market maker's quotes in check: the countdown cancel, and fill limits."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.encoding import commas
from binance_async.core.endpoint import CANCEL, SIGNED, WRITE, Inside
from binance_async.core.model import Model
from binance_async.core.numbers import Amount
from binance_async.core.operations import operation
from binance_async.session.api import Api


class Countdown(Model):
    """``countdown_time`` is in milliseconds."""

    underlying: str
    countdown_time: int


class Protection(Model):
    """The settings of market maker protection on one underlying."""

    underlying: str
    underlying_id: int
    window_time_in_milliseconds: int
    frozen_time_in_milliseconds: int
    qty_limit: Decimal
    delta_limit: Decimal
    last_trigger_time: datetime | None


def _switched_on(reply: Any) -> list[Countdown]:
    """One countdown comes as a bare object, which is empty if there is none."""
    return [Countdown(row) for row in (reply if type(reply) is list else [reply]) if row]


class ProtectionMethods(Api):
    """Binance grants these to market makers."""

    @operation("POST /eapi/v1/countdownCancelAll", security=SIGNED, effect=CANCEL)
    async def countdown_cancel_all(self, *, underlying: str, countdown_time: int) -> Countdown:
        """Have an underlying's orders cancelled after ``countdown_time`` ms without a heartbeat.

        It is at least 5,000, or 0 to switch it off. Unlike on futures, it is renewed by
        ``countdown_cancel_heartbeat``. Weight 1.
        """

    @operation(
        "POST /eapi/v1/countdownCancelAllHeartBeat",
        security=SIGNED,
        weight=10,
        effect=CANCEL,
        wire={"underlyings": commas},
        returns=Inside("underlyings", list[str]),
    )
    async def countdown_cancel_heartbeat(self, *, underlyings: Iterable[str]) -> list[str]:
        """Restart the countdowns, and return the underlyings for which that worked.

        At a limit it has a cancel's priority, so that reads cannot starve it. Weight 10.
        """

    @operation("GET /eapi/v1/countdownCancelAll", security=SIGNED, returns=_switched_on)
    async def countdowns(self, *, underlying: str | None = None) -> list[Countdown]:
        """Return the countdowns that are switched on. Weight 1."""

    @operation("GET /eapi/v1/mmp", security=SIGNED)
    async def mmp(self, *, underlying: str) -> Protection:
        """Return the settings of market maker protection. Weight 1."""

    @operation("POST /eapi/v1/mmpSet", security=SIGNED, effect=WRITE)
    async def set_mmp(
        self,
        *,
        underlying: str,
        window_time_in_milliseconds: int,
        frozen_time_in_milliseconds: int,
        qty_limit: Amount,
        delta_limit: Amount,
    ) -> Protection:
        """Have ``is_mmp`` orders cancelled once their fills pass a limit within the window.

        The window is 5,000 ms at most. New ones are then refused for the frozen time, or if that
        is 0 until ``reset_mmp``. Weight 1.
        """

    @operation("POST /eapi/v1/mmpReset", security=SIGNED, effect=WRITE)
    async def reset_mmp(self, *, underlying: str) -> Protection:
        """Allow ``is_mmp`` orders again after the protection has fired. Weight 1."""
