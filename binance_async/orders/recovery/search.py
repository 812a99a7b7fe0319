"""Asking the exchange, again and again, until an answer is final."""

import asyncio
import itertools
import os
import secrets
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from binance_async.core.endpoint import Doubt, Endpoint, Params
from binance_async.core.errors import BinanceError, OutcomeUnknown, RateLimited, Unavailable
from binance_async.session.verdict import millis

T = TypeVar("T")

#: The exchange accepts a timestamp that is this far ahead of its own clock.
EARLY_MS = 1000
# Beyond the request's expiry: EARLY_MS, which a signed lookup proves nothing about, and as much
# again for an accepted order to become visible.
_SAFELY_PAST_MS = 2 * EARLY_MS
# recvWindow bounds only the hand-over to the matching engine. The exchange waits this long for it.
_ENGINE_MS = 10_000
_GIVE_UP_SECONDS = 30.0
_PAUSES = (0.25, 0.5, 1.0, 1.5, 2.0)


class _Ids:
    """Unique across processes and restarts, and far cheaper than a UUID for each order."""

    def __init__(self) -> None:
        self.reseed()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self.reseed)

    def reseed(self) -> None:
        #: ``next`` of this is a fresh id.
        self.fresh = map(f"{secrets.token_hex(9)}-".__add__, map(str, itertools.count()))


ids = _Ids()


@dataclass(frozen=True, slots=True, eq=False)
class Lookup:
    """How to ask about one kind of order, and how to read the answer."""

    endpoint: Endpoint[Any]
    #: The user's method for the same question.
    method: str = "get_order"
    #: Parameters of the write that the lookup needs too.
    scope: tuple[str, ...] = ("symbol", "isIsolated")
    #: Margin's lookup of a list takes a symbol only for an isolated account.
    symbol_if_isolated: bool = False
    by_client_id: str = "origClientOrderId"
    id: str = "orderId"
    created: str = "time"
    updated: str | None = "updateTime"
    status: str = "status"
    #: Where a cancel renames an order: the list of its kind by time, and its largest page.
    history: Endpoint[Any] | None = None
    page: int = 1000

    async def find(self, doubt: Doubt, params: Params, name: str, value: Any) -> Any:
        return await doubt.ask(self.endpoint, self.scope_of(params) | {name: value})

    def predates(self, doubt: Doubt, params: Params, order: Any) -> bool:
        """Whether ``order`` certainly existed before the write was sent."""
        if millis(order[self.created]) < doubt.sent_at - EARLY_MS:
            return True
        known = doubt.memory.ids(self, params.get("symbol"), doubt.known_at_send)
        return str(order[self.id]) in known

    def scope_of(self, params: Params) -> Params:
        if self.symbol_if_isolated and params.get("isIsolated") != "TRUE":
            return {}
        return {key: params[key] for key in self.scope if key in params}

    def how_to_ask(self, params: Params, client_id: Any, exchange_id: Any = None) -> str:
        scope = self.scope_of(params)
        where = f"symbol={scope['symbol']!r}, " if "symbol" in scope else ""
        where += "is_isolated=True, " if scope.get("isIsolated") == "TRUE" else ""
        if client_id is not None:
            return f"{self.method}({where}client_order_id={client_id!r})"
        name = "".join(f"_{c.lower()}" if c.isupper() else c for c in self.id)
        return f"{self.method}({where}{name}={exchange_id!r})"


async def search(
    doubt: Doubt,
    look: Callable[[], Awaitable[T | None]],
    client_id: str | None,
    how_to_ask: str,
    *,
    places: bool = False,
) -> T | None:
    """What ``look`` finds, or ``None`` once the request can no longer take effect.

    A write that ``places`` an order would double it if repeated too soon, so it gets longer.
    Raises ``OutcomeUnknown`` if the exchange cannot be asked.
    """
    loop = asyncio.get_running_loop()
    last_chance = max(doubt.expires_at, doubt.now()) + _ENGINE_MS if places else doubt.expires_at
    final_at = last_chance + _SAFELY_PAST_MS
    give_up = loop.time() + _GIVE_UP_SECONDS
    for pause in itertools.chain(_PAUSES, itertools.repeat(_PAUSES[-1])):
        asked_at = doubt.now()
        try:
            async with asyncio.timeout_at(give_up):
                found = await look()
        except (Unavailable, RateLimited) as error:
            problem = str(error)
            pause = max(pause, getattr(error, "retry_after", 0))
            if loop.time() + pause >= give_up:
                break
        except TimeoutError:
            problem = f"no answer within {_GIVE_UP_SECONDS:g} s."
            break
        except OutcomeUnknown:
            raise
        except (BinanceError, LookupError, TypeError, ValueError, ArithmeticError) as error:
            problem = str(error) if isinstance(error, BinanceError) else "its answer is unreadable."
            break
        else:
            # The lookup itself may have shown that the clock was ahead.
            if found is not None or min(asked_at, doubt.now()) > final_at:
                return found
            give_up = loop.time() + _GIVE_UP_SECONDS
            pause = min(pause, max(final_at - doubt.now(), 0) / 1000 + 0.005)
        await doubt.pause(pause)
    raise unknown(doubt, f"The lookup failed too: {problem}", client_id, how_to_ask)


def unknown(doubt: Doubt, why: str, client_id: str | None, how_to_ask: str) -> OutcomeUnknown:
    return OutcomeUnknown(
        f"{doubt.cause}; it may have taken effect. {why}\nCall {how_to_ask} before repeating it.",
        client_order_id=client_id,
        status=doubt.status,
    )
