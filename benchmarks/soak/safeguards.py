"""Ways to break the client, to show that the audit notices. The client has no such switches."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from binance_async.limits.limiter import Limiter
from binance_async.limits.window import Window
from binance_async.live.account.fills import Seen
from binance_async.live.account.search import Search
from binance_async.live.books.state import BookState
from binance_async.orders.recovery import Placement, search
from binance_async.session.call import Call
from binance_async.session.retry import Retry
from binance_async.session.verdict import Next
from binance_async.transport.keeper import Keeper


async def _nothing(*_):
    return None


def _resend():
    usual = Retry.again

    async def again(self, failure):
        return failure.next is Next.IN_DOUBT or await usual(self, failure)

    return [patch.object(Retry, "again", again)]


def _trust_the_first_lookup():
    return [patch.object(search, "_SAFELY_PAST_MS", -60_000)]


def _trust_any_id():
    return [patch.object(Placement, "_is_earlier", lambda *_: False)]


def _ignore_limits():
    return [patch.object(Window, "fits", lambda *_: True), patch.object(Window, "close")]


def _ignore_bans():
    return [patch.object(Limiter, "ban")]


def _skip_missed_fills():
    return [patch.object(Search, "_read", _nothing)]


def _forget_fills():
    return [patch.object(Seen, "add", lambda *_: None)]


def _ignore_sequence():
    usual = BookState.apply

    def apply(self, diff):
        return usual(self, (diff[0], self.update_id, diff[2]))

    # A crossed book is rebuilt too, which would soon repair most of the damage.
    return [
        patch.object(BookState, "apply", apply),
        patch.object(BookState, "check", lambda _: False),
    ]


def _keep_replies():
    usual, kept = Call.replied, []

    def replied(self, *arguments):
        kept.append(usual(self, *arguments))
        return kept[-1]

    return [patch.object(Call, "replied", replied)]


def _leave_connections():
    return [patch.object(Keeper, "close", _nothing)]


SAFEGUARDS = {
    "send-once": _resend,
    "wait-for-expiry": _trust_the_first_lookup,
    "tell-ids-apart": _trust_any_id,
    "limiter": _ignore_limits,
    "ban-gate": _ignore_bans,
    "fill-recovery": _skip_missed_fills,
    "fill-memory": _forget_fills,
    "book-sequence": _ignore_sequence,
    "let-go": _keep_replies,
    "close": _leave_connections,
}


@contextmanager
def switched_off(names):
    with ExitStack() as stack:
        for name in names:
            for change in SAFEGUARDS[name]():
                stack.enter_context(change)
        yield
