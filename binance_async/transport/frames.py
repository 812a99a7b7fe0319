"""Frames a burst of messages for one write (RFC 6455, section 5.2).

picows writes frame by frame, and websockets' encoder makes a system call for each mask.
"""

import os
import struct
from functools import lru_cache
from itertools import chain

try:
    from websockets.speedups import apply_mask
except ImportError:
    from websockets.utils import apply_mask  # type: ignore[assignment,unused-ignore]

_WHOLE_TEXT = 0x81
_MASKED = 0x80
_SHORT, _MEDIUM, _LONG = map(struct.Struct, ("!BB", "!BBH", "!BBQ"))


@lru_cache(maxsize=256)
def _head(size: int) -> bytes:
    if size < 126:
        return _SHORT.pack(_WHOLE_TEXT, _MASKED | size)
    if size < 65_536:
        return _MEDIUM.pack(_WHOLE_TEXT, _MASKED | 126, size)
    return _LONG.pack(_WHOLE_TEXT, _MASKED | 127, size)


def text_frames(texts: list[bytes]) -> bytes:
    masks = struct.unpack("4s" * len(texts), os.urandom(4 * len(texts)))
    heads, masked = map(_head, map(len, texts)), map(apply_mask, texts, masks)
    return b"".join(chain.from_iterable(zip(heads, masks, masked, strict=True)))
