"""The market events that USD-M and COIN-M futures have in common."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key
from binance_async.core.stream_events import KlineEvent, MarketEvent


class ContinuousKlineEvent(KlineEvent):
    """A candle across a pair's expiries. ``symbol`` is the pair, and its ids are update ids."""

    symbol: str = key("ps")
    pair: str = key("ps")
    contract_type: str = key("ct")


class ContractEvent(MarketEvent):
    """``symbol_type`` is 1 for USD-M and 2 for COIN-M. Whole-market streams mix the two."""

    symbol_type: int | None = key("st")


class MarkPriceEvent(ContractEvent):
    """The mark and index prices, and the state of funding. Dated contracts have no funding."""

    mark_price: Decimal = key("p")
    index_price: Decimal = key("i")
    estimated_settle_price: Decimal = key("P")
    average_mark_price: Decimal | None = key("ap")
    funding_rate: Decimal | None = key("r")
    next_funding_time: datetime | None = key("T")


class LiquidationEvent(ContractEvent):
    """A forced order. The exchange publishes at most one a second for each symbol."""

    symbol: str = key("o.s")
    side: str = key("o.S")
    type: str = key("o.o")
    time_in_force: str = key("o.f")
    quantity: Decimal = key("o.q")
    price: Decimal = key("o.p")
    average_price: Decimal = key("o.ap")
    status: str = key("o.X")
    last_filled_quantity: Decimal = key("o.l")
    filled_quantity: Decimal = key("o.z")
    time: datetime = key("o.T")


class ContractBracket(Model):
    bracket: int = key("bs")
    notional_floor: Decimal = key("bnf")
    notional_cap: Decimal = key("bnc")
    maint_margin_ratio: Decimal = key("mmr")
    cum: Decimal = key("cf")
    min_leverage: int = key("mi")
    max_leverage: int = key("ma")


class ContractInfoEvent(ContractEvent):
    """A listing, a settlement or a change of brackets. Only the last has ``brackets``."""

    contract_type: str = key("ct")
    delivery_date: datetime = key("dt")
    onboard_date: datetime = key("ot")
    status: str = key("cs")
    brackets: list[ContractBracket] | None = key("bks")
