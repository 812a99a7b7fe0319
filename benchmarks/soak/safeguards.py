"""Ways to break the client, to show that the audit notices.

The client has few such switches, so most of these patch a private name. Each is looked up only when
it is used: a rename breaks that one case, and not the soak.
"""

from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pkgutil import resolve_name
from unittest.mock import patch

from .bots import LIVE_OPTIONS


def _replace(name, new):
    return patch(f"binance_async.{name}", new)


def _wrap(name, wrapper):
    """``wrapper`` gets the usual function, and then its arguments."""
    usual = resolve_name(f"binance_async.{name}")
    return _replace(name, lambda *arguments: wrapper(usual, *arguments))


def _stub(name, result):
    return _replace(name, lambda *_, **__: result)


async def _nothing(*_):
    return None


def _trust_any_id():
    def look(usual, placement, write, evidence):
        return usual(placement, replace(write, callers_ids=False), evidence)

    return [_wrap("orders.recovery.placements.Placement.look", look)]


def _resend():
    async def again(usual, retry, failure):
        return failure.next.name == "IN_DOUBT" or await usual(retry, failure)

    return [_wrap("session.retry.Retry.again", again)]


def _ignore_sequence():
    def apply(usual, book, diff):
        return usual(book, (diff[0], book.update_id, *diff[2:]))

    return [
        _wrap("live.books.state.BookState.apply", apply),
        _stub("live.streams.topic.follows", True),
        # A book that is crossed or quiet is checked too, which would soon repair the damage.
        _stub("live.books.state.BookState.check", False),
        *SAFEGUARDS["silence-check"](),
    ]


def _keep_replies():
    kept = []

    def replied(usual, call, *arguments):
        vars(resolve_name("binance_async.session.call")).setdefault("kept", kept)
        kept.append(arguments)
        return usual(call, *arguments)

    return [_wrap("session.call.Call.replied", replied)]


#: Each gives the patches that switch it off.
SAFEGUARDS = {
    "send-once": _resend,
    "wait-for-expiry": lambda: [_stub("orders.recovery.placements.Placement.due", 0)],
    "wait-for-engine": lambda: [_stub("orders.recovery.evidence.Evidence.is_slow_for", False)],
    "tell-ids-apart": _trust_any_id,
    "reply-names-order": lambda: [
        _stub("orders.write.Write.replied", True),
        _stub("session.verdict._is_notice", False),
    ],
    "limiter": lambda: [
        _stub("limits.window.Window.fits", True),
        _stub("limits.window.Window.close", None),
    ],
    "ban-gate": lambda: [_stub("limits.limiter.Limiter.ban", None)],
    "firewall-pause": lambda: [_stub("limits.firewall.Refusals.add", 0)],
    "fill-recovery": lambda: [_replace("live.account.search.Search._read", _nothing)],
    "fill-memory": lambda: [_stub("live.account.fills.Seen.add", None)],
    "book-sequence": _ignore_sequence,
    "max-age": lambda: [patch.dict(LIVE_OPTIONS, max_age=None)],
    "silence-check": lambda: [_stub("live.books.silence.SilenceChecks.add", None)],
    "order-receipts": lambda: [_stub("live.account.receipts.Receipts.acknowledged", None)],
    "let-go": _keep_replies,
    "close": lambda: [_replace("transport.keeper.Keeper.close", _nothing)],
}


@contextmanager
def switched_off(names):
    with ExitStack() as stack:
        for name in names:
            for change in SAFEGUARDS[name]():
                stack.enter_context(change)
        yield
