"""A client's settings from the environment and from a ``.env`` file."""

import codecs
import io
import os
import re
from pathlib import Path
from typing import Any

from binance_async.core.errors import ConfigError

_SETTINGS = ("api_key", "api_secret", "private_key", "passphrase", "venue")
_SIGNERS = ("api_secret", "private_key")


def settings_from_env(
    env_file: str | Path | None, overrides: dict[str, Any], *, one_venue: bool = False
) -> dict[str, Any]:
    """With ``one_venue``, a file and an environment that differ on the venue are an error."""
    settings: dict[str, Any] = {}
    if env_file == "":  # An unset shell variable must not mean production.
        raise ConfigError("the name of the env file is empty")
    if not isinstance(env_file, str | os.PathLike | None):
        raise ConfigError(f"env_file must be a path, not a {type(env_file).__name__}")
    path = None if env_file is None else Path(os.path.expanduser(env_file))
    text, in_file = _read(path) if path else ("", {})
    layers = _pick(in_file), _pick(os.environ), overrides
    venues = {layer["venue"].strip().lower() for layer in layers[:2] if "venue" in layer}
    if one_venue and len(venues) > 1 and "venue" not in overrides:
        raise ConfigError(f"{env_file} and the environment differ on BINANCE_VENUE: pass --venue")
    if path and (key := layers[0].get("private_key")) and os.path.isfile(path.parent / key):
        layers[0]["private_key"] = path.parent / key
    for layer in layers:
        if any(layer.get(name) is not None for name in _SIGNERS):
            for name in _SIGNERS:  # One layer's key replaces another's, whichever kind it is.
                settings.pop(name, None)
        settings |= layer
    if "venue" not in settings:
        _refuse_failed_venue(text)
    return settings


def _refuse_failed_venue(text: str) -> None:
    """Someone who tried to name a venue and failed did not mean the default, production."""
    from difflib import get_close_matches

    # The file's text and not its settings, since a stray quote or word can hide a line.
    uncommented = re.sub(r"(?m)(^|\s)#.*", "", text)
    written = re.findall(r"(?i)\b((?:binance )?[\w.-]+)['\" \t]*[=:]", uncommented)
    for name in (*written, *os.environ):
        if get_close_matches(re.sub("[^A-Z]", "", name.upper()), ["BINANCEVENUE"], cutoff=0.88):
            problem = "should be BINANCE_VENUE"
            if name == "BINANCE_VENUE":
                problem = "is empty, or is not NAME=value on a line of its own"
            raise ConfigError(
                f"{name} {problem}: set it to production, testnet, demo, us or an origin"
            )


def _pick(variables: Any) -> dict[str, Any]:
    values = {name: variables.get(f"BINANCE_{name.upper()}") for name in _SETTINGS}
    return {name: value for name, value in values.items() if value and value.strip()}


def _read(path: Path) -> tuple[str, dict[str, str | None]]:
    """The file's text, and what it sets."""
    from dotenv.parser import parse_stream

    try:
        data = path.read_bytes()
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        # Files that were joined have a BOM in the middle too.
        text = data.decode("utf-16" if wide else "utf-8").replace("\ufeff", "")
        text = re.sub(r"\r\n?", "\n", text)
    except OSError as error:
        problem = error.strerror
    except UnicodeError:
        problem = "it is neither UTF-8 nor UTF-16 text"
    except ValueError:
        problem = "not a valid path"
    else:
        # No $ expansion: a passphrase is taken as it stands.
        bindings = list(parse_stream(io.StringIO(text)))
        # A skipped BINANCE_VENUE line would send a test bot to production.
        broken = [b.original.line for b in bindings if b.error and "BINANCE_" in b.original.string]
        broken += [b.original.line for b in bindings if _is_bare(b.key, b.value)]
        values = {binding.key: binding.value for binding in bindings if binding.key}
        if broken:
            problem = f"the setting at or after line {broken[0]} is not NAME=value"
        elif "\0" in text or not _pick(values):
            problem = "it sets no BINANCE_ variable"
        else:
            return text, values
    # The file's contents, passed by mistake for its name, must not be echoed.
    shown = "" if "BINANCE_" in str(path) and "=" in str(path) else f" {path}"
    raise ConfigError(f"cannot use the env file{shown}: {problem}")


def _is_bare(name: str | None, value: str | None) -> bool:
    return name is not None and name.startswith("BINANCE_") and value is None
