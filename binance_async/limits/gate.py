"""Whether calls may go, whatever the count says. No I/O: every method is told the time."""

from enum import StrEnum, auto

# How long the first call is waited for, before the default limits are trusted.
_WARMING_MS = 1000
# How long a probe is waited for. More calls into a limit that still holds would risk a ban.
_PROBING_MS = 5000


class State(StrEnum):
    #: Nothing has been sent, so what other programs have used is unknown.
    COLD = auto()
    #: The first call is on its way. The rest wait for its count.
    WARMING = auto()
    OPEN = auto()
    #: The server refused a call. Nothing goes until ``closed_until``, and then one call.
    CLOSED = auto()
    #: That one call, the probe, is on its way. The rest wait to see whether it gets through.
    PROBING = auto()


class Event(StrEnum):
    SENT = auto()
    #: A call was let through, and then did not leave.
    UNSENT = auto()
    #: Its reply shows that the server accepts calls.
    PASSED = auto()
    #: It ended without showing that, for example with a gateway's error.
    FAILED = auto()
    #: The server has told us to back off.
    REFUSED = auto()


COLD, WARMING, OPEN, CLOSED, PROBING = State
SENT, UNSENT, PASSED, FAILED, REFUSED = Event

#: An event that is not listed for a state changes nothing.
TRANSITIONS: dict[State, dict[Event, State]] = {
    COLD: {SENT: WARMING, PASSED: OPEN, FAILED: OPEN, REFUSED: CLOSED},
    WARMING: {PASSED: OPEN, FAILED: OPEN, REFUSED: CLOSED},
    OPEN: {REFUSED: CLOSED},
    # PASSED comes from a slow probe, after the next one has failed.
    CLOSED: {SENT: PROBING, PASSED: OPEN, REFUSED: CLOSED},
    # SENT comes when the last probe is overdue.
    PROBING: {SENT: PROBING, UNSENT: CLOSED, PASSED: OPEN, FAILED: CLOSED, REFUSED: CLOSED},
}


class Gate:
    __slots__ = ("closed_until", "overdue_at", "state")

    def __init__(self, state: State) -> None:
        self.state = state
        self.closed_until = 0.0
        #: When the call that others are waiting for is given up on.
        self.overdue_at = 0.0

    def admits(self, now: float, busy: bool) -> bool:
        """``busy`` says that this call would add to a cost that is already in flight."""
        if now < self.closed_until:
            return False
        if self.state is PROBING or (self.state is WARMING and busy):
            return now >= self.overdue_at
        return True

    def is_retrying(self, at: float) -> bool:
        """Whether a call at that time tests a refusal whose wait is over."""
        return self.state in (CLOSED, PROBING) and at >= self.closed_until

    def on_sent(self, now: float) -> None:
        if self._move(SENT):
            self.overdue_at = now + (_PROBING_MS if self.state is PROBING else _WARMING_MS)

    def on_unsent(self) -> None:
        self._move(UNSENT)

    def on_ended(self, sent_at: float, passed: bool) -> None:
        if sent_at >= self.closed_until:  # An older call says nothing about the present.
            self._move(PASSED if passed else FAILED)
        if self.state is OPEN:
            self.closed_until = 0.0  # The pause stays over, even if the clock is set back.

    def on_abandoned(self, sent_at: float) -> None:
        if self.is_retrying(sent_at):
            self.close(sent_at + _PROBING_MS)  # For all we know, it was refused.

    def close(self, until: float) -> None:
        if until > self.closed_until:
            self.closed_until = until
            self._move(REFUSED)

    def _move(self, event: Event) -> bool:
        moves = TRANSITIONS[self.state]
        self.state = moves.get(event, self.state)
        return event in moves
