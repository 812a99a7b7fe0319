"""All that shared code may know about a product."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from binance_async.core.endpoint import Endpoint, Params


@dataclass(frozen=True, slots=True, eq=False)
class Product:
    """One API with its own hosts and limits. A client has one session for each that it uses."""

    name: str
    _: KW_ONLY
    #: Completes "this venue has no ...".
    title: str
    #: By the name of each venue that has it: the hosts of REST, the WebSocket API and streams.
    hosts: Mapping[str, tuple[str, str | None, str | None]]
    #: The hosts of its binary market streams, on the venues that have them.
    sbe_hosts: Mapping[str, str] = field(default_factory=dict)
    #: How its REST paths begin.
    prefixes: tuple[str, ...]
    #: The path of its WebSocket API, if it has one.
    ws_path: str | None = None
    #: Venues that use these prefixes for other operations, of their own.
    unrelated_on: tuple[str, ...] = ()

    #: The products whose clock, budgets and symbol filters it uses. Each defaults to its own.
    clock: str = ""
    budgets: str = ""
    market: str = ""

    #: Default limits, as (limit, seconds), until the exchange has been asked.
    weight: tuple[tuple[int, int], ...] = ()
    raw_requests: tuple[tuple[int, int], ...] = ()
    orders: tuple[tuple[int, int], ...] = ()
    #: Each endpoint has a weight budget of its own.
    per_endpoint: bool = False
    #: The WebSocket API reports a weight count of its own, apart from that of REST.
    socket_weight_apart: bool = False
    connect_weight: int = 0
    #: Client messages a second that a stream connection allows.
    stream_pace: int = 5
    streams_per_connection: int = 1024
    #: The method of its ``streams`` that gives trades, if it has order books to watch.
    trade_stream: str = ""

    #: Where to ask for the server's time, the limits in force, and the orders counted so far.
    time: Endpoint[Any] | None = None
    limits: Endpoint[Any] | None = None
    limits_params: Params = field(default_factory=dict)
    order_counts: Endpoint[Any] | None = None
    #: Where to ask for symbols' filters, and the key of their list in the reply.
    symbols: Endpoint[Any] | None = None
    symbols_key: str = "symbols"
    #: ``symbols`` can be asked about one symbol. Otherwise it lists them all.
    one_symbol: bool = False
    #: Filters follow the futures' rules: steps count from the minimum, bands from the mark price.
    futures_filters: bool = False

    #: The WebSocket API wants ``"true"`` and ``"false"`` as text.
    text_flags: bool = False
    #: Microsecond times and a decimal ``recvWindow`` are understood.
    sub_millisecond: bool = False
    #: Texts of a 503 that promise that nothing happened.
    certain_failures: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("clock", "budgets", "market"):
            object.__setattr__(self, name, getattr(self, name) or self.name)
