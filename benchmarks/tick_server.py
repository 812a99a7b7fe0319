"""A trivial exchange over TLS that times each order from the tick that caused it.

``GET /go`` sends a client one ``bookTicker`` after another, and answers with the seconds from each
tick's write to its order's read.
"""

import asyncio
import time

import harness
import orjson
import picows
from aiohttp import web
from order_server import Api, rest_reply
from stream_server import Feed

# Long enough for the slowest client to have read its reply and gone to sleep.
_PAUSE_SECONDS = 0.001


class TimedApi(Api):
    order: asyncio.Future | None = None

    def on_ws_frame(self, transport, frame):
        self._read_at = time.perf_counter()
        super().on_ws_frame(transport, frame)

    def reply(self, request: dict) -> dict:
        if request["method"] == "order.place" and TimedApi.order is not None:
            TimedApi.order.set_result((self._read_at, request["params"]["price"]))
            TimedApi.order = None
        return super().reply(request)


async def time_one(feed: Feed) -> float:
    feed.sent += 1
    bid = f"{50000 + feed.sent % 100}.01000000"
    tick = {"u": feed.sent, "s": "BTCUSDT", "b": bid, "B": "1.50000000"}
    frame = feed.frame(tick | {"a": "50200.00000000", "A": "2.50000000"})
    TimedApi.order = order = asyncio.get_running_loop().create_future()
    written_at = time.perf_counter()
    feed.transport.send(picows.WSMsgType.TEXT, frame)
    read_at, price = await asyncio.wait_for(order, 10)
    if float(price) != float(bid):
        raise RuntimeError(f"an order at {price} answered a bid of {bid}")
    while time.perf_counter() < read_at + _PAUSE_SECONDS:
        await asyncio.sleep(0)
    return read_at - written_at


async def main():
    feeds: dict[str, Feed] = {}

    async def handle(request: web.BaseRequest) -> web.Response:
        if request.path == "/go":
            # Clients start one by one, so the newest connection is that of one not seen before.
            feed = feeds.setdefault(request.query["client"], Feed.newest)
            await asyncio.sleep(0.005)
            reply = [await time_one(feed) for _ in range(int(request.query["count"]))]
        else:
            reply = rest_reply(request.path.encode())
        return web.Response(body=orjson.dumps(reply), content_type="application/json")

    def listener(request):
        return (TimedApi if b"/ws-api/" in request.path else Feed)(request)

    tls, loop = harness.server_tls(), asyncio.get_running_loop()
    rest = await loop.create_server(web.Server(handle), "127.0.0.1", 0, ssl=tls)
    sockets = await picows.ws_create_server(listener, "127.0.0.1", 0, ssl=tls)
    rest_port, socket_port = (each.sockets[0].getsockname()[1] for each in (rest, sockets))
    harness.report([f"https://127.0.0.1:{rest_port}", f"wss://127.0.0.1:{socket_port}"])
    while True:  # Awake, so that its own waking is not timed.
        await asyncio.sleep(0)


if __name__ == "__main__":
    harness.run(main())
