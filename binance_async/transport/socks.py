"""REST through a SOCKS proxy. Needs the ``socks`` extra."""

from typing import Any

from aiohttp.connector import Connection
from aiohttp_socks import ProxyConnector

from binance_async.transport.failures import NotSent, explain


class SocksConnector(ProxyConnector):
    async def connect(self, *args: Any, **kwargs: Any) -> Connection:
        """Its own errors do not say that they came before the request, as aiohttp's do."""
        try:
            return await super().connect(*args, **kwargs)
        except Exception as error:
            failure = NotSent(f"could not connect ({explain(error)})")
        raise failure
