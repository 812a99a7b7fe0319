"""From the common options to a client, and whether its venue trades real money."""

import argparse
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from binance_async.cli.parsing import seconds
from binance_async.client import Client
from binance_async.core.auth.environment import settings_from_env
from binance_async.core.products import DEFAULT, products
from binance_async.core.venue import Venue


def add_timeout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", type=seconds, default=10, metavar="SECONDS", help="for a reply (default: 10)"
    )


def read_settings(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments of ``Client``: options win over the environment, and that over the file."""
    given = {name: getattr(args, name, None) for name in ("venue", "timeout", "recv_window")}
    overrides = {name: value for name, value in given.items() if value is not None}
    # A forgotten export must not quietly redirect `--env-file testnet.env --yes`.
    return settings_from_env(args.env_file, overrides, one_venue=True)


def make_client(args: argparse.Namespace) -> Client:
    return Client(**read_settings(args))


def may_be_real_money(venue: Venue) -> bool:
    """True unless known otherwise: production has many host names, and gateways any."""
    host = _host(venue._hosts(DEFAULT).rest)
    practice = {
        _host(known._hosts(product.name).rest)
        for known in (Venue.TESTNET, Venue.DEMO)
        for product in products()
        if known.name in product.hosts
    }
    try:
        return not ip_address(host).is_loopback
    except ValueError:
        return host != "localhost" and host not in practice


def _host(origin: str) -> str:
    return (urlsplit(origin).hostname or "").rstrip(".")
