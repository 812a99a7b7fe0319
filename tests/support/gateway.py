"""A gateway in front of a sandbox, which handles raw bytes and shares no code with it."""

import asyncio
import contextlib
from urllib.parse import urlsplit

_PONG = 0x8A


class Gateway:
    """Passes everything on, until it is told otherwise."""

    def __init__(self, sandbox, tls=None):
        #: The first line of each HTTP request.
        self.requests = []
        self.drops_pongs = False
        self._port, self._tls = urlsplit(sandbox.url).port, tls
        self._script = None
        self._delays = {}
        self._tasks = set()

    def answer(self, start, *steps, pass_on_after=None):
        """Answer the next request that begins with ``start`` in the exchange's place.

        A step is bytes to write or seconds to wait. After the last, the connection is closed.
        """
        self._script = start.encode(), steps, pass_on_after

    def hold_messages(self, seconds):
        """On the sockets that are open now, messages come this late, and pongs overtake them."""
        self._delays = dict.fromkeys(self._delays, seconds)

    async def __aenter__(self):
        self._server = await asyncio.start_server(
            lambda *ends: self._start(self._serve(*ends)), "127.0.0.1", 0, ssl=self._tls
        )
        scheme = "https" if self._tls else "http"
        self.url = f"{scheme}://127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        return self

    async def __aexit__(self, *exc_info):
        self._server.close()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def _start(self, work):
        async def run():
            with contextlib.suppress(OSError, asyncio.IncompleteReadError):
                await work

        self._tasks.add(asyncio.create_task(run()))

    async def _serve(self, reader, writer):
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._port)
        with contextlib.closing(writer), contextlib.closing(far_writer):
            while True:
                request = await _http_message(reader)
                self.requests.append(request.split(b"\r\n")[0].decode())
                if self._script and request.startswith(self._script[0]):
                    return await self._play(request, writer)
                far_writer.write(request)
                writer.write(reply := await _http_message(far_reader))
                if reply.startswith(b"HTTP/1.1 101"):
                    break
            self._start(self._frames(far_reader, writer))
            while data := await reader.read(65536):
                far_writer.write(data)

    async def _play(self, request, writer):
        (_, steps, pass_on_after), self._script = self._script, None
        if pass_on_after is not None:
            self._start(self._pass_on(request, pass_on_after))
        for step in steps:
            if isinstance(step, bytes):
                writer.write(step)
            else:
                await asyncio.sleep(step)

    async def _pass_on(self, request, seconds):
        await asyncio.sleep(seconds)
        reader, writer = await asyncio.open_connection("127.0.0.1", self._port)
        with contextlib.closing(writer):
            writer.write(request)
            await _http_message(reader)

    async def _frames(self, reader, writer):
        loop, self._delays[writer] = asyncio.get_running_loop(), 0
        held = asyncio.Queue()

        async def release():
            while True:
                due, frame = await held.get()
                await asyncio.sleep(due - loop.time())
                if frame is None or writer.is_closing():
                    return writer.close()
                writer.write(frame)

        self._start(release())
        try:
            while True:
                frame = await _frame(reader)
                if frame[0] != _PONG or not (self._delays[writer] or self.drops_pongs):
                    held.put_nowait((loop.time() + self._delays[writer], frame))
                elif not self.drops_pongs:
                    writer.write(frame)
        finally:
            held.put_nowait((0, None))


async def _http_message(reader):
    head = await reader.readuntil(b"\r\n\r\n")
    _, _, rest = head.lower().partition(b"content-length:")
    return head + await reader.readexactly(int(rest.split()[0]) if rest else 0)


async def _frame(reader):
    head = await reader.readexactly(2)
    extra = await reader.readexactly({126: 2, 127: 8}.get(head[1], 0))
    return head + extra + await reader.readexactly(int.from_bytes(extra) if extra else head[1])
