"""The gateway's record of a call. Pickles name this module, so it stays here."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Request:
    """A call as the sandbox saw it. ``status`` is None if no reply was sent."""

    transport: Literal["rest", "ws"]
    name: str  # "POST /api/v3/order" or "order.place"
    params: dict[str, str]  # As text, without keys or signatures.
    status: int | None
    code: int | None
    time: int
