"""Show the exact payload and signature of a request, for chasing a -1022.

  binance-async sign symbol=BTCUSDT side=BUY --timestamp 1499827319559
  binance-async sign --transport ws symbol=BTCUSDT side=BUY

Give Binance's own names, in the order that they are sent, with values not yet percent-encoded.
Nothing is sent. The output is a valid request until its timestamp expires, and on ws it includes
the API key: take care where you paste it.
"""

import argparse
import re
import time

from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.cli.parsing import count, split_pairs
from binance_async.cli.settings import read_settings
from binance_async.core.auth.signing import clean_token, make_signer, rest_text
from binance_async.core.encoding import encode_untyped, sorted_payload
from binance_async.core.errors import ConfigError


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("pairs", nargs="*", metavar="name=value", help="the query, or the parameters on ws")
    add("--body", action="append", default=[], metavar="name=value", help="one form field; repeats")
    add("--transport", choices=("rest", "ws"), default="rest", help="default: rest")
    stamp = parser.add_mutually_exclusive_group().add_argument
    stamp("--timestamp", type=count, metavar="MS", help="default: this machine's time")
    stamp("--no-timestamp", action="store_true", help="sign only what is given")


def run(args: argparse.Namespace) -> int:
    query, body = encode_untyped(split_pairs(args.pairs)), encode_untyped(split_pairs(args.body))
    given = query | body
    if "signature" in given:
        raise ConfigError("leave signature out: it is not part of what is signed")
    if body and args.transport == "ws":
        raise ConfigError("the WebSocket API has no body: give those parameters without --body")
    if "timestamp" in given and args.timestamp:
        raise ConfigError("timestamp is given twice")
    if "timestamp" not in given and not args.no_timestamp:
        (body or query)["timestamp"] = args.timestamp or time.time_ns() // 1_000_000
    for name, value in given.items():
        if re.search(r"&\w+=|%[0-9A-Fa-f]{2}", value):
            output.note(f"warning: {name} looks encoded already, but is signed as one plain value")

    settings = read_settings(args)
    signer = make_signer(*map(settings.get, ("api_secret", "private_key", "passphrase")))
    if signer is None:
        raise ConfigError("there is no key: set BINANCE_API_SECRET or BINANCE_PRIVATE_KEY")
    shown = {"key_type": signer.kind, "transport": args.transport}
    if args.transport == "ws":
        if "apiKey" not in query and "api_key" not in settings:
            raise ConfigError("the WebSocket API signs the API key too: set BINANCE_API_KEY")
        if "apiKey" not in query:
            query["apiKey"] = clean_token(settings["api_key"], "api_key")
        payload = sorted_payload(query).decode()
        shown |= {"payload": payload, "signature": signer.sign(payload.encode())}
    else:
        parts = rest_text(query, body)
        payload = "".join(parts)
        shown |= {"payload": payload, "signature": signer.sign(payload.encode())}
        shown |= zip(("query", "body"), signer.rest(*parts), strict=True)
    if args.json:
        output.say_json(shown)
    else:
        output.say_pairs({name: value for name, value in shown.items() if value})
    return Exit.OK
