"""A trivial market over TLS. ``GET /go`` sends prepared events to a client's stream connection."""

import asyncio
import random
import time
from urllib.parse import urlsplit

import harness
import orjson
import picows
from aiohttp import web
from order_server import rest_reply
from websockets.frames import Frame, Opcode

FIRST_ID = 1_000_000_000
CHANGES = 20
_MID_CENTS = 5_000_000
FIRST_TIME = 1_800_000_000_000


def trade(number: int) -> dict:
    head = {"e": "trade", "E": FIRST_TIME + number, "s": "BTCUSDT", "t": FIRST_ID + number}
    price = f"{50000 + number % 100}.01000000"
    return head | {"p": price, "q": "0.00100000", "T": FIRST_TIME + number, "m": True, "M": True}


class Market:
    """A seeded book. Of its changes, half resize a level, and a quarter each add and remove one."""

    def __init__(self, levels: int) -> None:
        self._random = random.Random(1)
        self._reach = levels * 3 // 2
        ticks = [tick for tick in range(1, self._reach + 1) if tick % 3]
        self._held = {-1: set(ticks), 1: set(ticks)}
        self.snapshot = {
            "lastUpdateId": FIRST_ID,
            "bids": [self._level(-1, tick) for tick in ticks],
            "asks": [self._level(1, tick) for tick in ticks],
        }

    def diff(self, number: int) -> dict:
        head = {"e": "depthUpdate", "E": FIRST_TIME + number, "s": "BTCUSDT"}
        ids = {"U": FIRST_ID + number, "u": FIRST_ID + number}
        return head | ids | {"b": self._changes(-1), "a": self._changes(1)}

    def best_bid(self) -> str:
        return self._level(-1, min(self._held[-1]))[0]

    def _changes(self, sign: int) -> list:
        held, rows = self._held[sign], []
        # Spread over the whole depth, which is harder than a real market's cluster at the top.
        for tick in sorted(self._random.sample(range(1, self._reach), CHANGES // 2)):
            remove = self._random.random() < 0.33 and tick in held
            (held.discard if remove else held.add)(tick)
            rows.append(self._level(sign, tick, remove))
        return rows

    def _level(self, sign: int, tick: int, remove: bool = False) -> list[str]:
        quantity = 0 if remove else self._random.uniform(0.001, 5)
        return [f"{(_MID_CENTS + sign * tick) / 100:.8f}", f"{quantity:.8f}"]


class Feed(picows.WSListener):
    newest: "Feed"

    def __init__(self, request) -> None:
        self.combined = urlsplit(request.path.decode()).path.endswith("/stream")
        self.name = None
        self.sent = 0

    def on_ws_connected(self, transport):
        self.transport, Feed.newest = transport, self

    def on_ws_frame(self, transport, frame):
        if frame.msg_type == picows.WSMsgType.CLOSE:
            transport.send_close(picows.WSCloseCode.OK)
            transport.disconnect()
        elif frame.msg_type == picows.WSMsgType.TEXT:
            request = orjson.loads(frame.get_payload_as_bytes())
            self.name = request["params"][0]
            transport.send(
                picows.WSMsgType.TEXT, orjson.dumps({"result": None, "id": request["id"]})
            )

    def frame(self, event: dict) -> bytes:
        return orjson.dumps({"stream": self.name, "data": event} if self.combined else event)

    def send(self, frames: list[bytes], as_one: bool) -> None:
        if as_one:
            whole = (Frame(Opcode.TEXT, frame).serialize(mask=False) for frame in frames)
            self.transport.underlying_transport.write(b"".join(whole))
        else:
            for frame in frames:
                self.transport.send(picows.WSMsgType.TEXT, frame)


class Rest:
    def __init__(self) -> None:
        self._newest_market: Market | None = None
        self._clients: dict[str, tuple[Feed, Market | None]] = {}

    async def handle(self, request: web.BaseRequest) -> web.Response:
        if request.path == "/go":
            reply = await self._go(**request.query)
        elif request.path.endswith("/depth"):
            self._newest_market = Market(int(request.query["limit"]))
            reply = self._newest_market.snapshot
        else:
            reply = rest_reply(request.path.encode())
        return web.Response(body=orjson.dumps(reply), content_type="application/json")

    async def _go(
        self, kind: str, count: str, burst: str, pause: str, client: str = "", as_one: str = ""
    ) -> dict:
        # Clients start one by one, so the newest connection is that of a client not seen before.
        feed, market = self._clients.setdefault(client, (Feed.newest, self._newest_market))
        make = trade if kind == "trade" else market.diff
        for _ in range(int(count) // int(burst)):
            frames = [feed.frame(make(feed.sent + 1 + step)) for step in range(int(burst))]
            feed.sent += len(frames)
            feed.send(frames, bool(as_one))
            await asyncio.sleep(0)
            time.sleep(float(pause))  # The loop's own timers count whole milliseconds.
        price = trade(feed.sent)["p"] if kind == "trade" else market.best_bid()
        return {"sent": feed.sent, "price": price}


async def main():
    tls = harness.server_tls()
    server = web.Server(Rest().handle)
    rest = await asyncio.get_running_loop().create_server(server, "127.0.0.1", 0, ssl=tls)
    feed = await picows.ws_create_server(Feed, "127.0.0.1", 0, ssl=tls)
    rest_port, feed_port = (each.sockets[0].getsockname()[1] for each in (rest, feed))
    harness.report([f"https://127.0.0.1:{rest_port}", f"wss://127.0.0.1:{feed_port}"])
    await asyncio.Event().wait()


if __name__ == "__main__":
    harness.run(main())
