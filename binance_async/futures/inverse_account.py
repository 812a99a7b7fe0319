"""A live account whose quantities count contracts of so many dollars."""

from decimal import Decimal

from binance_async.core.numbers import EXACT
from binance_async.futures.live_account import FuturesSource
from binance_async.futures.symbols import pair_of
from binance_async.live.account.source import Malformed, Snapshot
from binance_async.live.account.state import OrderT
from binance_async.live.account.topic import Topic
from binance_async.session.api import Api


class InverseSource(FuturesSource[OrderT]):
    is_inverse = True
    orders_page = 100

    def __init__(self, api: Api, topic: Topic) -> None:
        super().__init__(api, topic)
        #: By pair, so that next quarter's contract is known before it is listed.
        self._sizes: dict[str, Decimal] = {}

    def notional(self, symbol: str, price: Decimal, quantity: Decimal) -> Decimal:
        if size := self._sizes.get(pair_of(symbol)):
            return EXACT.multiply(size, quantity)
        # The account then reads everything again, the sizes included.
        raise Malformed(f"the contract size of {symbol} is not known")

    async def read_tables(self) -> Snapshot:
        listed = (await self.reads.ask(self.market.exchange_info)).symbols or ()
        self._sizes |= {pair_of(each.symbol): each.contract_size for each in listed}
        return await super().read_tables()
