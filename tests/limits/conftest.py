import asyncio
from contextlib import AsyncExitStack

import pytest

from binance_async.sandbox import Limits, Sandbox


@pytest.fixture
async def start():
    """Start a sandbox with those limits and a client, a second into a fresh minute."""
    async with AsyncExitStack() as stack:

        async def start(options=None, **limits):
            sandbox = await stack.enter_async_context(Sandbox(limits=Limits(**limits)))
            await asyncio.sleep(61 - sandbox.now() % 60_000 / 1000)
            return sandbox, await stack.enter_async_context(sandbox.client(**options or {}))

        yield start
