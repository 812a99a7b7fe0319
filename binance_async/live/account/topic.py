"""What a product says about the stream of an account's events."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from binance_async.core.account_events import UserEvent
from binance_async.core.endpoint import Endpoint, Params
from binance_async.live.account.links import Json, Route


@dataclass(frozen=True, slots=True)
class Topic:
    """Whose events these are, how to get them, and the model for each type."""

    name: str
    route: Route
    models: Mapping[str, type[UserEvent]]
    #: The forms of a listen key's address on the stream host, by name.
    addresses: Mapping[str, str] = field(default_factory=lambda: {"path": "/ws/{key}"})
    #: Where accounts share a listen key or a session: whether an event, or an order, is this one's.
    owns_event: Callable[[Json], bool] | None = None
    owns_order: Callable[[Endpoint[Any], Params], bool] | None = None
    #: The records, beside its session's, whose orders it reports.
    parts: tuple[str, ...] = ()
