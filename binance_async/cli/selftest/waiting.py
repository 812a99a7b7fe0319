"""Waiting for the exchange, for a bounded time."""

import asyncio
from collections.abc import Callable

_POLL_SECONDS = 0.05


async def within(seconds: float, condition: Callable[[], object]) -> bool:
    """Whether the condition comes to hold in that time."""
    for _ in range(round(seconds / _POLL_SECONDS)):
        if condition():
            return True
        await asyncio.sleep(_POLL_SECONDS)
    return bool(condition())
