"""Reads the command line, runs one command, and turns its end into an exit code."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module

from binance_async import __version__
from binance_async.cli import output
from binance_async.cli.exits import Declined, Exit, exit_for
from binance_async.cli.parsing import Parser
from binance_async.core.errors import BinanceError

# Each is a module with ``configure(parser)`` and ``run(args)``. Its docstring is its help.
_COMMANDS = (
    "demo",
    "sandbox",
    "doctor",
    "selftest",
    "call",
    "cancel-all",
    "watch",
    "history",
    "record",
    "journal",
    "sign",
    "keygen",
)

_EPILOG = """\
keys:
  BINANCE_API_KEY, with BINANCE_API_SECRET or BINANCE_PRIVATE_KEY (a key or its path, and
  BINANCE_PASSPHRASE if it is encrypted), from the environment or an --env-file.

exit codes:
  0 done              3 the exchange said no   6 unavailable, safe to repeat   9 not confirmed
  1 failed            4 key refused            7 outcome unknown: look first
  2 bad arguments     5 rate limited           8 only a part took effect"""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the ``binance-async`` command, and return its exit code."""
    words = list(sys.argv[1:] if argv is None else argv)
    with _standard_streams():
        try:
            code = _dispatch(words)
            sys.stdout.flush()
        except (Exception, KeyboardInterrupt) as error:
            code = exit_for(error)
            if code != Exit.PIPE_CLOSED:
                with suppress(OSError):  # The code must still tell what happened.
                    _report(error, as_json="--json" in words)
    return int(code)


@contextmanager
def _standard_streams() -> Iterator[None]:
    """Cope with streams that are closed, full, or in a narrow encoding."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            # Takes the free descriptor too: uvloop aborts if one of its own gets that number.
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode, closefd=False))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    yield
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:  # Python flushes once more as it exits, and would complain then.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _dispatch(words: list[str]) -> int:
    parser = _parser()
    try:
        args = parser.read(words)
    except SystemExit:  # After --help or --version.
        return Exit.OK
    if args.command is None:
        output.note(parser.format_help(), end="")
        return Exit.USAGE
    with _logging(args.verbose):
        code: int = args.run(args)
        return code


def _parser() -> Parser:
    parser = Parser(
        prog="binance-async",
        description="An unofficial client for Binance. `binance-async demo` needs no keys.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    _add_common(parser)
    parser.set_defaults(venue=None, env_file=None, json=False, verbose=False)
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")
    for name in _COMMANDS:
        module = import_module(f"binance_async.cli.{name.replace('-', '_')}")
        text = module.__doc__ or ""
        command = commands.add_parser(name, help=text.partition("\n")[0], description=text)
        module.configure(command)
        _add_common(command)
        command.set_defaults(run=module.run)
    return parser


def _add_common(parser: argparse.ArgumentParser) -> None:
    # With no defaults of its own, a command keeps what was given before its name.
    group = parser.add_argument_group("common options", argument_default=argparse.SUPPRESS)
    group.add_argument(
        "--venue",
        help="production, testnet, demo, us or an origin (default: BINANCE_VENUE, or production)",
    )
    group.add_argument("--env-file", metavar="FILE", help="read BINANCE_ variables from FILE")
    group.add_argument("--json", action="store_true", help="print only JSON on stdout")
    group.add_argument("-v", "--verbose", action="store_true", help="log each step on stderr")


class _LogNotes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        output.note(f"{record.levelname.lower()}: {record.getMessage()}")


@contextmanager
def _logging(verbose: bool) -> Iterator[None]:
    """Only this package logs at debug level: the libraries' debug logs quote what is sent."""
    root, own, handler = logging.getLogger(), logging.getLogger("binance_async"), _LogNotes()
    level = own.level
    own.setLevel(logging.DEBUG if verbose else logging.WARNING)
    root.addHandler(handler)
    try:
        yield
    finally:
        root.removeHandler(handler)
        own.setLevel(level)


def _report(error: BaseException, *, as_json: bool) -> None:
    text = " ".join([str(error), *getattr(error, "__notes__", ())])
    if isinstance(error, KeyboardInterrupt):
        text = "stopped before the end"
    elif isinstance(error, OSError):
        text = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
    elif not isinstance(error, BinanceError | Declined):
        text = f"{text} (this is a fault in binance-async {__version__}: please report it)"
    for name in ("API_SECRET", "PRIVATE_KEY", "PASSPHRASE"):  # It may be in the wrong variable.
        secret = os.environ.get(f"BINANCE_{name}", "").strip()
        if len(secret) >= 8 and not (name == "PRIVATE_KEY" and "." in secret):
            text = text.replace(secret, "<hidden>")
    output.note(f"{type(error).__name__}: {text}")
    if as_json:
        output.say_json(output.describe(error, text))
