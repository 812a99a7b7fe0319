"""Events of an account's own stream that more than one product sends."""

from dataclasses import dataclass, field, fields
from datetime import datetime
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from binance_async.core.model import Model, key
from binance_async.core.reply_models import Balance


def id_or_none(value: Any) -> int | None:
    """Read an id for which the exchange sends -1, or empty text, when there is none."""
    return None if value in ("", -1, "-1") else int(value)


def text_or_none(value: Any) -> str | None:
    return str(value) or None


class UserEvent(Model):
    """The base of every account event. One of a type that is new has only this, and ``.raw``."""

    event_type: str = key("e")
    event_time: datetime = key("E")


class EventBalance(Balance):
    """``locked`` is held by open orders."""

    asset: str = key("a")
    free: Decimal = key("f")
    locked: Decimal = key("l")


class AccountPosition(UserEvent):
    """``outboundAccountPosition``: the new balances of the assets that may have changed."""

    update_time: datetime = key("u")
    balances: list[EventBalance] = key("B")


class BalanceUpdate(UserEvent):
    """``balanceUpdate``: a deposit, withdrawal or transfer. The new balance follows it."""

    asset: str = key("a")
    delta: Decimal = key("d")
    clear_time: datetime = key("T")


class ExternalLockUpdate(UserEvent):
    """``externalLockUpdate``: another system has locked or freed funds, as for collateral."""

    asset: str = key("a")
    delta: Decimal = key("d")
    transaction_time: datetime = key("T")


class ExecutionReport(UserEvent):
    """``executionReport``: something happened to an order, and ``execution_type`` says what.

    The ``last_`` fields and the commission describe this one fill. A cancel or an amendment gives
    the order a new ``client_order_id``; the one before is then in ``orig_client_order_id``.
    """

    symbol: str = key("s")
    order_id: int = key("i")
    client_order_id: str = key("c")
    orig_client_order_id: str | None = key("C", convert=text_or_none)
    order_list_id: int = key("g")
    side: str = key("S")
    type: str = key("o")
    time_in_force: str = key("f")
    quantity: Decimal = key("q")
    price: Decimal = key("p")
    stop_price: Decimal = key("P")
    iceberg_quantity: Decimal = key("F")
    quote_order_quantity: Decimal = key("Q")
    execution_type: str = key("x")
    execution_id: int = key("I")
    status: str = key("X")
    reject_reason: str = key("r")
    expiry_reason: str | None = key("eR")
    executed_quantity: Decimal = key("z")
    executed_quote_quantity: Decimal = key("Z")
    trade_id: int | None = key("t", convert=id_or_none)
    last_quantity: Decimal = key("l")
    last_price: Decimal = key("L")
    last_quote_quantity: Decimal = key("Y")
    commission: Decimal = key("n")
    commission_asset: str | None = key("N")
    is_maker: bool = key("m")
    is_best_match: bool = key("M")
    is_working: bool = key("w")
    transaction_time: datetime = key("T")
    order_time: datetime = key("O")
    working_time: datetime | None = key("W")
    trailing_delta: int | None = key("d")
    trailing_time: datetime | None = key("D")
    strategy_id: int | None = key("j")
    strategy_type: int | None = key("J")
    self_trade_prevention_mode: str = key("V")
    prevented_match_id: int | None = key("v")
    prevented_quantity: Decimal | None = key("A")
    last_prevented_quantity: Decimal | None = key("B")
    trade_group_id: int | None = key("u")
    counter_order_id: int | None = key("U")
    counter_symbol: str | None = key("Cs")
    prevented_execution_quantity: Decimal | None = key("pl")
    prevented_execution_price: Decimal | None = key("pL")
    prevented_execution_quote_quantity: Decimal | None = key("pY")
    match_type: str | None = key("b")
    allocation_id: int | None = key("a")
    working_floor: str | None = key("k")
    used_sor: bool | None = key("uS")
    peg_price_type: str | None = key("gP")
    peg_offset_type: str | None = key("gOT")
    peg_offset_value: int | None = key("gOV")
    pegged_price: Decimal | None = key("gp")


class ListedOrder(Model):
    symbol: str = key("s")
    order_id: int = key("i")
    client_order_id: str = key("c")


class ListStatus(UserEvent):
    """``listStatus``: an order list has changed. Each of its orders has reports of its own."""

    symbol: str = key("s")
    order_list_id: int = key("g")
    contingency_type: str = key("c")
    list_status_type: str = key("l")
    list_order_status: str = key("L")
    reject_reason: str = key("r")
    list_client_order_id: str = key("C")
    transaction_time: datetime = key("T")
    orders: list[ListedOrder] = key("O")


class StreamTerminated(UserEvent):
    """``eventStreamTerminated``: the client subscribes again by itself, and reports a gap."""


class ListenKeyExpired(UserEvent):
    """``listenKeyExpired``: the client gets a new key by itself, and reports a gap."""

    listen_key: str = key("listenKey")

    _secret = ("listen_key",)


SPOT_EVENTS: dict[str, type[UserEvent]] = {
    "outboundAccountPosition": AccountPosition,
    "balanceUpdate": BalanceUpdate,
    "externalLockUpdate": ExternalLockUpdate,
    "executionReport": ExecutionReport,
    "listStatus": ListStatus,
    "eventStreamTerminated": StreamTerminated,
}


@dataclass(frozen=True, slots=True, kw_only=True)
class AccountFill:
    """The account's side of one trade. A trade with itself gives two, with one ``trade_id``."""

    symbol: str
    #: -1 for an allocation by smart order routing, which has an ``allocation_id`` instead.
    trade_id: int
    order_id: int
    side: str
    price: Decimal
    quantity: Decimal
    quote_quantity: Decimal
    commission: Decimal
    commission_asset: str | None
    is_maker: bool
    time: datetime
    allocation_id: int | None = None
    #: Futures only, like ``realized_pnl``.
    position_side: str | None = None
    realized_pnl: Decimal | None = None
    #: Whether it was read over REST rather than received on the stream.
    recovered: bool = field(default=False, compare=False)
    #: The id that the order traded under, or ``None`` if the exchange no longer knows the order.
    client_order_id: str | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Every field under its name."""
        return {each.name: getattr(self, each.name) for each in fields(self)}


def _restore_fill(fill: AccountFill, values: list[Any]) -> None:
    """A pickle from before a field was added leaves it ``None``."""
    for each, value in zip_longest(fields(fill), values[: len(fields(fill))]):
        object.__setattr__(fill, each.name, value)


# Set from outside, since ``dataclass`` overwrites the class's own on early versions of 3.11.
AccountFill.__setstate__ = _restore_fill  # type: ignore[attr-defined]
