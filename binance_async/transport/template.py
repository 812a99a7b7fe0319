"""The frame of a prepared order, laid out and partly signed in advance."""

import secrets
from typing import TypeAlias

import orjson

from binance_async.core.auth.signing import Signer
from binance_async.core.encoding import sorted_payload
from binance_async.core.endpoint import Params

# In sorted order. Each is ours or a plain number, so none needs escaping.
_TEXTS = ("newClientOrderId", "price", "quantity")


class Template:
    """For orders that differ from ``params`` only in id, price, quantity and timestamp.

    It is cut from what the ordinary encoders write, so the two cannot disagree. Without a
    ``signer`` it is for a connection that is logged on.
    """

    __slots__ = ("_frame", "_payload", "_sign")

    def __init__(self, method: str | None, params: Params, signer: Signer | None) -> None:
        mark = 2**62 + secrets.randbits(62)
        cut = str(mark)
        marked = params | dict.fromkeys(_TEXTS, cut) | {"timestamp": mark}
        start, *self._payload = sorted_payload(marked).decode().split(cut)
        self._sign = None if signer is None else signer.after(start.encode())
        frame = orjson.dumps({"method": method, "params": marked}, option=orjson.OPT_SORT_KEYS)
        self._frame = frame[1:-2].decode().split(cut)

    def fill(self, number: int, params: Params) -> bytes:
        client_id, price, quantity = params["newClientOrderId"], params["price"], params["quantity"]
        stamp, signed = str(params["timestamp"]), ""
        if (sign := self._sign) is not None:
            b, c, d, e = self._payload
            signature = sign(f"{client_id}{b}{price}{c}{quantity}{d}{stamp}{e}".encode())
            signed = f',"signature":"{signature}"'
        a, b, c, d, e = self._frame
        text = f'{{"id":{number},{a}{client_id}{b}{price}{c}{quantity}{d}{stamp}{e}{signed}}}}}'
        return text.encode()


#: Those of one prepared order, by whether it is logged on and whether it needs the counts.
Templates: TypeAlias = dict[tuple[bool, bool], Template]
