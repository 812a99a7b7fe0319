"""Writes a recording once a second, from a thread, so that a slow disk never stalls the loop."""

import asyncio
import errno
import gzip
import logging
import os
from contextlib import suppress

from binance_async.core.errors import ConfigError
from binance_async.live.recording.format import Entry, entry_line

logger = logging.getLogger("binance_async.streams")

_FLUSH_SECONDS = 1.0
_MOST_WAITING_BYTES = 64 * 2**20


class Writer:
    """Each write is a whole gzip member, so the file is valid between any two of them."""

    def __init__(self, path: str, header: bytes) -> None:
        try:
            self._file = open(path, "xb", buffering=0)  # noqa: SIM115
        except FileExistsError:
            raise ConfigError(f"{path} exists, and a recording never overwrites a file") from None
        except OSError as error:
            raise ConfigError(f"cannot create {path}: {error.strerror}") from None
        self.error: OSError | None = None
        self.size = 0
        self._path = path
        self._waiting = bytearray(header)
        self._closing = asyncio.Event()
        #: Ends when the file has been closed, or has failed.
        self.task = asyncio.create_task(self._run(), name="binance_async recording")

    def add(self, entry: Entry) -> None:
        if self.error is None:
            self._waiting += entry_line(entry)
            if len(self._waiting) > _MOST_WAITING_BYTES:
                self._fail(OSError(errno.ENOBUFS, "the disk does not keep up with the market"))

    async def close(self) -> None:
        self._closing.set()
        await asyncio.shield(self.task)

    async def _run(self) -> None:
        try:
            while not self._closing.is_set():
                with suppress(TimeoutError):
                    async with asyncio.timeout(_FLUSH_SECONDS):
                        await self._closing.wait()
                await self._flush()
            await self._flush()  # What came during the last write.
            await asyncio.to_thread(os.fsync, self._file.fileno())
        except OSError as error:
            self._fail(error)
        finally:
            self._file.close()

    async def _flush(self) -> None:
        lines, self._waiting = self._waiting, bytearray()
        if lines:
            await asyncio.to_thread(self._write, lines)

    def _write(self, lines: bytearray) -> None:
        member = memoryview(gzip.compress(lines, compresslevel=6, mtime=0))
        while member:
            written = self._file.write(member)
            self.size += written
            member = member[written:]

    def _fail(self, cause: OSError) -> None:
        if self.error is None:
            text = f"the recording has stopped: {cause.strerror or cause}"
            self.error = OSError(cause.errno, text, self._path)
            logger.error("%s", self.error)
        self._waiting = bytearray()
        self._closing.set()
