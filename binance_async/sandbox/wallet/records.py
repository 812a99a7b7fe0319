"""What the wallet remembers."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from ..accounts import Account, Balances
from ..margin.sheets import Margin
from ..product import Platform
from ..sapi import Sapi
from ..usdm.exchange import UsdmExchange
from ..wire import Json, Params, Time, not_modelled


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """``amount`` left the account, and ``amount - fee`` reaches the address."""

    id: str
    account: Account
    coin: str
    network: str
    address: str
    amount: Decimal
    fee: Decimal
    withdraw_order_id: str | None
    wallet_type: int
    time: Time


@dataclass(frozen=True, slots=True)
class Transfer:
    """A universal transfer. ``type`` is such as "MAIN_UMFUTURE"."""

    id: int
    account: Account
    type: str
    asset: str
    amount: Decimal
    from_symbol: str | None
    to_symbol: str | None
    time: Time


class Wallet:
    def __init__(self, platform: Platform) -> None:
        self.sapi = platform.part(Sapi)
        self.margin = platform.part(Margin)
        self.usdm = platform.part(UsdmExchange)
        self.products = platform.wallets
        self.funding: defaultdict[Account, Balances] = defaultdict(self.sapi.accounts.new_balances)
        self.deposits: defaultdict[Account, list[Json]] = defaultdict(list)
        self.conversions: defaultdict[Account, list[Json]] = defaultdict(list)
        self.withdrawals: list[Withdrawal] = []
        self.transfers: list[Transfer] = []
        self.under_maintenance = False

    def spot_or_funding(
        self, account: Account, params: Params, name: str, funding: str
    ) -> Balances:
        """Return the wallet that the parameter ``name`` chooses: "SPOT", or else ``funding``."""
        chosen = params.text(name) or "SPOT"
        if chosen not in ("SPOT", funding):
            raise not_modelled(f"the {name} '{chosen}'")
        return account.balances if chosen == "SPOT" else self.funding[account]
