"""argparse, made safe for a tool that sits next to secrets."""

import argparse
import os
import re
from collections.abc import Sequence
from math import isfinite
from typing import Any, NoReturn

from binance_async.core.errors import ConfigError
from binance_async.core.products import NAMESPACES

_SECRET_FLAG = re.compile(r"--?[\w-]*(secret|key|passphrase|password|token)", re.IGNORECASE)
_ECHO = re.compile(r"""(invalid choice|value|explicit argument):? ('.*?'|".*?")(?= \(choose|$)""")


class Parser(argparse.ArgumentParser):
    """Raises ``ConfigError``, takes no abbreviations, and never repeats a value that it refuses."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )

    def error(self, message: str) -> NoReturn:
        message = _ECHO.sub(r"\1", message)
        raise ConfigError(f"{message}. See `{self.prog} --help`.")

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        if any(_SECRET_FLAG.match(word.partition("=")[0]) for word in words):
            raise ConfigError(
                "no option takes a key or a secret, since other users and the shell's history "
                "would see it. Set BINANCE_API_KEY, and BINANCE_API_SECRET or "
                "BINANCE_PRIVATE_KEY, in the environment or in an --env-file."
            )
        args, rest = self.parse_known_args(words)
        for word in rest:
            if word.startswith("-"):
                name = re.match(r"--[a-z-]{1,24}(?==|$)|-[a-zA-Z]", word)
                self.error(f"unknown option {name[0]}" if name else "unknown option")
        if rest and not hasattr(args, "pairs"):
            self.error("too many arguments")
        if rest:  # Before Python 3.12, an option ends a list of positional arguments.
            args.pairs = [*args.pairs, *rest]
        return args


def add_operation(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "operation",
        nargs="?",
        metavar="PRODUCT.NAME",
        help=f"leave it out, or give only a product ({', '.join(NAMESPACES)}), for a list",
    )
    parser.add_argument("pairs", nargs="*", metavar="name=value", help="its parameters")
    parser.add_argument("--describe", action="store_true", help="show its help and parameters")


def seconds(text: str) -> float:
    number = float(text)
    if not isfinite(number) or number <= 0:
        raise argparse.ArgumentTypeError("must be a number of seconds above 0")
    return number


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


def file_name(text: str) -> str:
    if not os.path.basename(text):  # A Path would drop the slash, and make a file of the folder.
        raise argparse.ArgumentTypeError("must end in the name of a file")
    return text


def split_pairs(words: Sequence[str]) -> dict[str, str]:
    """Read ``name=value`` arguments, in their order."""
    pairs: dict[str, str] = {}
    for place, word in enumerate(words, 1):
        name, equals, value = word.partition("=")
        if not equals or not re.fullmatch(r"[A-Za-z_][\w.\[\]-]{0,39}", name):
            raise ConfigError(f"parameter number {place} is not of the form name=value")
        if re.search("secret|passphrase|password|private.?key", name, re.IGNORECASE):
            raise ConfigError(f"{name} is no parameter: secrets come from the environment")
        if name in pairs:
            raise ConfigError(f"{name} is given twice")
        pairs[name] = value
    return pairs
