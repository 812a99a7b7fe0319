"""What a test can do to the wallet, and see of it."""

from collections.abc import Sequence
from decimal import Decimal

from ..accounts import Account
from ..arguments import Amount, misuse, to_funds
from ..wire import Refusal, Time, exact
from .capital import find_network, record_deposit
from .records import Transfer, Wallet, Withdrawal


class WalletControls:
    """The wallet, as ``sandbox.wallet``. An ``account`` left out is the default one."""

    def __init__(self, wallet: Wallet) -> None:
        self._wallet = wallet
        self._pick = wallet.sapi.accounts.pick

    def deposit(
        self,
        coin: str,
        amount: Amount,
        *,
        network: str | None = None,
        time: int | None = None,
        account: Account | None = None,
    ) -> str:
        """Credit a deposit to the spot wallet, and return its transaction id.

        ``time``, in epoch milliseconds, backdates its row in the history.
        """
        wallet = self._wallet
        if time is not None and (not isinstance(time, int) or time < 0):
            misuse(f"time must be epoch milliseconds, not {time!r}")
        try:
            chain = find_network(wallet, coin, network)
        except Refusal as refusal:
            misuse(f"cannot deposit {coin!r}: {refusal.message}")
        with exact():
            size = to_funds(amount, "amount")
            if not size:
                misuse("amount must be above 0")
            when = wallet.sapi.clock.now() if time is None else Time(time)
            return record_deposit(wallet, self._pick(account), coin, size, chain, when)

    def set_maintenance(self, active: bool = True) -> None:
        """Report system maintenance and refuse withdrawals, or go back to normal."""
        self._wallet.under_maintenance = active

    def funding_balance(self, asset: str, *, account: Account | None = None) -> Decimal:
        """Return a balance of the funding wallet, which starts empty."""
        return self._wallet.funding[self._pick(account)][asset].free

    @property
    def withdrawals(self) -> Sequence[Withdrawal]:
        """Every withdrawal that was accepted, in order."""
        return self._wallet.withdrawals

    @property
    def transfers(self) -> Sequence[Transfer]:
        """Every universal transfer that was made, in order."""
        return self._wallet.transfers
