"""The frame of a limit order, laid out and partly signed in advance."""

import secrets
from typing import TypeAlias

import orjson

from binance_async.core.auth.signing import Signer
from binance_async.core.encoding import sorted_payload
from binance_async.core.endpoint import Params
from binance_async.core.operations.layouts import VARYING


class Template:
    """For orders that differ from ``params`` only in id, price, quantity and timestamp.

    It is cut from what the ordinary encoders write, so the two cannot disagree. Without a
    ``signer`` it is for a connection that is logged on.
    """

    __slots__ = ("_frame", "_payload", "_sign")

    def __init__(self, method: str | None, params: Params, signer: Signer | None) -> None:
        mark = 2**62 + secrets.randbits(62)
        cut = str(mark)
        marked = params | dict.fromkeys(VARYING, cut) | {"timestamp": mark}
        start, *self._payload = sorted_payload(marked).decode().split(cut)
        self._sign = None if signer is None else signer.after(start.encode())
        sent = dict(sorted(marked.items())) | ({} if signer is None else {"signature": cut})
        frame = orjson.dumps({"id": mark, "method": method, "params": sent}).decode()
        self._frame = frame.split(cut) + ([""] if signer is None else [])

    def fill(self, number: int, params: Params, timestamp: int) -> bytes | None:
        """``None`` for an order that does not fit."""
        try:
            name, price, size = params["newClientOrderId"], params["price"], params["quantity"]
        except KeyError:
            return None
        stamp, signature = f"{timestamp}", ""
        if (sign := self._sign) is not None:
            c, d, e, f = self._payload
            signature = sign(f"{name}{c}{price}{d}{size}{e}{stamp}{f}".encode())
        a, b, c, d, e, f, g = self._frame
        return f"{a}{number}{b}{name}{c}{price}{d}{size}{e}{stamp}{f}{signature}{g}".encode()


#: By layout, by whether the connection is logged on, and by whether the counts are needed.
#: ``None`` is for a layout that has been sent only once.
Templates: TypeAlias = dict[tuple[bytes | None, bool, bool], Template | None]
