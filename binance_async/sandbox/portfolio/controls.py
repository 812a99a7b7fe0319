"""What a test can do to portfolio margin alone."""

from ..accounts import Account
from ..arguments import Amount, check_event, check_name, misuse, to_funds
from ..wire import Json, exact
from .portfolio import Portfolio


class PortfolioControls:
    """Portfolio margin, as ``sandbox.portfolio``.

    Its orders go to the books of ``sandbox.usdm``, ``sandbox.coinm`` and spot, and are among their
    ``orders``. Its three wallets are its own, and start with the same funds as those products'.
    """

    def __init__(self, portfolio: Portfolio) -> None:
        self._portfolio = portfolio
        self._pick = portfolio.um.accounts.pick

    def set_balance(
        self, wallet: str, asset: str, amount: Amount, *, account: Account | None = None
    ) -> None:
        """Set a free balance in the ``"um"``, ``"cm"`` or ``"margin"`` wallet."""
        portfolio = self._portfolio
        if wallet not in ("um", "cm", "margin"):
            misuse(f"wallet must be 'um', 'cm' or 'margin', not {wallet!r}")
        check_name(asset, "an asset")
        with exact():
            free, holder = to_funds(amount, "amount"), portfolio.holder(self._pick(account))
            if wallet == "margin":
                balances = portfolio.margin.sheet(holder).balances
                balances.transfer(asset, free - balances[asset].free)
            else:
                trader = (portfolio.um if wallet == "um" else portfolio.cm).trader(holder)
                trader.transfer(asset, free - trader.balances[asset].free, checked=False)

    def publish(self, event: Json, *, account: Account | None = None) -> None:
        """Send any event, such as a ``riskLevelChange``, to an account's portfolio listen key."""
        portfolio = self._portfolio
        with exact():
            feed = portfolio.feed(self._pick(account))
            portfolio.listen_keys.send(feed, check_event(event))

    def expire_listen_keys(self, *, announce: bool = True) -> None:
        """End every portfolio listen key: with ``listenKeyExpired``, or else without a word."""
        self._portfolio.listen_keys.expire_all(announce)
