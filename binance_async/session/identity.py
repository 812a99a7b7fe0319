"""Whose calls these are."""

import hashlib
import re
from typing import Any

from binance_async.core.auth.signing import clean_token, make_signer
from binance_async.core.endpoint import SIGNED, Security
from binance_async.core.errors import ConfigError

_is_group = re.compile(r"[A-Za-z0-9_.:-]{1,64}").fullmatch


class Identity:
    __slots__ = ("account", "api_key", "budget_owner", "signer")

    def __init__(
        self,
        api_key: str | None,
        secret: str | None,
        private_key: Any,
        passphrase: Any,
        account_group: str | None = None,
    ) -> None:
        self.api_key = None if api_key is None else clean_token(api_key, "api_key")
        self.signer = make_signer(secret, private_key, passphrase)
        if self.signer is not None and self.api_key is None:
            raise ConfigError("api_key is missing: a secret or private key cannot be used alone")
        #: Names this key without revealing it.
        self.account = hashlib.sha256((self.api_key or "").encode()).hexdigest()[:16]
        #: Whose order counts and other budgets it draws on, here and in a shared store.
        self.budget_owner = self.account
        if account_group is not None:
            if not (isinstance(account_group, str) and _is_group(account_group)):
                raise ConfigError(
                    "account_group must be 1 to 64 letters, digits and the signs _ . : -"
                )
            self.budget_owner = hashlib.sha256(f"group {account_group}".encode()).hexdigest()[:16]

    def require(self, security: Security, operation: str) -> None:
        if self.api_key is None:
            needs = "api_key, and api_secret or private_key" if security is SIGNED else "api_key"
            raise ConfigError(f"{operation} needs {needs}")
        if security is SIGNED and self.signer is None:
            raise ConfigError(f"{operation} is signed, so it needs api_secret or private_key")
