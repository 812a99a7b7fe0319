"""Run any operation, and print its reply.

  binance-async call spot.depth symbol=BTCUSDT limit=5
  binance-async call spot.place_order --describe
  binance-async call spot.ticker_price symbols=BTCUSDT,ETHUSDT
  binance-async call GET /sapi/v1/eth-staking/eth/quota

Names are those of the Python methods, or Binance's own after an HTTP method and a path. A write
asks first, unless the venue is the testnet, the demo or on loopback; with no terminal to ask at, it
is refused unless you pass --yes.
"""

import argparse
import asyncio
import json
import sys
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any

from binance_async.cli import output
from binance_async.cli.catalog import Catalog
from binance_async.cli.exits import Declined, Exit, exit_for
from binance_async.cli.parsing import add_operation
from binance_async.cli.requests import Request, is_raw, raw_request, typed_request
from binance_async.cli.running import run_async
from binance_async.cli.settings import add_timeout, make_client, may_be_real_money
from binance_async.client import Client
from binance_async.core.encoding import as_text
from binance_async.core.errors import BinanceError, ConfigError, OutcomeUnknown, Unavailable
from binance_async.core.model import Model

_HIDDEN = "<hidden>"


def configure(parser: argparse.ArgumentParser) -> None:
    add_operation(parser)
    add = parser.add_argument
    add("--transport", choices=("rest", "ws"), help="default: orders on ws, the rest on REST")
    add("-y", "--yes", action="store_true", help="do not ask before a write")
    add("--dry-run", action="store_true", help="show the request, and send nothing")
    add("--raw", action="store_true", help="print the reply under Binance's own names")
    add("--reveal", action="store_true", help="print listen keys and other secrets in the reply")
    add("--recv-window", metavar="MS", help="how long a signed call stays valid (default: 5000)")
    add("--signed", action="store_true", help="sign a request to a path that is not known")
    add("--weight", type=int, metavar="N", help="the weight of a path that is not known")
    add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    if is_raw(args):
        client = make_client(args)
        request = raw_request(args, client)
    else:
        catalog = Catalog("api")
        if catalog.browse(args.operation, args.describe, args.json):
            return Exit.OK
        operation = catalog.find(args.operation)
        arguments = operation.read(args.pairs)
        client = make_client(args)
        request = typed_request(args, client, operation, arguments)
    if args.dry_run:
        facts = {"venue": client.venue.name, "endpoint": request.endpoint.name}
        _print(facts | {"write": request.is_write, "params": request.params}, args.json)
        return Exit.OK
    if request.is_write and request.returns_secret and not args.reveal:
        raise ConfigError(f"{request.name} returns a secret only once: add --reveal to see it")
    if request.is_write and may_be_real_money(client.venue) and not args.yes:
        _confirm(client, request)
    reply = _send(client, request)
    _show(reply, request, args)
    return _batch_exit(reply) if isinstance(reply, list) else Exit.OK


def _send(client: Client, request: Request) -> Any:
    async def call() -> Any:
        async with client:
            work = request.send()
            return await (_await_write(client, work) if request.is_write else work)

    try:
        return run_async(call())
    except KeyboardInterrupt:
        if not request.is_write:
            raise
        text = f"stopped during {request.name}, which may take effect: look before repeating it"
        raise OutcomeUnknown(text, client_order_id=request.client_order_id) from None


def _show(reply: Any, request: Request, args: argparse.Namespace) -> None:
    hidden = frozenset() if args.reveal else request.secret_keys
    try:
        shown = _plain(reply, args.raw, args.reveal, hidden)
    except (ValueError, TypeError, ArithmeticError):
        output.note("A field of the reply has an unexpected type, so here it is as it came.")
        shown = _plain(reply, True, args.reveal, hidden)
    try:
        _print(shown, args.json)
    except OSError as error:
        if not request.is_write or isinstance(error, BrokenPipeError):
            raise
        # A plain failure would invite a script to send it again.
        raise OutcomeUnknown(
            f"{request.name} was answered, but the reply could not be printed "
            f"({error.strerror}): look before repeating it"
        ) from None


async def _await_write(client: Client, write: Coroutine[Any, Any, Any]) -> Any:
    """On a signal, close the client instead of cancelling: the write's error then names its id."""
    task = asyncio.create_task(write)
    try:
        await asyncio.wait([task])
    except asyncio.CancelledError:
        await client.close()
        with suppress(ConfigError, Unavailable):  # These would only say that it is closed.
            return await task
        raise
    return task.result()


def _confirm(client: Client, request: Request) -> None:
    where = f"{request.name} is a write on {client.venue.name}, where money may be real"
    if not sys.stdin.isatty():
        raise Declined(f"{where}. There is no terminal to ask at: pass --yes. Nothing was sent.")
    output.note(f"{where}:\n  {request.endpoint.name}")
    for name, value in request.params.items():
        output.note(f"    {name} = {as_text(value)}")
    if not output.ask("Send it?"):
        raise Declined("nothing was sent")


def _plain(value: Any, raw: bool, reveal: bool, hidden: frozenset[str]) -> Any:
    """A reply as lists and dicts. ``hidden`` has Binance's names for its secrets."""
    if isinstance(value, BinanceError):
        value = output.describe(value, str(value))
    elif isinstance(value, Model) and raw:
        value = value.raw
    elif isinstance(value, Model):
        secret = () if reveal else value._secret
        extra = {"recovered": True} if getattr(value, "recovered", False) else {}
        fields = output.fields(value).items()
        value = {k: _HIDDEN if k in secret else v for k, v in fields if v is not None} | extra
    if isinstance(value, dict):
        return {
            name: _HIDDEN if name in hidden else _plain(item, raw, reveal, hidden)
            for name, item in value.items()
        }
    if isinstance(value, list | tuple):
        return [_plain(item, raw, reveal, hidden) for item in value]
    return value


def _print(value: Any, as_json: bool) -> None:
    if as_json:
        output.say_json(value)
    else:
        output.say("ok" if value is None else _layout(value, ""))


def _layout(value: Any, indent: str) -> str:
    """Indented JSON, with a row such as a price level kept on one line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{_layout(k, '')}: {_layout(v, inner)}" for k, v in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value, default=output.jsonable, ensure_ascii=False)


def _batch_exit(items: list[Any]) -> Exit:
    """A batch returns its items' errors instead of raising them."""
    errors = [item for item in items if isinstance(item, BinanceError)]
    if not errors:
        return Exit.OK
    output.note(f"{len(errors)} of {len(items)} items met an error.")
    if any(isinstance(error, OutcomeUnknown) for error in errors):
        return Exit.OUTCOME_UNKNOWN
    return Exit.PARTIAL if len(errors) < len(items) else exit_for(errors[0])
