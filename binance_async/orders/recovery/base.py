"""What every kind of write has in common, and the function from evidence to verdict."""

from collections.abc import Iterator
from typing import Any, ClassVar, Literal

from binance_async.core.endpoint import Endpoint, Params
from binance_async.core.errors import ConfigError
from binance_async.core.model import Model
from binance_async.orders.pending import Pending
from binance_async.orders.recovery.evidence import Evidence, Query, Unasked, Verdict, Wait, unknown
from binance_async.orders.recovery.lookup import Lookup
from binance_async.session import verdict

# All that a gateway's own JSON tends to hold.
_NOTICE_KEYS = frozenset({"message", "msg", "error", "detail", "status", "code"})
_WORDS_OF_SUCCESS = frozenset({"200", "0", "000000", "success", "ok"})


class Recovery:
    """How one kind of write is recognised and found again. This one cannot be found at all."""

    #: What it does to the order that its reply names.
    action: ClassVar[Literal["places", "renames", "cancels"] | None] = None
    #: What it places has a client id, and a halt needs no more than that to deal with it.
    sends_id: ClassVar[bool] = True
    #: Otherwise: the names under which its symbol is noted as traded, beside its product's.
    noted_as: ClassVar[tuple[str, ...]] = ()
    #: Whether it cancels orders, whatever else it does.
    cancels: ClassVar[bool] = False
    lookup: Lookup | None = None

    @property
    def item(self) -> "Recovery":
        """The kind of each of ``items``."""
        return self

    def items(self, params: Params) -> list[Params]:
        """The parts of the write that each have an outcome of their own."""
        return [params]

    def rows(self, items: list[Params], reply: Any) -> list[Any]:
        """For each item, the part of ``reply`` that settles it, or ``None``."""
        return [self.row(reply)]

    def row(self, reply: Any) -> Any:
        """The part of ``reply`` that shows the write to be done, or ``None``."""
        return None

    def prepare(self, params: Params, fresh_ids: Iterator[str]) -> bool:
        """Add the ids that a lookup needs. Return true if the caller chose them."""
        return False

    def client_id_in(self, params: Params) -> str | None:
        return verdict.client_id(params)

    def how_to_ask(self, params: Params) -> str | None:
        """The user's call that shows what the write concerns."""
        return None

    def judge(self, write: Pending, evidence: Evidence) -> Verdict | Wait:
        return unknown("This client has no way to look it up.")


def judge(kind: Recovery, write: Pending, evidence: Evidence) -> Verdict | Wait | Query:
    """The verdict, or what it still needs: time, or one more answer. A pure function."""
    try:
        return kind.judge(write, evidence)
    except Unasked as missing:
        query: Query = missing.args[0]
        return query
    except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError, RecursionError):
        return unknown("The lookup failed too: its answer is unreadable.", final=False)


def give_id(params: Params, name: str, fresh_ids: Iterator[str]) -> bool:
    """Make sure that ``params`` has an id. Return true if it is the caller's own."""
    if name not in params:
        params[name] = next(fresh_ids)
        return False
    if params[name] == "":  # The exchange would choose one, and the write could not be found.
        raise ConfigError("a client id cannot be empty: leave it out to have one made")
    params[name] = str(params[name])
    return True


def is_foreign(endpoint: Endpoint[Any], reply: Any) -> bool:
    """Whether a success, for a write that no lookup follows, does not look like the exchange's."""
    model = endpoint.returns
    if isinstance(model, type) and issubclass(model, Model) and model._keys:
        keys = {str(key).partition(".")[0] for keys in model._keys.values() for key in keys}
        return type(reply) is not dict or keys.isdisjoint(reply)
    # A path that we do not know may be answered with anything.
    if endpoint.operation and type(reply) is dict and reply and reply.keys() <= _NOTICE_KEYS:
        words = (str(value).lower() for value in reply.values() if isinstance(value, str | int))
        return _WORDS_OF_SUCCESS.isdisjoint(words)
    return False


UNFINDABLE = Recovery()
