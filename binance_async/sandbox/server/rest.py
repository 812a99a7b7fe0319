"""REST: from an HTTP request to a call, and from its reply to a response."""

import asyncio
from http import HTTPStatus
from urllib.parse import unquote_plus

from aiohttp import web

from ..wire import Params, Refusal, dumps, exact, not_modelled, wants_microseconds
from .gateway import Gateway, Reply
from .operations import Call


def _split(encoded: bytes) -> tuple[dict[str, str], bytes]:
    """Return the parameters, and the bytes that a signature covers."""
    values: dict[str, str] = {}
    signed = []
    for pair in encoded.split(b"&"):
        name, _, value = map(unquote_plus, pair.decode(errors="replace").partition("="))
        if name in values:
            raise Refusal(-1101, "Duplicate values for a parameter detected.")
        if name:
            values[name] = value
        if name != "signature":
            signed.append(pair)
    return values, b"&".join(signed)


def render(gateway: Gateway, reply: Reply, micro: bool = False) -> web.Response:
    if junk := reply.fault.junk:
        return web.Response(status=junk.status, body=junk.body, headers=junk.headers)
    headers = {window.header: str(count) for window, count in reply.usage if window.header}
    refusal = reply.refusal
    if refusal and refusal.retry_at is not None:
        headers["Retry-After"] = str(max(-((gateway.clock.now() - refusal.retry_at) // 1000), 1))
    if refusal and reply.fault.html:
        phrase = next((s.phrase for s in HTTPStatus if s == reply.status), "Error")
        title = f"{reply.status} {phrase}"
        page = f"<html><head><title>{title}</title></head><body>{refusal.message}</body></html>"
        headers = {name: value for name, value in headers.items() if name == "Retry-After"}
        return web.Response(
            status=reply.status, text=page, content_type="text/html", headers=headers
        )
    with exact():
        body = dumps(refusal.body() if refusal else reply.result, micro)
    headers["Content-Type"] = "application/json;charset=UTF-8"
    return web.Response(status=reply.status, body=body, headers=headers)


def _serve(gateway: Gateway, request: web.BaseRequest, body: bytes) -> tuple[Reply, bool]:
    route = f"{request.method} {request.path}"
    values: dict[str, str] = {}
    if blocked := gateway.firewall():
        gateway.record("rest", route, values, blocked)
        return blocked, False
    try:
        query = request.raw_path.partition("?")[2].encode(errors="surrogateescape")
        in_query, signed_query = _split(query)
        in_body, signed_body = _split(b"" if request.method == "GET" else body)
        values = in_body | in_query
        micro = wants_microseconds(request.headers.get("X-MBX-TIME-UNIT"))
        api = next((api for api in gateway.apis if route in api.routes), None)
        if api is None:
            raise not_modelled(f"the endpoint '{route}'", 404)
    except Refusal as refusal:
        reply = Reply(refusal=refusal)
        gateway.record("rest", route, values, reply)
        return reply, False
    key, signed = request.headers.get("X-MBX-APIKEY"), signed_query + signed_body
    call = Call(api.routes[route], Params(values), "rest", request.protocol, key, signed)
    return gateway.handle(api, call), micro


async def serve(gateway: Gateway, request: web.BaseRequest) -> web.Response:
    body = await request.read() if request.body_exists else b""
    if delay := gateway.fault_plan.inbound_latency:
        # On a timer, because a request that is under way arrives even if its sender hangs up.
        arrived: asyncio.Queue[tuple[Reply, bool]] = asyncio.Queue()
        gateway.clock.later(delay, lambda: arrived.put_nowait(_serve(gateway, request, body)))
        reply, micro = await arrived.get()
    else:
        reply, micro = _serve(gateway, request, body)
    response = render(gateway, reply, micro)
    if reply.fault.delivery == "cut" and request.transport:
        request.transport.abort()
    if reply.fault.delivery != "send":
        await asyncio.Event().wait()  # Cancelled when the connection ends.
    if delay := gateway.fault_plan.latency + reply.fault.delay:
        await asyncio.sleep(delay)
    return response
