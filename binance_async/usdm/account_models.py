"""The replies about an account that only USD-M has."""

from decimal import Decimal

from binance_async.core.model import Model, key

# Version 0.1.0 defined these here, and stored values name this module.
from binance_async.core.reply_models.convert import *  # noqa: F403
from binance_async.futures.account_models import *  # noqa: F403


class MultiAssetsMode(Model):
    multi_assets_margin: bool


class PortfolioMarginInfo(Model):
    max_withdraw_amount_usd: Decimal = key("maxWithdrawAmountUSD")
    asset: str
    max_withdraw_amount: Decimal
