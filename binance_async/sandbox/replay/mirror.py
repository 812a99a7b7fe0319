"""Paper trading: a sandbox whose markets follow a venue's public streams."""

import logging
from collections.abc import Mapping, Sequence
from functools import partial

from binance_async.core.venue import Venue
from binance_async.live.recording.feed import Feed, check_symbols
from binance_async.live.recording.format import Entry

from ..arguments import misuse
from ..product import Platform
from ..wire import exact
from .player import MALFORMED, PLAYERS, Player, clear_listings

_log = logging.getLogger("binance_async.sandbox")


class Mirror:
    """Its client has no key, so it can send the venue nothing but public reads."""

    def __init__(
        self, platform: Platform, venue: Venue | str, symbols: Mapping[str, Sequence[str]]
    ) -> None:
        from binance_async import Client

        wanted = {product: check_symbols(names) for product, names in symbols.items() if names}
        if not wanted:
            misuse("a mirror needs symbols=[...] or usdm_symbols=[...]")
        self.players: dict[str, Player] = {}
        self._platform = platform
        self._client = Client(venue=venue)
        self._feeds: list[Feed] = []
        clear_listings(platform)
        for product, names in wanted.items():
            feed = getattr(self._client, product)._feed(names, partial(self._play, product))
            self._feeds.append(feed)
            self.players[product] = PLAYERS[product](platform, feed.now)

    async def start(self) -> None:
        for product, feed in zip(self.players, self._feeds, strict=True):
            await getattr(self._client, product).rest.connect()
            if feed is self._feeds[0]:
                clock = self._platform.clock
                clock.jump((feed.now() - clock.now()) / 1000)
            await feed.open()
        for player in self.players.values():
            player.fund(self._platform.accounts.pick(None))

    async def close(self) -> None:
        for feed in self._feeds:
            await feed.close()
        await self._client.close()

    def _play(self, product: str, entry: Entry) -> None:
        try:
            with exact():
                self.players[product].play(entry)
        except MALFORMED:  # A stream's subscriber must not raise.
            _log.exception("the mirror could not use a %s of %s", entry.type, entry.symbol)
