"""The readers of an account's events, and how they are told of an outage."""

import asyncio
from typing import Protocol

from binance_async.core.account_events import UserEvent
from binance_async.core.errors import BinanceError
from binance_async.core.observer import Gap
from binance_async.live.account.state import OrderKey
from binance_async.session.session import Session

# A gap is reported once events flow again, so that a read over REST covers it, or else this late.
_GAP_NOTICE_SECONDS = 1.0


class Listener(Protocol):
    #: A connection that stays further behind than this many seconds is replaced.
    max_age: float

    def on_event(self, event: UserEvent) -> None: ...

    def on_acknowledged(self, order: OrderKey, client_id: str | None) -> None:
        """This client has placed, changed or cancelled an order of the account."""

    def on_proof(self) -> None:
        """The feed's ``age`` has fallen."""

    def on_lost(self, reason: str, since: float) -> None:
        """Events have stopped. All up to ``since``, in epoch milliseconds, have come."""

    def on_gap(self, gap: Gap) -> None: ...

    def on_restored(self) -> None:
        """Events flow again. The first of them comes after this call."""

    def on_failed(self, error: BinanceError) -> None:
        """Events have stopped for good."""


class Listeners:
    def __init__(self, session: Session, name: str) -> None:
        #: Replaced and never changed, so that a listener may leave while an event goes round.
        self.active: tuple[Listener, ...] = ()
        #: Why events have stopped, until they flow again.
        self.loss: str | None = None
        self._session = session
        self._name = name
        self._gap_timer: asyncio.TimerHandle | None = None

    def lose(self, reason: str, since: float) -> None:
        self.loss = reason
        self._gap_timer = self._session.loop.call_later(_GAP_NOTICE_SECONDS, self._gap, reason)
        for listener in self.active:
            listener.on_lost(reason, since)

    def restore(self) -> None:
        if self.loss is not None:
            reason, self.loss = self.loss, None
            self._gap(reason)
            for listener in self.active:
                listener.on_restored()

    def cancel_gap(self) -> None:
        if self._gap_timer is not None:
            self._gap_timer.cancel()
            self._gap_timer = None

    def _gap(self, reason: str) -> None:
        if self._gap_timer is not None:
            self.cancel_gap()
            gap = Gap((self._name,), reason)
            self._session.observer.gap(gap)
            for listener in self.active:
                listener.on_gap(gap)
