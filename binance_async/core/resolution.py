"""What became of a write whose reply was lost."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Outcome: TypeAlias = Literal["done", "not_done", "unknown"]


@dataclass(frozen=True, slots=True)
class Resolution:
    """What became of a write that was in doubt. Only ``"not_done"`` makes it safe to repeat."""

    outcome: Outcome
    #: For ``"done"``: what the call would have returned, as a lookup shows it now.
    result: Any = None
    #: The route, such as ``"POST /api/v3/order"``, whichever transport the write took.
    operation: str = ""
    symbol: str | None = None
    client_order_id: str | None = None
    #: For any other outcome: why, in words.
    reason: str = ""
