"""A batch resolves item by item."""

import asyncio
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from binance_async.core.endpoint import Doubt, Params, Recovery
from binance_async.core.errors import BinanceError
from binance_async.core.memory import Memory
from binance_async.core.refusals import IN_DOUBT


@dataclass(frozen=True, slots=True)
class Batch:
    """Each item's place in the reply holds its result or its error."""

    item: Recovery
    #: For a batch of ids: each list parameter, and what one of its members is called.
    id_lists: Mapping[str, str] | None = None

    def prepare(self, params: Params) -> bool:
        # A list, so that every item is prepared.
        return True in [self.item.prepare(item) for item in self._items(params)]

    def note(self, memory: Memory, params: Params, result: Any) -> bool:
        if type(result) is not list:
            return True
        for item, reply in zip(self._items(params), result, strict=False):
            self.item.note(memory, item, reply)
        return any(_in_doubt(reply) for reply in result)

    async def resolve(self, doubt: Doubt, params: Params) -> Any:
        async def settle(item: Params, reply: Any) -> Any:
            try:
                return await self.item.resolve(doubt, item) if _in_doubt(reply) else reply
            except BinanceError as error:
                return error

        items = self._items(params)
        replies = doubt.reply if type(doubt.reply) is list else [None] * len(items)
        return await asyncio.gather(*map(settle, items, replies))

    def _items(self, params: Params) -> list[Params]:
        if self.id_lists is None:
            return list(params["batchOrders"])
        return [
            {"symbol": params["symbol"], member: value}
            for name, member in self.id_lists.items()
            for value in params.get(name, ())
        ]


def _in_doubt(reply: Any) -> bool:
    return reply is None or (isinstance(reply, dict) and reply.get("code") in IN_DOUBT)
