"""Portfolio margin's USD-M orders. Each part numbers its own orders, and so has a record."""

from dataclasses import replace

from binance_async.core.products import portfolio

PRODUCT = replace(
    portfolio.PRODUCT, name="portfolio_um", prefixes=("/papi/v1/um/", "/papi/v2/um/"), market="usdm"
)
