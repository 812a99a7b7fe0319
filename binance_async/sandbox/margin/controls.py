"""What a test can do to margin accounts, and see of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from ..accounts import Account, Balance
from ..arguments import Amount, check_event, misuse, to_funds
from ..ledger import Fill, Order
from ..wire import Json, Refusal, exact
from .sheets import Debt, Margin, MarginAccount
from .user_data import UserData


class MarginControls:
    """Margin, as ``sandbox.margin``. Its prices are spot's.

    ``symbol`` names an isolated account, and without it the cross account is meant. An
    ``account`` left out is the default one.
    """

    def __init__(self, margin: Margin, user_data: UserData) -> None:
        self._margin = margin
        self._user_data = user_data
        self._pick = margin.sapi.accounts.pick

    def set_balance(
        self,
        asset: str,
        amount: Amount,
        *,
        symbol: str | None = None,
        account: Account | None = None,
    ) -> None:
        """Set a free balance, opening the isolated account if need be.

        A cross account starts with 1,000,000 USDT, 10 BTC and 100 ETH.
        """
        with exact():
            free = to_funds(amount, "amount")
            sheet = self._sheet(symbol, account, create=True)
            try:
                sheet.check_asset(asset)
            except Refusal:
                misuse(f"{asset!r} is not an asset of {symbol or 'any spot symbol'}")
            sheet.balances.transfer(asset, free - sheet.balances[asset].free)

    def balance(
        self, asset: str, *, symbol: str | None = None, account: Account | None = None
    ) -> Balance:
        """Return an asset's ``.free`` and ``.locked``."""
        return replace(self._sheet(symbol, account).balances[asset])

    def debt(
        self, asset: str, *, symbol: str | None = None, account: Account | None = None
    ) -> Debt:
        """Return what is owed: ``.principal`` and ``.interest``."""
        return replace(self._sheet(symbol, account).debts[asset])

    def migrate(self, *, account: Account | None = None) -> None:
        """Put an account under the rules of 2026-10-14.

        Its tokens end and a new one gets -3086, which leaves it the v2 listen key. SpotMarket stops
        get -3116, an OTO or OTOCO repays nothing, and a placement's fills have no commission.
        """
        self._user_data.migrate(self._pick(account))

    def expire_tokens(self, *, account: Account | None = None) -> None:
        """End an account's listen tokens. Their subscriptions get ``eventStreamTerminated``."""
        self._user_data.expire_tokens(self._pick(account))

    def expire_listen_keys(self, *, announce: bool = True) -> None:
        """End every v2 listen key: with ``listenKeyExpired``, or else without a word."""
        self._margin.listen_keys.expire_all(announce)

    def publish(
        self, event: Json, *, symbol: str | None = None, account: Account | None = None
    ) -> None:
        """Send any event as a margin account's user data."""
        with exact():
            self._sheet(symbol, account).balances.feed.emit(check_event(event))

    @property
    def orders(self) -> Sequence[Order]:
        """The margin orders among ``sandbox.orders``."""
        orders = self._margin.sapi.spot.ledger.orders
        return [cast(Order, order) for order in orders if isinstance(order.trader, MarginAccount)]

    @property
    def fills(self) -> Sequence[Fill]:
        """The margin fills among ``sandbox.fills``."""
        fills = self._margin.sapi.spot.ledger.fills
        return [cast(Fill, fill) for fill in fills if isinstance(fill.order.trader, MarginAccount)]

    def _sheet(
        self, symbol: str | None, account: Account | None, create: bool = False
    ) -> MarginAccount:
        try:
            with exact():
                return self._margin.sheet(self._pick(account), symbol, create=create)
        except Refusal as refusal:
            misuse(f"no isolated margin account for {symbol!r}: {refusal.message}")
