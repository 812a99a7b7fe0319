"""Portfolio margin's COIN-M orders. They draw on the budgets of the whole account."""

from dataclasses import replace

from binance_async.core.products import portfolio

PRODUCT = replace(
    portfolio.PRODUCT, name="portfolio_cm", prefixes=("/papi/v1/cm/",), market="coinm"
)
