"""What the self-test needs to know of each product. To test another product, add a row."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, TypeAlias

from binance_async.cli.selftest.findings import NotTried

#: Reads over REST something that cannot change without a message on a certain stream.
Activity: TypeAlias = Callable[[Any, str], Awaitable[object]]


@dataclass(frozen=True, slots=True)
class Feed:
    """A market stream to read. Without ``activity`` it is believed to speak every second."""

    belief: str
    #: What follows the symbol in the stream's name.
    suffix: str
    activity: Activity | None = None
    #: What stands before the suffix, where that is not the product's symbol.
    subject: str | None = None


@dataclass(frozen=True, slots=True)
class Product:
    #: The attribute of ``Client``.
    name: str
    symbol: str
    #: The REST path of the book. Its replies carry the weight that has been used.
    depth_path: str
    feeds: tuple[Feed, ...]
    #: The keywords of ``place_order`` that make a buy which can only rest on the book.
    post_only: Callable[[Any], Awaitable[dict[str, str]]]
    #: Whether REST and the WebSocket API draw on one weight count.
    one_weight_count: bool
    #: Forms of the account stream's address, with ``{}`` for the listen key. The client dials
    #: the first, and the others only if that one stays silent.
    account_addresses: Mapping[str, str] = field(default_factory=dict)
    #: Whether the WebSocket API serves the book.
    ws_depth: bool = True
    #: For an account with no market data of its own: the product that has its books. Only the
    #: beliefs about the account are then tried.
    market: str | None = None
    #: Picks the symbol to use, where none lasts.
    find_symbol: Callable[[Any], Awaitable[str]] | None = None
    #: What the status of a resting order may be, and what the reply to its cancel may say.
    resting: tuple[str, ...] = ("NEW",)
    cancelled: tuple[str, ...] = ("CANCELED",)


class AccountOnly:
    """A product with only REST, and the book of its ``market``."""

    def __init__(self, api: Any, market: Any) -> None:
        self._api = api
        self.rest = self
        self.depth = market.rest.depth

    def __getattr__(self, name: str) -> Any:
        return getattr(self._api, name)


def _part(name: str, symbol: str, market: str, post_only: Any) -> Product:
    return Product(name, symbol, "", (), post_only, one_weight_count=True, market=market)


async def _best_levels(api: Any, symbol: str) -> object:
    depth = await api.rest.depth(symbol=symbol, limit=10)
    return depth.bids, depth.asks


async def _last_trade(api: Any, symbol: str) -> object:
    return [trade.id for trade in await api.rest.trades(symbol=symbol, limit=1)]


async def _limit_maker(api: Any) -> dict[str, str]:
    return {"type": "LIMIT_MAKER"}


async def _good_till_crossing(api: Any) -> dict[str, str]:
    is_hedged = (await api.position_mode()).dual_side_position
    side = "LONG" if is_hedged else "BOTH"
    return {"type": "LIMIT", "time_in_force": "GTX", "position_side": side}


async def _post_only(api: Any) -> dict[str, Any]:
    return {"type": "LIMIT", "post_only": True}


async def _call_at_the_money(api: Any) -> str:
    """The call on BTC that is likeliest to be quoted, of those that will not expire meanwhile."""
    info = await api.exchange_info()
    lasting = {
        each.symbol
        for each in info.symbols
        if (each.underlying, each.option_side, each.status) == ("BTCUSDT", "CALL", "TRADING")
        and each.expiry_date - info.server_time > timedelta(days=2)
    }
    marks = [mark for mark in await api.mark_price() if mark.symbol in lasting]
    if not marks:
        raise NotTried("no call on BTCUSDT is listed")
    return str(min(marks, key=lambda mark: abs(float(mark.delta) - 0.5)).symbol)


_ROWS = (
    Product(
        "spot",
        "BTCUSDT",
        "/api/v3/depth",
        feeds=(
            Feed("stream.depth", "@depth@100ms", _best_levels),
            Feed("stream.trade", "@trade", _last_trade),
        ),
        post_only=_limit_maker,
        one_weight_count=True,
    ),
    Product(
        "usdm",
        "BTCUSDT",
        "/fapi/v1/depth",
        feeds=(
            Feed("stream.public", "@depth@100ms", _best_levels),
            Feed("stream.trade", "@trade", _last_trade),
            Feed("stream.market", "@markPrice@1s"),
        ),
        post_only=_good_till_crossing,
        one_weight_count=False,
        account_addresses={
            "query": "/private/ws?listenKey={}",
            "query with events": "/private/ws?listenKey={}&events=ORDER_TRADE_UPDATE",
            "path": "/private/ws/{}",
        },
    ),
    Product(
        "coinm",
        "BTCUSD_PERP",
        "/dapi/v1/depth",
        feeds=(
            Feed("stream.depth", "@depth@100ms", _best_levels),
            Feed("stream.trade", "@aggTrade", _last_trade),
            Feed("stream.mark", "@markPrice@1s"),
        ),
        post_only=_good_till_crossing,
        one_weight_count=False,
        account_addresses={"path": "/ws/{}"},
        ws_depth=False,
    ),
    Product(
        "options",
        "",
        "/eapi/v1/depth",
        feeds=(
            Feed("stream.public", "@depth@100ms", _best_levels),
            Feed("stream.trade", "@optionTrade", _last_trade),
            Feed("stream.market", "@optionMarkPrice", subject="btcusdt"),
        ),
        post_only=_post_only,
        one_weight_count=True,
        account_addresses={
            "path": "/private/ws/{}",
            "query": "/private/ws?listenKey={}",
            "query with events": "/private/ws?listenKey={}&events=ORDER_TRADE_UPDATE",
        },
        find_symbol=_call_at_the_money,
        resting=("NEW", "ACCEPTED"),
        cancelled=("CANCELED", "CANCELLED", "ACCEPTED"),
    ),
    _part("portfolio.um", "BTCUSDT", "usdm", _good_till_crossing),
    _part("portfolio.cm", "BTCUSD_PERP", "coinm", _good_till_crossing),
    _part("portfolio.margin", "BTCUSDT", "spot", _limit_maker),
)
PRODUCTS = {product.name: product for product in _ROWS}
