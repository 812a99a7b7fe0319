"""Margin user data: listen tokens on the spot WebSocket API, and the v2 listen key."""

import secrets

from ..accounts import Account, Feed
from ..clock import Timer
from ..server.operations import Call
from ..server.ws_api import Session, housekeeping, session_of
from ..wire import DAY, Json, Refusal, Time, invalid
from .sheets import Margin, MarginAccount
from .trading import sheet_of


class UserData:
    def __init__(self, margin: Margin) -> None:
        self._margin = margin
        self._clock = margin.sapi.clock
        self._tokens: dict[str, tuple[MarginAccount, Time]] = {}
        self._subscriptions: dict[tuple[Session, MarginAccount], tuple[int, Timer]] = {}

        sapi = margin.sapi
        sapi.serve("POST v1/userListenToken", self._issue, 1, "UID", "API_KEY", housekeeping=True)
        margin.listen_keys.serve(sapi.api, "v2/margin/listen-key", self._feed, named=True)
        method = housekeeping("userDataStream.subscribe.listenToken", self._subscribe)
        sapi.spot.api.add(method)

    def migrate(self, account: Account) -> None:
        self._margin.migrated.add(account)
        self.expire_tokens(account)

    def expire_tokens(self, account: Account) -> None:
        self._tokens = {
            t: held for t, held in self._tokens.items() if held[0].account is not account
        }
        for session, sheet in list(self._subscriptions):
            if sheet.account is account:
                self._end(session, sheet)

    def _feed(self, account: Account) -> Feed:
        return self._margin.sheet(account).balances.feed

    def _issue(self, call: Call) -> Json:
        if call.account in self._margin.migrated:
            raise Refusal(-3086, "This account must use /sapi/v2/margin/listen-key.")
        sheet, validity = sheet_of(self._margin, call), call.params.integer("validity")
        if validity is not None and not 0 < validity <= DAY:
            raise invalid("validity")
        token, expiry = secrets.token_hex(32), Time(self._clock.now() + (validity or DAY))
        self._tokens[token] = sheet, expiry
        return {"token": token, "expirationTime": expiry}

    def _subscribe(self, call: Call) -> Json:
        """Subscribe, or extend the connection's subscription to the same account."""
        sheet, expiry = self._tokens.get(call.params.need("listenToken"), (None, 0))
        call.params.finish()
        if sheet is None or expiry <= self._clock.now():
            raise Refusal(-1209, "The listenToken is invalid or has expired.")
        for key, (number, _) in list(self._subscriptions.items()):
            if number not in key[0].subscriptions:
                self._end(*key)
        session = session_of(call)
        if known := self._subscriptions.get((session, sheet)):
            number = known[0]
            known[1].cancel()
        else:
            number = session.subscribe(sheet.balances.feed)
        timer = self._clock.at(expiry, lambda: self._end(session, sheet))
        self._subscriptions[session, sheet] = number, timer
        # In microseconds, whatever the connection's unit.
        return {"subscriptionId": number, "expirationTime": expiry * 1000}

    def _end(self, session: Session, sheet: MarginAccount) -> None:
        number, timer = self._subscriptions.pop((session, sheet))
        timer.cancel()
        session.unsubscribe(number)
