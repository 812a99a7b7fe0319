"""What a test can do to COIN-M futures alone."""

from decimal import Decimal

from ..accounts import Account
from ..arguments import Amount, check_event, check_payload, to_amount
from ..futures.controls import FuturesControls
from ..wire import exact
from .contracts import InverseContract
from .exchange import CoinmExchange


class CoinmControls(FuturesControls):
    """COIN-M futures, as ``sandbox.coinm``. Each account starts with 100 BTC and 1,000 ETH."""

    _exchange: CoinmExchange

    def add_symbol(
        self,
        symbol: str,
        *,
        price: Amount = 100,
        tick: Amount = "0.01",
        contract_size: int = 10,
        levels: int = 20,
    ) -> None:
        """List a contract such as ``BNBUSD_PERP`` or ``BTCUSD_261225``. It is never delivered."""
        with exact():
            contract = InverseContract.named(symbol, tick, contract_size)
            self._exchange.add_symbol(contract, to_amount(price, "price"), levels)

    def balance(self, asset: str = "BTC", *, account: Account | None = None) -> Decimal:
        """Return a wallet balance, without unrealised profit."""
        return super().balance(asset, account=account)

    def publish(self, stream: str, payload: object) -> None:
        """Send any payload on a stream. The stream "user" is the default account's user data."""
        with exact():
            if stream == "user":
                self._trader(None).balances.feed.emit(check_event(payload))
            else:
                self._exchange.hub.publish(stream, check_payload(payload))
