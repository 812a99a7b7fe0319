"""The format of a recording: gzipped JSON Lines, a header and then one entry a line."""

import gzip
import os
import zlib
from collections.abc import Iterator
from operator import itemgetter
from typing import Any, NamedTuple, Self, TypeAlias

import orjson

from binance_async.core.errors import ConfigError

Path: TypeAlias = str | os.PathLike[str]

NAME = "binance-async recording"
VERSION = 1
_CHUNK_BYTES = 1 << 16
_LONGEST_LINE = 1 << 24


class Entry(NamedTuple):
    #: When it arrived, in epoch milliseconds on the venue's clock.
    time: int
    type: str
    symbol: str
    data: Any


def header_line(product: str, symbols: list[str]) -> bytes:
    header = {"format": NAME, "version": VERSION, "product": product, "symbols": symbols}
    return orjson.dumps(header, option=orjson.OPT_APPEND_NEWLINE)


def entry_line(entry: Entry) -> bytes:
    return orjson.dumps(entry._asdict(), option=orjson.OPT_APPEND_NEWLINE)


def check_path(path: Path) -> str:
    if not isinstance(path, str | os.PathLike):
        raise ConfigError(f"a recording's path must be text or a Path, not {path!r:.60}")
    return os.fspath(path)


class Reader:
    """The entries of a file, one at a time. A file that was cut off ends at its last whole line."""

    def __init__(self, path: Path) -> None:
        self.path = check_path(path)
        self._line = 0
        try:
            self._file = gzip.GzipFile(self.path, "rb")
        except OSError as error:
            raise ConfigError(f"cannot read {self.path}: {error.strerror}") from None
        self._lines = self._read_lines()
        try:
            self.product, self.symbols = self._read_header()
        except BaseException:
            self._file.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exc_info: object) -> None:
        self._file.close()

    def __iter__(self) -> Iterator[Entry]:
        new, fields = tuple.__new__, itemgetter(*Entry._fields)  # Faster than calling the class.
        for line in self._lines:
            self._line += 1
            try:
                entry = new(Entry, fields(orjson.loads(line)))
            except (ValueError, LookupError, TypeError):
                raise self.damaged("it is not an entry") from None
            if type(entry.time) is not int or not 0 < entry.time < 10**13:
                raise self.damaged("its time is not in epoch milliseconds")
            yield entry

    def damaged(self, why: str) -> ConfigError:
        """The error for the line that was read last."""
        if self._line <= 1:
            return ConfigError(f"{self.path} is not a recording: {why}")
        return ConfigError(f"{self.path} is damaged at line {self._line}: {why}")

    def _read_header(self) -> tuple[str, list[str]]:
        self._line = 1
        try:
            header = orjson.loads(next(self._lines, b""))
        except orjson.JSONDecodeError:
            header = None
        if not isinstance(header, dict) or header.get("format") != NAME:
            raise self.damaged("it does not begin with a recording's header")
        if (version := header.get("version")) != VERSION:
            raise ConfigError(
                f"{self.path} has version {version!r:.20} of the recording format, and this "
                f"release reads version {VERSION}: upgrade binance-async"
            )
        product, symbols = header.get("product"), header.get("symbols")
        names = [product, *symbols] if isinstance(symbols, list) and symbols else [None]
        if not all(isinstance(name, str) for name in names):
            raise self.damaged("its header names no product or no symbols")
        return header["product"], header["symbols"]

    def _read_lines(self) -> Iterator[bytes]:
        rest = b""
        try:
            while chunk := self._file.read1(_CHUNK_BYTES):
                *lines, rest = (rest + chunk).split(b"\n")
                yield from lines
                if len(rest) > _LONGEST_LINE:
                    raise self.damaged("a line has no end")
        except EOFError:
            return
        except (OSError, zlib.error) as error:
            # A cut can also fall between the two bytes that begin a gzip member.
            if not str(error).endswith("(b'\\x1f')"):
                raise self.damaged(f"it cannot be read as gzip ({error})") from None
        if rest:
            yield rest
