"""Portfolio margin's cross margin orders. They go to spot's books."""

from dataclasses import replace

from binance_async.core.products import portfolio

PRODUCT = replace(
    portfolio.PRODUCT,
    name="portfolio_margin",
    prefixes=("/papi/v1/margin", "/papi/v1/repayLoan"),
    market="spot",
)
