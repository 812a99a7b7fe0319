"""Where a stream connection goes, and what it needs to get there."""

from collections.abc import Callable
from typing import NamedTuple

from binance_async.core.errors import ConfigError
from binance_async.session.session import Session
from binance_async.transport.failures import NotSent, Refused
from binance_async.transport.socket import Socket

_KEY_ADVICE = "sbe=True needs an Ed25519 API key"


class Route(NamedTuple):
    path: str
    sbe: bool

    def describe(self, session: Session) -> str:
        where = self.path and f" on {self.path}"
        return f"the {session.profile.name}{' SBE' if self.sbe else ''} streams{where}"

    def check(self, session: Session) -> None:
        """Raise if this client could never connect."""
        if not self.sbe:
            return
        if session.hosts.sbe is None:
            raise ConfigError("this venue has no SBE streams: leave out sbe=True")
        signer = session.identity.signer
        if session.identity.api_key is None:
            raise ConfigError(f"{_KEY_ADVICE}: pass api_key (its private key is not needed)")
        if signer is not None and signer.kind != "ed25519":
            raise ConfigError(f"{_KEY_ADVICE}, and this client's is {signer.kind.upper()}")

    async def dial(self, session: Session, on_message: Callable[[bytes], None]) -> Socket:
        # Names go in requests and never in the URL, so none needs escaping.
        hosts, dial = session.hosts, session.sockets.dial
        if not self.sbe:
            return await dial(f"{hosts.streams}{self.path}/stream", on_message)
        headers = {hosts.api_key_header: session.identity.api_key or ""}
        try:
            return await dial(f"{hosts.sbe}{self.path}/stream", on_message, headers=headers)
        except Refused as refused:
            # Binance does not say how it answers a bad key, and a 403 may be its firewall.
            advice = f"{refused}: {_KEY_ADVICE} that allows this address, and a venue with SBE"
            if refused.status in (400, 401, 404):
                raise ConfigError(advice) from None
            raise (NotSent(advice) if refused.status == 403 else refused) from None
