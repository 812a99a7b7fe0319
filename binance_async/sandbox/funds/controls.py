"""What a test can do to sub-accounts and Earn."""

from ..accounts import Account
from ..arguments import misuse
from ..wire import exact
from .earn import Earn
from .subaccounts import Families


class FundsControls:
    """Sub-accounts and Earn, as ``sandbox.funds``."""

    def __init__(self, families: Families, earn: Earn) -> None:
        self._families = families
        self._earn = earn

    def subaccount(self, email: str) -> Account:
        """Return the account that ``subaccounts.create`` opened, for its balances or a client."""
        if email not in self._families.members:
            misuse(f"no sub-account has the email {email!r}: open one with subaccounts.create")
        return self._families.members[email].account

    def pay_rewards(self, days: int = 1) -> None:
        """Add that many days of rewards to every flexible Earn position."""
        if type(days) is not int or days < 1:
            misuse(f"days must be a whole number above 0, not {days!r}")
        with exact():
            self._earn.pay_rewards(days)
