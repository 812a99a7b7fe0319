"""The replies about an account that only USD-M has."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key

# Version 0.1.0 defined these here, and stored values name this module.
from binance_async.futures.account_models import *  # noqa: F403


class MultiAssetsMode(Model):
    multi_assets_margin: bool


class PortfolioMarginInfo(Model):
    max_withdraw_amount_usd: Decimal = key("maxWithdrawAmountUSD")
    asset: str
    max_withdraw_amount: Decimal


class ConvertPair(Model):
    from_asset: str
    to_asset: str
    from_asset_min_amount: Decimal
    from_asset_max_amount: Decimal
    to_asset_min_amount: Decimal
    to_asset_max_amount: Decimal


class ConvertQuote(Model):
    """An offer that stands until ``valid_timestamp``."""

    quote_id: str
    ratio: Decimal
    inverse_ratio: Decimal
    valid_timestamp: datetime
    to_amount: Decimal
    from_amount: Decimal


class ConvertOrder(Model):
    """Accepting a quote gives only the id, status and time."""

    order_id: int
    create_time: datetime
    order_status: str
    from_asset: str | None
    from_amount: Decimal | None
    to_asset: str | None
    to_amount: Decimal | None
    ratio: Decimal | None
    inverse_ratio: Decimal | None
