"""Spots the events that come twice while one connection takes over from another. No I/O."""

from collections import Counter
from collections.abc import Callable, Iterable
from math import inf

import orjson

_REPEAT_SECONDS = 60.0


class Repeats:
    """Account events have no ids, so they are compared whole, and equal ones are counted."""

    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self._recorded: Counter[bytes] | None = None
        self._expected: Counter[bytes] = Counter()
        self._expected_until = -inf

    def record(self) -> None:
        """A successor is opening, and may bring again what comes from now on."""
        self._recorded = Counter()

    def discard(self) -> None:
        """The successor has failed."""
        self._recorded = None

    def expect(self) -> None:
        """The successor has taken over."""
        if self._recorded:
            self._expected, self._expected_until = self._recorded, self._now() + _REPEAT_SECONDS
        self._recorded = None

    def has_any(self, events: Iterable[object]) -> bool:
        return any(orjson.dumps(event) in (self._recorded or ()) for event in events)

    def is_repeat(self, event: object) -> bool:
        if self._recorded is None and not self._expected:
            return False
        text = orjson.dumps(event)
        if self._recorded is not None:
            self._recorded[text] += 1
        if self._now() > self._expected_until:
            self._expected.clear()
        if self._expected.get(text):
            self._expected[text] -= 1
            return True
        return False
