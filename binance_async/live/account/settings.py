"""The keywords that every product's ``live_account`` takes."""

from collections.abc import Callable, Iterable

from binance_async.core.encoding import listed
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Time, to_millis
from binance_async.core.observer import Gap
from binance_async.live.rules_cache import symbol_name
from binance_async.live.subscription import check_callback
from binance_async.transport.heartbeat import check_max_age

# Before the exchange opened, in 2017. An earlier time is most likely in seconds.
_EARLIEST_MS = 1_483_228_800_000


class Settings:
    def __init__(
        self,
        symbols: Iterable[str] | None,
        max_queue: int,
        on_gap: Callable[[Gap], object] | None,
        max_age: float | None,
        since: Time | None,
        resume: bool,
    ) -> None:
        self.symbols = {symbol_name(name) for name in listed(symbols) or ()}
        self.max_queue = max_queue
        self.on_gap = check_callback("on_gap", on_gap)
        self.max_age = check_max_age(max_age)
        self.since = None if since is None else to_millis(since, "since")
        if self.since is not None and self.since < _EARLIEST_MS:
            raise ConfigError(f"since is before 2017: give epoch milliseconds, not {since!r:.60}")
        if type(resume) is not bool:
            raise ConfigError(f"resume must be True or False, not {resume!r:.60}")
        self.resume = resume
