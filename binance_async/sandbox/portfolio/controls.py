"""What a test can do to portfolio margin alone."""

from ..accounts import Account
from ..arguments import check_event
from ..wire import Json, exact
from .portfolio import Portfolio


class PortfolioControls:
    """Portfolio margin, as ``sandbox.portfolio``.

    Its prices, funds and orders are those of ``sandbox.usdm``, ``.coinm`` and ``.margin``.
    """

    def __init__(self, portfolio: Portfolio) -> None:
        self._portfolio = portfolio

    def publish(self, event: Json, *, account: Account | None = None) -> None:
        """Send any event, such as a ``riskLevelChange``, to an account's portfolio listen key."""
        portfolio = self._portfolio
        with exact():
            feed = portfolio.feed(portfolio.margin.sapi.accounts.pick(account))
            portfolio.listen_keys.send(feed, check_event(event))

    def expire_listen_keys(self, *, announce: bool = True) -> None:
        """End every portfolio listen key: with ``listenKeyExpired``, or else without a word."""
        self._portfolio.listen_keys.expire_all(announce)
