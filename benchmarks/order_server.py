"""A trivial exchange over TLS: it accepts every order at once, and checks nothing.

With ``--awake`` it never sleeps. On loopback, the kernel bills a sender for waking the receiver's
core, which no client of a remote exchange pays.
"""

import asyncio
import re
import sys
import time

import harness
import orjson
import picows

LIMIT = 10**9
SYMBOL = {
    "symbol": "BTCUSDT",
    "status": "TRADING",
    "baseAsset": "BTC",
    "baseAssetPrecision": 8,
    "quoteAsset": "USDT",
    "quotePrecision": 8,
    "orderTypes": ["LIMIT", "MARKET"],
    "isSpotTradingAllowed": True,
    "filters": [
        {"filterType": "PRICE_FILTER", "minPrice": "0.01", "maxPrice": "1e6", "tickSize": "0.01"},
        {"filterType": "LOT_SIZE", "minQty": "0.00001", "maxQty": "9000", "stepSize": "0.00001"},
    ],
}
LIMITS = [
    {"rateLimitType": kind, "interval": unit, "intervalNum": number, "limit": LIMIT, "count": 1}
    for kind, unit, number in (
        ("ORDERS", "SECOND", 10),
        ("ORDERS", "DAY", 1),
        ("REQUEST_WEIGHT", "MINUTE", 1),
        ("RAW_REQUESTS", "MINUTE", 5),
    )
]
ORDER = {
    "symbol": "BTCUSDT",
    "orderId": 1001,
    "orderListId": -1,
    "clientOrderId": "benchmark-order-000001",
    "transactTime": 1_800_000_000_000,
    "price": "50000.00000000",
    "origQty": "0.00100000",
    "executedQty": "0.00000000",
    "origQuoteOrderQty": "0.00000000",
    "cummulativeQuoteQty": "0.00000000",
    "status": "NEW",
    "timeInForce": "GTC",
    "type": "LIMIT",
    "side": "BUY",
    "workingTime": 1_800_000_000_000,
    "fills": [],
    "selfTradePreventionMode": "NONE",
}
#: What guards ask for.
READS = {
    b"/openOrders": [],
    b"/account": {"balances": []},
    b"/ticker/price": {"symbol": "BTCUSDT", "price": ORDER["price"]},
}
HEAD = (
    b"HTTP/1.1 200 OK\r\nContent-Type: application/json;charset=UTF-8\r\n"
    b"x-mbx-used-weight: 1\r\nx-mbx-used-weight-1m: 1\r\n"
    b"x-mbx-order-count-10s: 1\r\nx-mbx-order-count-1d: 1\r\nContent-Length: %d\r\n\r\n%s"
)


def order(client_id: str | None) -> dict:
    return ORDER | {"clientOrderId": client_id} if client_id else ORDER


def rest_reply(request_line: bytes, request: bytes = b"") -> object:
    now = int(time.time() * 1000)
    if b"/time" in request_line:
        return {"serverTime": now}
    if b"/exchangeInfo" in request_line:
        return {"serverTime": now, "rateLimits": LIMITS, "symbols": [SYMBOL]}
    if b"/rateLimit" in request_line:
        return LIMITS[:2]
    for path, reply in READS.items():
        if path in request_line:
            return reply
    client_id = re.search(rb"newClientOrderId=([\w-]+)", request)
    return order(client_id and client_id[1].decode())


class Http(asyncio.Protocol):
    def connection_made(self, transport):
        self.transport, self.buffer = transport, b""

    def data_received(self, data):
        self.buffer += data
        head, complete, body = self.buffer.partition(b"\r\n\r\n")
        length = int(head.lower().partition(b"content-length:")[2].split(b"\r\n")[0] or 0)
        if complete and len(body) >= length:
            self.buffer = body[length:]
            request_line = head.partition(b"?")[0].partition(b"\r\n")[0]
            reply = orjson.dumps(rest_reply(request_line, head + body))
            self.transport.write(HEAD % (len(reply), reply))


class Api(picows.WSListener):
    def __init__(self, request) -> None:
        self.reports_limits = b"returnRateLimits=false" not in request.path

    def on_ws_frame(self, transport, frame):
        if frame.msg_type == picows.WSMsgType.CLOSE:
            transport.send_close(picows.WSCloseCode.OK)
            transport.disconnect()
        elif frame.msg_type == picows.WSMsgType.TEXT:
            request = orjson.loads(frame.get_payload_as_bytes())
            transport.send(picows.WSMsgType.TEXT, orjson.dumps(self.reply(request)))

    def reply(self, request: dict) -> dict:
        params = request.get("params", {})
        placed = request["method"] == "order.place"
        result = order(params.get("newClientOrderId")) if placed else {"apiKey": "key"}
        reply = {"id": request["id"], "status": 200, "result": result}
        if params.get("returnRateLimits", self.reports_limits):
            reply["rateLimits"] = LIMITS[:3]
        return reply


async def main():
    tls = harness.server_tls()
    rest = await asyncio.get_running_loop().create_server(Http, "127.0.0.1", 0, ssl=tls)
    api = await picows.ws_create_server(Api, "127.0.0.1", 0, ssl=tls)
    rest_port, api_port = (server.sockets[0].getsockname()[1] for server in (rest, api))
    harness.report([f"https://127.0.0.1:{rest_port}", f"wss://127.0.0.1:{api_port}"])
    while "--awake" in sys.argv:
        await asyncio.sleep(0)
    await asyncio.Event().wait()


if __name__ == "__main__":
    harness.run(main())
