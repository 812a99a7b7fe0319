"""A snapshot and the diffs since, with the rules that say whether they join up. No I/O."""

from typing import Any

from binance_async.live.books.side import BookSide

#: What a payload of the wrong shape raises.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError)


class Broken(Exception):
    """The book can no longer be trusted."""


class BookState:
    """With ``chained`` (futures), ids are not consecutive and each diff names the one before it."""

    __slots__ = ("_chained", "_has_joined", "_low", "asks", "bids", "update_id")

    def __init__(self, snapshot: Any, limit: int, chained: bool) -> None:
        self.update_id = int(snapshot["lastUpdateId"])
        self.bids = BookSide(1, snapshot["bids"], limit)
        self.asks = BookSide(-1, snapshot["asks"], limit)
        self._chained = chained
        self._has_joined = False
        self._low = (limit + 1) // 2

    def apply(self, diff: Any) -> bool:
        """Return false for a diff that the book already includes."""
        first, last, known = int(diff["U"]), int(diff["u"]), self.update_id
        if not self._chained:
            if last <= known:
                return False
            joins = first <= known + 1
        elif self._has_joined:
            if last <= known:
                return False
            joins = int(diff["pu"]) == known
        else:
            if last < known:
                return False
            # In a quiet market the snapshot falls between two diffs, and that skips nothing.
            joins = first <= known or int(diff["pu"]) <= known
        if not joins:
            raise Broken(f"updates between {known} and {first} were missed")
        self.bids.apply(diff["b"])
        self.asks.apply(diff["a"])
        self.update_id = last
        self._has_joined = True
        return True

    def agrees_with(self, other: "BookState") -> bool:
        """Whether the levels are the same, as far as both know them."""
        return self.bids.agrees_with(other.bids) and self.asks.agrees_with(other.asks)

    def check(self) -> bool:
        """Raise if the book is unfit to read, and return whether it should be refreshed soon."""
        bids, asks = self.bids.near, self.asks.near
        if bids and asks and bids[-1][0] >= -asks[-1][0]:
            raise Broken("the book is crossed")
        if len(self.bids.quantities) >= self._low <= len(self.asks.quantities):
            return False
        known = [len(side.quantities) for side in (self.bids, self.asks) if side.is_truncated]
        if 0 in known:
            raise Broken("the price moved past the levels that the snapshot covered")
        return any(count < self._low for count in known)
