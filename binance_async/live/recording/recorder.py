"""``record``: a feed, written to a file."""

import asyncio
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Self

from binance_async.core.errors import ConfigError
from binance_async.live.recording.feed import Feed, check_symbols
from binance_async.live.recording.format import Entry, Path, check_path, header_line
from binance_async.live.recording.writer import Writer
from binance_async.live.subscription import Readers
from binance_async.session.api import Api


class Recorder:
    """Records for as long as its ``async with`` block runs.

    If the file cannot be written, as on a full disk, recording stops and that is logged at once.
    ``wait`` and the end of the block then raise the ``OSError``. What was written stays readable.
    """

    def __init__(
        self,
        api: Api,
        path: Path,
        symbols: Sequence[str],
        make_feed: Callable[[list[str], Callable[[Entry], None]], Feed],
    ) -> None:
        symbols = check_symbols(symbols)
        #: How many entries have been recorded.
        self.entries = 0
        #: How many of them mark a gap.
        self.gaps = 0
        self._api = api
        self._path = check_path(path)
        self._header = header_line(api._product, symbols)
        self._feed = make_feed(symbols, self._add)
        self._writer: Writer | None = None
        self._readers = Readers()

    async def __aenter__(self) -> Self:
        if self._writer is not None:
            raise ConfigError("a recorder can be entered only once: ask the client for a new one")
        self._readers = Readers.of(self._api._session)
        self._writer = Writer(self._path, self._header)
        self._readers.add(self)
        try:
            await self._feed.open()
        except BaseException:
            await self.close()
            with suppress(OSError):  # It holds no market yet, and would block the next try.
                os.unlink(self._path)
            raise
        return self

    async def __aexit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        await self.close()
        if error is None:
            await self.wait()

    async def wait(self) -> None:
        """Return when the recorder or its client is closed, or raise why writing has stopped."""
        if self._writer is None:
            raise ConfigError("enter the recorder with `async with` before waiting for it")
        await asyncio.shield(self._writer.task)
        if self._writer.error is not None:
            raise self._writer.error

    async def close(self) -> None:
        """Stop, and write what is left."""
        if self._writer is not None and self in self._readers:
            self._readers.remove(self)
            self._add(Entry(self._feed.now(), "end", "", {}))
            try:
                await self._feed.close()
            finally:
                await self._writer.close()

    def __repr__(self) -> str:
        return f"<Recorder {self._path} entries={self.entries} gaps={self.gaps}>"

    def _add(self, entry: Entry) -> None:
        if self._writer is not None and self._writer.error is None:
            self.entries += 1
            self.gaps += entry.type == "gap"
            self._writer.add(entry)
