"""One signer for both transports, and the two ways of laying out what it signs."""

import re
from binascii import b2a_base64
from collections.abc import Callable
from typing import Any, Literal

from binance_async.core.encoding import query_string
from binance_async.core.endpoint import Params
from binance_async.core.errors import ConfigError

try:
    # Python 3.11's own. For an order's few blocks, copying OpenSSL's state costs more than hashing.
    from _sha256 import sha256  # type: ignore[import-not-found]
except ImportError:
    from hashlib import sha256

KeyKind = Literal["hmac", "rsa", "ed25519"]
_BLOCK = 64
_is_printable = re.compile(r"[!-~]+").fullmatch


class Signer:
    """Signs bytes: hex for HMAC-SHA256, base64 for RSA and Ed25519.

    ``after(start)`` is a ``sign`` for texts that all begin with ``start``, given only the rest.
    """

    __slots__ = ("after", "kind", "sign")

    def __init__(self, kind: KeyKind, after: Callable[[bytes], Callable[[bytes], str]]) -> None:
        self.kind = kind
        self.after = after
        self.sign = after(b"")

    def __repr__(self) -> str:
        return f"<Signer {self.kind}>"

    def rest(self, query: str, body: str) -> tuple[str, str]:
        """Sign the query and then the body, and add the signature to whichever comes last."""
        signature = self.sign((query + body).encode())
        if self.kind != "hmac":
            signature = signature.replace("+", "%2B").replace("/", "%2F").replace("=", "%3D")
        if body:
            return query, f"{body}&signature={signature}"
        return f"{query}&signature={signature}", body


def rest_text(query: Params, body: Params | None) -> tuple[str, str]:
    """The query string and form body, exactly as they are signed and sent."""
    return query_string(query) if query else "", query_string(body) if body else ""


def make_signer(secret: str | bytes | None, private_key: Any, passphrase: Any) -> Signer | None:
    if secret is not None and private_key is not None:
        raise ConfigError("give api_secret or private_key, not both")
    if private_key is not None:
        return _key_signer(private_key, passphrase)
    if secret is None:
        return None
    return _hmac_signer(clean_token(secret, "api_secret").encode())


def _hmac_signer(key: bytes) -> Signer:
    """RFC 2104, with the padded keys and the start hashed in advance. ``hmac`` is slower."""
    block = (sha256(key).digest() if len(key) > _BLOCK else key).ljust(_BLOCK, b"\0")
    inner_key, outer_key = (bytes(b ^ pad for b in block) for pad in (0x36, 0x5C))

    def after(start: bytes) -> Callable[[bytes], str]:
        inner_start, outer_start = sha256(inner_key + start), sha256(outer_key)

        def sign(payload: bytes) -> str:
            inner, outer = inner_start.copy(), outer_start.copy()
            inner.update(payload)
            outer.update(inner.digest())
            signature: str = outer.hexdigest()
            return signature

        return sign

    return Signer("hmac", after)


def _key_signer(source: Any, passphrase: Any) -> Signer:
    # Imported here because cryptography is slow to load, and HMAC keys never need it.
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.asymmetric import padding, rsa

    from binance_async.core.auth.keys import load_private_key

    key = load_private_key(source, passphrase)
    if isinstance(key, rsa.RSAPrivateKey):
        sign, scheme = key.sign, (padding.PKCS1v15(), hashes.SHA256())
        return Signer("rsa", lambda start: lambda rest: _base64(sign(start + rest, *scheme)))
    sign_whole = key.sign
    return Signer("ed25519", lambda start: lambda rest: _base64(sign_whole(start + rest)))


def _base64(signature: bytes) -> str:
    return b2a_base64(signature, newline=False).decode()


def clean_token(token: str | bytes, name: str) -> str:
    """An API key or secret, without the whitespace and quotes that pasting adds."""
    if isinstance(token, bytes):
        token = token.decode("utf-8", "replace")
    if not isinstance(token, str):
        raise ConfigError(f"{name} must be text, not a {type(token).__name__}")
    if "-----" in token:
        raise ConfigError(f"{name} holds a PEM key: pass the private key as private_key")
    token = token.strip("\ufeff\u200b\xa0 \t\r\n\"'")
    if not token:
        raise ConfigError(f"{name} is empty")
    if not _is_printable(token):
        raise ConfigError(f"{name} has a space, a line break or a non-ASCII character inside it")
    return token
