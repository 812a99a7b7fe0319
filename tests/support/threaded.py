"""A sandbox on a thread of its own, for code that blocks."""

import asyncio
import threading

from binance_async.sandbox import Sandbox


class ThreadedSandbox:
    def __init__(self, **options):
        self.sandbox = Sandbox(**options)
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever)

    def __enter__(self):
        self._thread.start()
        self._wait(self.sandbox.start())
        return self

    def __exit__(self, *_):
        self._wait(self.sandbox.close())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    @property
    def environment(self):
        """What ``from_env`` needs."""
        key = self.sandbox.account.keys["hmac"]
        return {
            "BINANCE_VENUE": self.sandbox.url,
            "BINANCE_API_KEY": key.api_key,
            "BINANCE_API_SECRET": key.api_secret,
        }

    def run(self, function, *args, **kwargs):
        """Call a function on the sandbox's thread."""

        async def call():
            return function(*args, **kwargs)

        return self._wait(call())

    def _wait(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()
