"""Whose calls these are."""

import hashlib
from typing import Any

from binance_async.core.auth.signing import clean_token, make_signer
from binance_async.core.endpoint import SIGNED, Security
from binance_async.core.errors import ConfigError


class Identity:
    __slots__ = ("account", "api_key", "signer")

    def __init__(
        self, api_key: str | None, secret: str | None, private_key: Any, passphrase: Any
    ) -> None:
        self.api_key = None if api_key is None else clean_token(api_key, "api_key")
        self.signer = make_signer(secret, private_key, passphrase)
        if self.signer is not None and self.api_key is None:
            raise ConfigError("api_key is missing: a secret or private key cannot be used alone")
        #: Names this key's budgets, here and in a shared store, without revealing it.
        self.account = hashlib.sha256((self.api_key or "").encode()).hexdigest()[:16]

    def require(self, security: Security, operation: str) -> None:
        if self.api_key is None:
            needs = "api_key, and api_secret or private_key" if security is SIGNED else "api_key"
            raise ConfigError(f"{operation} needs {needs}")
        if security is SIGNED and self.signer is None:
            raise ConfigError(f"{operation} is signed, so it needs api_secret or private_key")
