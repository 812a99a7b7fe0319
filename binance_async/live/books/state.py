"""A snapshot and the diffs since, with the rules that say whether they join up. No I/O."""

from binance_async.live.books.side import BookSide
from binance_async.transport.events import Event, Rows


class Broken(Exception):
    """The book can no longer be trusted."""


class BookState:
    """With ``chained`` (futures), ids are not consecutive and each diff names the one before it."""

    __slots__ = ("_chained", "_has_joined", "_low", "asks", "bids", "update_id")

    def __init__(
        self,
        update_id: int,
        bids: Rows,
        asks: Rows,
        limit: int,
        chained: bool,
        side: type[BookSide] = BookSide,
    ) -> None:
        self.update_id = update_id
        self.bids = side(1, bids, limit)
        self.asks = side(-1, asks, limit)
        self._chained = chained
        self._has_joined = False
        # A book that came whole never runs short of known levels.
        self._low = (limit + 1) // 2 if self.bids.is_truncated or self.asks.is_truncated else 0

    def apply(self, diff: Event) -> bool:
        """Return false for a diff that the book already includes."""
        (last, previous, view), known = diff, self.update_id
        # A snapshot can fall anywhere in a diff or, in a quiet market, between two. Once a chain
        # has begun, each diff must name exactly the one before it.
        if last < known or (last == known and (self._has_joined or not self._chained)):
            return False
        if previous != known and (
            previous is None or previous > known or (self._chained and self._has_joined)
        ):
            raise Broken(f"updates between {known} and {last} were missed")
        bids, asks = view._rows()
        self.bids.apply(bids)
        self.asks.apply(asks)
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
