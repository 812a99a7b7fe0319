"""Futures market data."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key


class MarkPrice(Model):
    """The mark and index prices, and the state of funding."""

    symbol: str
    mark_price: Decimal
    index_price: Decimal
    estimated_settle_price: Decimal
    last_funding_rate: Decimal
    interest_rate: Decimal
    next_funding_time: datetime | None
    time: datetime


class FundingRate(Model):
    """One funding payment's rate. Old rows have no ``mark_price``."""

    symbol: str
    funding_rate: Decimal
    funding_time: datetime
    mark_price: Decimal | None
    rate_type: str | None


class FundingInfo(Model):
    symbol: str
    adjusted_funding_rate_cap: Decimal
    adjusted_funding_rate_floor: Decimal
    funding_interval_hours: int
    disclaimer: bool


class OpenInterest(Model):
    """Only COIN-M, where it counts contracts, gives the optional fields."""

    open_interest: Decimal
    symbol: str
    time: datetime
    pair: str | None
    contract_type: str | None


class Constituent(Model):
    exchange: str
    symbol: str
    price: Decimal
    weight: Decimal


class IndexConstituents(Model):
    symbol: str
    time: datetime
    constituents: list[Constituent]


class Basis(Model):
    index_price: Decimal
    contract_type: str
    basis_rate: Decimal
    futures_price: Decimal
    annualized_basis_rate: Decimal | None
    basis: Decimal
    pair: str
    timestamp: datetime


class LongShortRatio(Model):
    symbol: str
    long_short_ratio: Decimal
    long_account: Decimal
    short_account: Decimal
    timestamp: datetime


class OpenInterestStats(Model):
    symbol: str
    sum_open_interest: Decimal
    sum_open_interest_value: Decimal
    cmc_circulating_supply: Decimal | None = key("CMCCirculatingSupply")
    timestamp: datetime
