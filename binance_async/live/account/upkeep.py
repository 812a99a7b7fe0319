"""The check, once a minute, that a link's credential still holds."""

import asyncio
import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf

from binance_async.core.errors import AuthError, BinanceError
from binance_async.live.account.links import Broken, Json, Link
from binance_async.session.session import Session
from binance_async.transport.keeper import Keeper

logger = logging.getLogger("binance_async.account")

UPKEEP_SECONDS = 60.0
# A listen key lasts an hour, so a link that cannot be vouched for is given up before then.
_UPKEEP_FAILURES = 45


@dataclass(slots=True, eq=False)
class Channel:
    """A link's events. They are held until it takes over, and ignored once it has retired."""

    link: Link = field(init=False)
    complete_until: float = 0.0
    held: list[Json] | None = field(default_factory=list)
    #: A successor has every event that this link has yet to bring.
    superseded: bool = False


class Upkeep:
    def __init__(self, session: Session, keeper: Keeper[Link], name: str) -> None:
        self._session = session
        self._keeper = keeper
        self._name = name
        #: Checks in a row that the key failed, on this link and on those before it.
        self._refusals = 0

    async def run(self, channel: Channel, is_live: Callable[[], bool]) -> str | None:
        """Return why the link must be given up, or ``None`` once it is no longer in use."""
        link, loop, clock = channel.link, self._session.loop, self._session.clock
        renew_at = loop.time() + link.lifetime
        checked_at, failures = channel.complete_until, 0
        while link.key is None or failures < _UPKEEP_FAILURES:
            # A key that may subscribe but not read would otherwise reconnect every minute.
            pause = UPKEEP_SECONDS * 2 ** min(self._refusals, 5)
            await asyncio.sleep(min(pause, renew_at - loop.time()))
            if not is_live():
                return None
            if loop.time() >= renew_at - 0.001:
                renew_at = inf
                self._keeper.renew(link, "its listen token is about to expire")
                continue
            began = clock.now()
            try:
                await link.upkeep()
            except Broken as broken:
                return str(broken)
            except AuthError:
                self._refusals += 1
                self._keeper.renew(link, "the key was refused")  # Subscribing again settles it.
            except BinanceError as error:
                logger.info("could not check %s: %s", self._name, error)
            else:
                # The socket has outlived the check before, so it was not half-open then.
                channel.complete_until, checked_at = checked_at, began
                failures = self._refusals = 0
                continue
            failures += 1
        return "the listen key could not be kept alive"
