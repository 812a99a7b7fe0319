"""One attempt at a call that holds its reservation: stamp, sign, send, and settle the limiter."""

import asyncio
import logging
from collections.abc import Mapping
from math import floor
from typing import TYPE_CHECKING, Any

from binance_async.core.auth.signing import rest_text
from binance_async.core.encoding import sorted_payload
from binance_async.core.endpoint import PUBLIC, READ, SIGNED, Endpoint, Params, nothing, plain_json
from binance_async.limits.window import Charge, Window
from binance_async.session import verdict
from binance_async.session.backoff import Backoff
from binance_async.session.options import Options
from binance_async.session.verdict import Failure, Next
from binance_async.transport.failures import Lost, NotSent
from binance_async.transport.rest import Rest
from binance_async.transport.ws_api import ApiConnection

if TYPE_CHECKING:
    from binance_async.session.session import Session

logger = logging.getLogger("binance_async.session")

_NO_REPORTS: Mapping[Window, int] = {}
# These carry their own key and signature even on a connection that is logged on.
_ALWAYS_SIGNED = frozenset({"session.logon", "userDataStream.subscribe.signature"})
_NOTEWORTHY = frozenset({"session.logon", "session.logout", "exchangeInfo"})
_UNTYPED = (nothing, plain_json)


class Sender:
    """Each method returns the reply's JSON, or a ``Failure``."""

    def __init__(self, session: "Session") -> None:
        self._session = session
        self._signer: Any = session.identity.signer
        self._key_pair = f"apiKey={session.identity.api_key}&".encode()
        self._stats = session.observer.stats
        self._text_flags = session.profile.text_flags
        self._stamp_unit = 1000.0 if session.microseconds else 1.0
        self.backoff = Backoff(session)
        self.http = Rest(session.wiring.network)
        self._public_headers = {"X-MBX-TIME-UNIT": "MICROSECOND"} if session.microseconds else {}
        self._keyed_headers = self._public_headers | {
            session.wiring.venue.api_key_header: session.identity.api_key or ""
        }

    async def ws(
        self,
        connection: ApiConnection,
        endpoint: Endpoint[Any],
        params: Params,
        options: Options,
        charge: Charge,
        ticket: int,
        now: float,
    ) -> Any:
        session, method = self._session, endpoint.ws or ""
        reports, succeeded = _NO_REPORTS, False
        try:
            wire = _with_text_flags(params) if self._text_flags else params.copy()
            if endpoint.security is SIGNED:
                self._stamp(wire, wire, options, now)
                if not connection.logged_on or method in _ALWAYS_SIGNED:
                    payload = sorted_payload(wire)
                    wire["apiKey"] = session.identity.api_key
                    # The key is a third of the text, and nearly always sorts first.
                    payload = self._key_pair + payload if payload > b"b" else sorted_payload(wire)
                    wire["signature"] = self._signer.sign(payload)
            elif endpoint.security is not PUBLIC:
                wire["apiKey"] = session.identity.api_key
            self._stats.requests += 1
            frame = await connection.request(method, wire, options.timeout)
            if "rateLimits" in frame and endpoint.trust_used_weight:
                reports = session.meter.read_entries(frame["rateLimits"])
            status = frame.get("status")
            if status == 200 and (result := frame.get("result")) is not None:
                succeeded = True
                if method in _NOTEWORTHY:
                    self._note_reply(connection, method, result)
                return result
            if type(status) is not int or status < 300:
                return Failure(Next.IN_DOUBT, f"{method} got a reply that cannot be read")
            failure = verdict.judge(method, status, frame.get("error"), session.profile)
            return self.backoff.apply(
                failure, charge, reports, self.backoff.seconds_until(failure.data)
            )
        except Lost as lost:
            session.limiter.abandon(charge, now)
            return Failure(Next.IN_DOUBT, f"{method}: {lost}", final=lost.final)
        except asyncio.CancelledError:
            session.limiter.abandon(charge, now)
            _warn_abandoned(endpoint, params)
            raise
        finally:
            session.limiter.settle(charge, ticket, reports, succeeded, now, session.clock)

    async def rest(
        self,
        endpoint: Endpoint[Any],
        params: Params,
        body: Params | None,
        options: Options,
        charge: Charge,
        ticket: int,
        now: float,
    ) -> Any:
        session = self._session
        reports, succeeded, sent = _NO_REPORTS, False, True
        try:
            if endpoint.security is SIGNED:
                params, body = params.copy(), body and body.copy()
                self._stamp(body or params, params, options, now)
                query, form = self._signer.rest(*rest_text(params, body))
            else:
                query, form = rest_text(params, body)
            self._stats.requests += 1
            status, headers, content = await self.http.send(
                endpoint.method,
                session.hosts.rest + endpoint.path,
                query,
                form,
                self._public_headers if endpoint.security is PUBLIC else self._keyed_headers,
                options.timeout,
            )
            if endpoint.trust_used_weight:
                reports = session.meter.read_headers(charge, headers)
            reply = verdict.parse_body(content)
            if content in (b"", b"null") and status < 300 and endpoint.returns in _UNTYPED:
                reply = {}
            if verdict.is_success(status, reply):
                succeeded = True
                if endpoint.path.endswith("/exchangeInfo"):
                    self._learn_limits(reply)
                    # A window that has just been learned was not part of this call's charge.
                    counts = session.meter.read_headers(session.meter.weight_windows(), headers)
                    new = {window: n for window, n in counts.items() if window not in reports}
                    session.limiter.observe(new, ticket, now, session.clock)
                return reply
            failure = verdict.judge(endpoint.name, status, reply, session.profile)
            return self.backoff.apply(
                failure, charge, reports, self.backoff.seconds_in(headers.get("Retry-After"))
            )
        except NotSent as error:
            sent = False
            return Failure(Next.FAILED, f"{endpoint.name}: {error}")
        except Lost as lost:
            session.limiter.abandon(charge, now)
            return Failure(Next.IN_DOUBT, f"{endpoint.name}: {lost}", final=lost.final)
        except asyncio.CancelledError:
            session.limiter.abandon(charge, now)
            _warn_abandoned(endpoint, params)
            raise
        finally:
            if sent:
                session.limiter.settle(charge, ticket, reports, succeeded, now, session.clock)
            else:
                session.limiter.release(charge, session.clock.now())

    def _stamp(self, last: Params, first: Params, options: Options, now: float) -> None:
        """Add to the part that is sent last whatever the caller has not set in either."""
        window: Any = options.recv_window
        if window is not None and "recvWindow" not in first:
            exact = self._session.profile.sub_millisecond
            last.setdefault("recvWindow", window if exact else max(1, int(window)))
        if "timestamp" not in first and "timestamp" not in last:
            last["timestamp"] = floor(now * self._stamp_unit)

    def _note_reply(self, connection: ApiConnection, method: str, result: Any) -> None:
        if method == "session.logon":
            connection.logged_on = True
        elif method == "session.logout":
            connection.logged_on = False
        else:
            self._learn_limits(result)

    def _learn_limits(self, info: Any) -> None:
        if isinstance(info, dict) and "rateLimits" in info:
            self._session.meter.learn(info["rateLimits"], complete=True)


def _with_text_flags(params: Params) -> Params:
    return {name: str(v).lower() if type(v) is bool else v for name, v in params.items()}


def _warn_abandoned(endpoint: Endpoint[Any], params: Params) -> None:
    if endpoint.effect != READ and not (endpoint.ws or "").startswith(("session.", "userData")):
        logger.warning(
            "%s (client id %s) was cancelled in flight, and may still take effect",
            endpoint.name,
            verdict.client_id(params),
        )
