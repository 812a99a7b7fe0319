"""Accounts: their keys, their balances and the feed of their events."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from .arguments import Amount, check_name, misuse, to_funds
from .clock import Clock
from .keys import KINDS, Key, KeyKind
from .wire import ZERO, Json, Refusal, exact


class Feed:
    """The user data events of one balance sheet. ``lose`` is the fault that drops one."""

    def __init__(self, lose: Callable[[str], bool]) -> None:
        self.listeners: list[Callable[[Json], object]] = []
        self._lose = lose

    def emit(self, event: Json) -> None:
        if self.listeners and not self._lose("user"):
            for listener in tuple(self.listeners):
                listener(event)


@dataclass(slots=True)
class Balance:
    free: Decimal = ZERO
    locked: Decimal = ZERO


class Balances:
    """A balance sheet. ``balances["BTC"]`` has ``.free`` and ``.locked``, zero if never held."""

    def __init__(self, clock: Clock, feed: Feed) -> None:
        self.feed = feed
        self.update_time = clock.now()
        self._clock = clock
        self._assets: dict[str, Balance] = {}
        self._changed: dict[str, Balance] = {}

    def __getitem__(self, asset: str) -> Balance:
        return self._assets.get(asset) or Balance()

    def __iter__(self) -> Iterator[str]:
        return iter(self._assets)

    def __repr__(self) -> str:
        return f"Balances({self._assets})"

    def require(self, asset: str, amount: Decimal) -> None:
        if self[asset].free < amount:
            raise Refusal(-2010, "Account has insufficient balance for requested action.")

    def change(self, asset: str, free: Decimal, locked: Decimal = ZERO) -> None:
        """Add to a balance, unchecked. The event waits for ``flush``."""
        balance = self._assets.get(asset) or self._assets.setdefault(asset, Balance())
        balance.free += free
        balance.locked += locked
        self._changed[asset] = balance

    def transfer(self, asset: str, delta: Decimal) -> None:
        """Move funds in or out other than by trading, and announce it."""
        self.require(asset, -delta)
        self.change(asset, delta)
        now = self._clock.now()
        self.feed.emit({"e": "balanceUpdate", "E": now, "a": asset, "d": delta, "T": now})
        self.flush()

    def flush(self) -> None:
        if not self._changed:
            return
        now = self.update_time = self._clock.now()
        if self.feed.listeners:
            rows = [{"a": a, "f": b.free, "l": b.locked} for a, b in self._changed.items()]
            self.feed.emit({"e": "outboundAccountPosition", "E": now, "u": now, "B": rows})
        self._changed.clear()


class Account:
    """A user of the sandbox: ``keys["hmac" | "rsa" | "ed25519"]`` and spot ``balances``."""

    def __init__(self, uid: int, seed: int, balances: Balances) -> None:
        self.uid = uid
        self.keys: dict[KeyKind, Key] = {kind: Key(kind, f"{seed}/{uid}") for kind in KINDS}
        self.balances = balances

    def __repr__(self) -> str:
        return f"<Account {self.uid}>"

    def _key(self, kind: KeyKind) -> Key:
        if kind not in self.keys:
            misuse(f"key must be 'hmac', 'rsa' or 'ed25519', not {kind!r}")
        return self.keys[kind]

    def deposit(self, asset: str, amount: Amount) -> None:
        """Add spot funds, or take them away if negative, with a ``balanceUpdate`` event."""
        check_name(asset, "an asset")
        with exact():
            try:
                self.balances.transfer(asset, to_funds(amount, "amount", signed=True))
            except Refusal:
                misuse(f"cannot take {amount} {asset}: {self.balances[asset].free} is free")


class Accounts:
    """Every account, and the lookup of API keys."""

    def __init__(self, clock: Clock, seed: int, lose: Callable[[str], bool]) -> None:
        self.all: list[Account] = []
        self._clock = clock
        self._seed = seed
        self._lose = lose
        self._keys: dict[str, tuple[Account, Key]] = {}

    def new_balances(self) -> Balances:
        """Make an empty balance sheet with a feed of its own."""
        return Balances(self._clock, Feed(self._lose))

    def add(self, funds: Mapping[str, Amount]) -> Account:
        if not isinstance(funds, Mapping):
            misuse(f"balances must map assets to amounts, not be a {type(funds).__name__}")
        account = Account(len(self.all) + 1, self._seed, self.new_balances())
        for asset, amount in funds.items():
            account.deposit(asset, to_funds(amount, f"the balance of {asset}"))
        self.all.append(account)
        self._keys.update({key.api_key: (account, key) for key in account.keys.values()})
        return account

    def pick(self, account: Account | None) -> Account:
        """Return the account that a test named, or else the default one."""
        if account is not None and account not in self.all:
            misuse("account must be this sandbox's .account, or one from its add_account()")
        return account or self.all[0]

    def find(self, api_key: str | None) -> tuple[Account, Key]:
        if not api_key or not api_key.isalnum():
            raise Refusal(-2014, "API-key format invalid.", status=401)
        found = self._keys.get(api_key)
        if found is None or found[1]._revoked:
            raise rejected_key()
        return found


def rejected_key() -> Refusal:
    return Refusal(-2015, "Invalid API-key, IP, or permissions for action.", status=401)
