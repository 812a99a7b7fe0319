"""Portfolio margin: a USD-M, a COIN-M and a cross margin wallet, behind one API of their own.

The three do not back each other: each order is margined by its own wallet.
"""

from ..product import Platform
from . import table
from .controls import PortfolioControls
from .portfolio import Portfolio


def install(platform: Platform) -> PortfolioControls:
    portfolio = platform.part(Portfolio)
    table.install(portfolio)
    return PortfolioControls(portfolio)
