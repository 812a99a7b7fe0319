"""REST on aiohttp: signs the exact text that goes on the wire, and sends it once."""

import asyncio
from functools import lru_cache
from math import inf
from typing import Any, Final
from urllib.parse import urlsplit

import aiohttp
from aiohttp.hdrs import CONTENT_ENCODING
from multidict import CIMultiDict
from yarl import URL

from binance_async.core.auth.signing import Signer, rest_text
from binance_async.core.endpoint import PUBLIC, SIGNED, nothing, plain_json
from binance_async.transport import replies
from binance_async.transport.base import Request
from binance_async.transport.deadlines import Deadlines
from binance_async.transport.failures import Lost, NotSent, explain
from binance_async.transport.late import LateReplies, OnFailure
from binance_async.transport.network import Network

_NEVER_SENT = (
    aiohttp.ClientConnectorError,
    aiohttp.ConnectionTimeoutError,
    aiohttp.ClientHttpProxyError,
    aiohttp.InvalidURL,
)
_FORM = {"Content-Type": "application/x-www-form-urlencoded"}


@lru_cache(maxsize=32)
def _timeouts(seconds: float) -> aiohttp.ClientTimeout:
    # Connecting gives up first, so that its failure is known to have sent nothing.
    return aiohttp.ClientTimeout(total=None, connect=seconds * 0.8, ceil_threshold=1e9)


@lru_cache(maxsize=512)
def _parts(origin: str, path: str) -> tuple[str, ...]:
    return urlsplit(origin + path)[:3]


async def _send_once(
    request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType
) -> aiohttp.ClientResponse:
    """aiohttp repeats PUT and DELETE after these errors; as a ``Lost`` they get past that."""
    try:
        return await send(request)
    except _NEVER_SENT:
        raise
    except (aiohttp.ClientOSError, aiohttp.ServerDisconnectedError) as error:
        raise Lost(f"no reply ({explain(error)})") from None


class Rest:
    """``headers`` go with every request, and ``key_header`` with all but the public ones.

    ``on_unclaimed`` gets a write's failure that no caller is waiting for, and any failure whose
    body could not be read.
    """

    name: Final = "rest"

    def __init__(
        self,
        network: Network,
        origin: str,
        signer: Signer | None,
        headers: dict[str, str],
        key_header: dict[str, str],
        on_unclaimed: OnFailure,
    ) -> None:
        self._network = network
        self._http_proxy = None if network.is_socks else network.proxy
        self._origin = origin
        self._signer: Any = signer
        # In the form that aiohttp would otherwise convert them to for each request.
        self._public_headers = CIMultiDict(headers)
        self._keyed_headers = CIMultiDict(headers | key_header)
        self._http: aiohttp.ClientSession | None = None
        self._closed = False
        self._on_unclaimed = on_unclaimed
        self._late = LateReplies(on_unclaimed)
        self._deadlines: Deadlines[asyncio.Task[Any], Request] = Deadlines(
            lambda task, _: task.cancel()
        )

    async def send(self, request: Request) -> Any:
        endpoint = request.endpoint
        query, form = rest_text(*request.stamped())
        if endpoint.security is SIGNED:
            query, form = self._signer.rest(query, form)
        response, content = await self._fetch(request, query, form)
        status, headers = response.status, response.headers
        bulk = status < 300 and request.expects_bulk
        if CONTENT_ENCODING in headers:
            content = replies.inflate(content, bulk)
        reply = replies.decode(content, bulk)
        if content in (b"", b"null") and status < 300 and endpoint.returns in (nothing, plain_json):
            reply = {}
        return request.replied(status, reply, headers, None)

    async def _fetch(
        self, request: Request, query: str, body: str
    ) -> tuple[aiohttp.ClientResponse, bytes]:
        endpoint, timeout = request.endpoint, request.timeout
        headers = self._public_headers if endpoint.security is PUBLIC else self._keyed_headers
        http = self._http or self._open()
        scheme, authority, path = _parts(self._origin, endpoint.path)
        failure: Exception
        task: Any = asyncio.current_task()
        cancels = task.cancelling()
        self._deadlines.add(task, request)
        try:
            response = await http.request(
                endpoint.method,
                # Otherwise yarl quotes again, and the signature breaks.
                URL.build(
                    scheme=scheme, authority=authority, path=path, query_string=query, encoded=True
                ),
                data=body.encode() if body else None,
                headers={**headers, **_FORM} if body else headers or None,
                timeout=_timeouts(timeout),
                allow_redirects=False,
                proxy=self._http_proxy,
                middlewares=() if endpoint.method == "POST" else (_send_once,),
            )
            if response.content.is_eof():  # Then aiohttp has released the connection already.
                return response, response.content.read_nowait()
            try:
                return response, await _read(
                    response, response.status < 300 and request.expects_bulk
                )
            except BaseException:
                self._heed_status(response)
                raise
            finally:
                response.release()
        except _NEVER_SENT as error:
            failure = NotSent(f"could not connect ({explain(error)})")
        except Lost as error:
            failure = Lost(str(error), final=error.final)
        except asyncio.CancelledError:
            # As in asyncio.timeout: it is ours only if our time is up and nobody else cancelled.
            if task in self._deadlines.due or task.uncancel() > cancels:
                raise
            when = "before the client was closed" if self._closed else f"within {timeout:g} s"
            failure = Lost(f"no reply {when}")
        except TimeoutError:
            failure = Lost(f"no reply within {timeout:g} s")
        except (aiohttp.ClientError, OSError, RuntimeError) as error:
            failure = Lost(f"no reply ({explain(error)})")
        finally:
            self._deadlines.due.pop(task, None)
        # Raised out here, as aiohttp's own errors carry the signed URL and the key.
        raise failure

    def _heed_status(self, response: aiohttp.ClientResponse) -> None:
        """A 429, a 418 or a 504 says enough without its body."""
        if response.status >= 400:
            frame = {"status": response.status, "error": replies.Unreadable("")}
            self._on_unclaimed(frame, response.headers)

    async def close(self) -> None:
        self._closed = True
        await self._late.close()
        # Left to aiohttp, a name lookup would end by cancelling its caller.
        self._deadlines.expire(inf)
        http, self._http = self._http, None
        if http is not None:
            await http.close()

    def _open(self) -> aiohttp.ClientSession:
        if self._closed:
            raise NotSent("the client is closed")
        # No pool limit: a request that queued in here would carry an old timestamp. The limiter
        # bounds the requests in flight before they are signed.
        settings: dict[str, Any] = {
            "limit": 0,
            "ssl": self._network.ssl or True,
            "keepalive_timeout": 30,
        }
        connector: aiohttp.TCPConnector
        if self._network.is_socks:
            from binance_async.transport.socks import SocksConnector

            connector = SocksConnector(**self._network.socks_arguments(), **settings)
        else:
            connector = aiohttp.TCPConnector(**settings)
        self._http = aiohttp.ClientSession(
            connector=connector,
            response_class=self._late.response_class,
            cookie_jar=aiohttp.DummyCookieJar(),
            headers={"User-Agent": "binance-async", "Accept-Encoding": "gzip"},
            auto_decompress=False,  # aiohttp would unpack a gzip bomb before we could refuse it.
            skip_auto_headers=("Content-Type", "Accept"),
        )
        return self._http


async def _read(response: aiohttp.ClientResponse, bulk: bool) -> bytes:
    body = bytearray()
    async for chunk in response.content.iter_any():
        body += chunk
        replies.check_size(len(body), bulk)
    return bytes(body)
