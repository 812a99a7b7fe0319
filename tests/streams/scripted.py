"""A stream server that does only what a test tells it, for what the sandbox cannot stage."""

import asyncio
import contextlib
import json

from aiohttp import web

from binance_async import Client, Venue


class Peer:
    """One connection. Events leave ``lag`` seconds late, and replies too if ``replies_lag``."""

    def __init__(self, request, socket, lag, replies_lag):
        self.path, self.socket, self.transport = request.path, socket, request.transport
        self.lag, self.replies_lag = lag, replies_lag
        self.names = set()
        self._outbox = asyncio.Queue()

    def send(self, frame):
        self._outbox.put_nowait((asyncio.get_running_loop().time() + self.lag, frame))

    def announce_shutdown(self):
        frame = {"stream": "!serverShutdown", "data": {"e": "serverShutdown", "E": 1}}
        self.send(frame)

    async def pump(self):
        with contextlib.suppress(ConnectionError):
            while True:
                due, frame = await self._outbox.get()
                await asyncio.sleep(due - asyncio.get_running_loop().time())
                await self.socket.send_json(frame)


class Scripted:
    def __init__(self):
        self.peers = []
        self.requests = []
        self.refused = set()
        self.answers = True
        #: Methods that get no reply.
        self.ignored = ()
        #: Frames that each SUBSCRIBE brings at once, for its names.
        self.replay, self.confirms_first = [], False
        self.lag, self.replies_lag = 0, False
        #: An async function from a symbol to its snapshot.
        self.snapshot = None
        #: Snapshots to build a book from, and small ones to compare a quiet book with.
        self.snapshots = self.checks = 0
        self.candles, self.candle_query = [], {}
        self.aggregates = []

    def publish(self, name, data):
        for peer in self.peers:
            if name in peer.names:
                peer.send({"stream": name, "data": data})

    @contextlib.asynccontextmanager
    async def client(self):
        app = web.Application()
        app.router.add_get("/{route:.*}stream", self._stream)
        app.router.add_get("/{api:.*}/depth", self._depth)
        app.router.add_get("/fapi/v1/continuousKlines", self._candles)
        app.router.add_get("/fapi/v1/aggTrades", self._aggregates)
        runner = web.AppRunner(app, shutdown_timeout=0.1)
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", 0).start()
        try:
            venue = Venue.at(f"http://127.0.0.1:{runner.addresses[0][1]}")
            async with Client(venue=venue) as client:
                yield client
        finally:
            await runner.cleanup()

    async def _depth(self, request):
        if request.query["limit"] == "20":
            self.checks += 1
        else:
            self.snapshots += 1
        return web.json_response(await self.snapshot(request.query["symbol"]))

    async def _candles(self, request):
        self.candle_query = dict(request.query)
        return web.json_response(self.candles)

    async def _aggregates(self, request):
        return web.json_response(self.aggregates)

    async def _stream(self, request):
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        peer = Peer(request, socket, self.lag, self.replies_lag)
        self.peers.append(peer)
        pump = asyncio.create_task(peer.pump())
        try:
            async for message in socket:
                for frame in self._frames_for(peer, json.loads(message.data)):
                    if peer.replies_lag:
                        peer.send(frame)
                    else:
                        await socket.send_json(frame)
        finally:
            self.peers.remove(peer)
            pump.cancel()
        return socket

    def _frames_for(self, peer, request):
        reply = self._serve(peer, request)
        replies = [reply] if self.answers and request["method"] not in self.ignored else []
        names = request["params"] if request["method"] == "SUBSCRIBE" else ()
        events = [frame for frame in self.replay if frame["stream"] in names]
        return replies + events if self.confirms_first else events + replies

    def _serve(self, peer, request):
        self.requests.append(request)
        names = set(request.get("params", ()))
        if names & self.refused:
            return {"error": {"code": 2, "msg": "Invalid request"}, "id": request["id"]}
        peer.names = peer.names | names if request["method"] == "SUBSCRIBE" else peer.names - names
        return {"result": None, "id": request["id"]}


def trade(number, symbol="BTCUSDT"):
    return {"e": "trade", "E": 1, "s": symbol, "t": number, "p": "1.5", "q": "2", "T": 1, "m": True}


def subscribed(sandbox):
    return [name for each in sandbox.connections if each.kind == "streams" for name in each.streams]
