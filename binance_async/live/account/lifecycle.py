"""The states of a live account, and what moves it from one to the next. No I/O."""

from enum import Enum, auto


class State(Enum):
    NEW = auto()
    SUBSCRIBING = auto()
    #: No events come, and a snapshot would be out of date as soon as it was read.
    DISCONNECTED = auto()
    #: Events come and are applied, while REST supplies what came before them.
    RECONCILING = auto()
    #: The only state in which the account can be read.
    LIVE = auto()
    FAILED = auto()
    CLOSED = auto()


class Trigger(Enum):
    ENTER = auto()
    CONNECTED = auto()
    LOST = auto()
    #: The connection is open, but has left something out.
    MISSED = auto()
    RECONCILED = auto()
    FAIL = auto()
    CLOSE = auto()


_ENDINGS = {Trigger.FAIL: State.FAILED, Trigger.CLOSE: State.CLOSED}
_SUBSCRIBED = _ENDINGS | {Trigger.LOST: State.DISCONNECTED}

#: A trigger that a state does not list is ignored there.
TRANSITIONS: dict[State, dict[Trigger, State]] = {
    State.NEW: {Trigger.ENTER: State.SUBSCRIBING, Trigger.CLOSE: State.CLOSED},
    State.SUBSCRIBING: _SUBSCRIBED | {Trigger.CONNECTED: State.RECONCILING},
    State.DISCONNECTED: _SUBSCRIBED | {Trigger.CONNECTED: State.RECONCILING},
    # A miss starts the reconciliation over: the snapshot under way may be older than the miss.
    State.RECONCILING: _SUBSCRIBED
    | {Trigger.MISSED: State.RECONCILING, Trigger.RECONCILED: State.LIVE},
    State.LIVE: _SUBSCRIBED | {Trigger.MISSED: State.RECONCILING},
    State.FAILED: {Trigger.CLOSE: State.CLOSED},
    State.CLOSED: {},
}
ENDED = (State.FAILED, State.CLOSED)
