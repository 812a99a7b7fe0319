"""Private keys, read as people really paste them. No error here quotes the key."""

import base64
import binascii
import codecs
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey

from binance_async.core.errors import ConfigError

PrivateKey: TypeAlias = Ed25519PrivateKey | RSAPrivateKey
Loader: TypeAlias = Callable[[bytes, bytes | None], Any]

_BLOCK = re.compile(r"-+\s*BEGIN\s+([A-Z0-9\s]+?)\s*-{2,}(.*?)-+\s*END\s+[A-Z0-9\s]+-*", re.DOTALL)
_LEGACY_CIPHER = re.compile(
    r"Proc-Type:\s*4,\s*ENCRYPTED[\s\"'#>]*DEK-Info:\s*(AES-\d+-CBC,\w{32}|DES[\w-]+,\w{16})"
)
_OPENSSH_MAGIC = b"openssh-key-v1\0"
_MAX_FILE = 1 << 20
_PADDING = "\ufeff \t\r\n\"'"

_PUBLIC = "private_key is a public key: give Binance that one, and this client the private half"
_UNREADABLE = (
    "private_key is not a readable key: expected PEM, OpenSSH, base64 or DER, or the path of a "
    "file that exists and holds one"
)


def load_private_key(source: Any, passphrase: str | bytes | None = None) -> PrivateKey:
    """Parse text, bytes or a file, or check a ``cryptography`` key."""
    if isinstance(source, str) and _names_a_file(name := source.strip(_PADDING)):
        source = Path(name)
    if isinstance(source, os.PathLike):
        source = _read_file(Path(os.path.expanduser(source)))
    if isinstance(source, str | bytes | bytearray):
        if not isinstance(passphrase, str | bytes | None):
            raise ConfigError("passphrase must be text or bytes")
        if isinstance(passphrase, str):  # Under a narrow locale, os.environ escapes other bytes.
            passphrase = passphrase.encode(errors="surrogateescape")
        source = _decrypt(*_unwrap(source), passphrase or None)
    if isinstance(source, Ed25519PrivateKey | RSAPrivateKey):
        return source
    kind = type(source).__name__
    if "PublicKey" in kind:
        raise ConfigError(_PUBLIC)
    if hasattr(source, "curve"):
        kind = f"key on the curve {source.curve.name}"
    raise ConfigError(f"private_key is an unsupported {kind}: Binance takes Ed25519 and RSA keys")


def _names_a_file(text: str) -> bool:
    if re.search(r"BEGIN\s|\n| AAAA", text):
        return False
    # Base64 has no dot or tilde, so these are paths even if the file is missing.
    return bool(re.search(r"^~|\.\w{1,5}$", text)) or os.path.exists(text)


def _read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_MAX_FILE)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
    # A key that was mistaken for a path must not be echoed.
    shown = f" {path}" if len(path.name) < 40 and len(str(path)) < 200 and path.suffix else ""
    raise ConfigError(f"cannot read the private key file{shown}: {reason}")


def _unwrap(source: str | bytes | bytearray) -> tuple[Loader, bytes]:
    """Undo whatever a clipboard, shell or editor did, and pick the parser."""
    if not isinstance(source, str):
        data = bytes(source)
        if re.match(rb"(?s)\x30.{1,3}[\x02\x30]", data) and min(data) < 8:
            return serialization.load_der_private_key, data
        if data.startswith(_OPENSSH_MAGIC):
            return serialization.load_ssh_private_key, _pem("OPENSSH PRIVATE KEY", data)
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        source = data.decode("utf-16" if wide else "utf-8", "replace")
    text = re.sub(r"\\+[nr]", "\n", source)
    text = re.sub("[\u2010-\u2015]", "--", text)  # Word processors join hyphens into dashes.
    if not text.strip(_PADDING):
        raise ConfigError("private_key is empty")

    blocks = _BLOCK.findall(text)
    bodies = [(label, body) for label, body in blocks if "PRIVATE" in label]
    if not bodies:
        if blocks or re.search(r"\b(ssh-(rsa|ed25519)|ecdsa-\S+) AAAA", text):
            raise ConfigError(_PUBLIC)
        if "BEGIN " in text:
            raise ConfigError(
                "private_key is cut short: its END line is missing. In an env file or a shell, "
                "put a key of several lines in quotes."
            )
    label, body = bodies[0] if bodies else ("", text)

    cipher = _LEGACY_CIPHER.search(body)
    data = _from_base64(body[cipher.end() :] if cipher else body)
    if cipher:
        headers = f"Proc-Type: 4,ENCRYPTED\nDEK-Info: {cipher[1]}\n\n"
        return serialization.load_pem_private_key, _pem(" ".join(label.split()), data, headers)
    if data.startswith((_OPENSSH_MAGIC, b"-----BEGIN")):  # Secret stores encode whole files.
        return _unwrap(data)
    return serialization.load_der_private_key, data


def _from_base64(text: str) -> bytes:
    letters = re.sub(r"[^A-Za-z0-9+/]", "", text)
    with suppress(binascii.Error):
        return base64.b64decode(letters + "==")
    raise ConfigError(_UNREADABLE)


def _pem(label: str, data: bytes, headers: str = "") -> bytes:
    body = re.sub(r".{1,64}", "\\g<0>\n", base64.b64encode(data).decode())
    return f"-----BEGIN {label}-----\n{headers}{body}-----END {label}-----\n".encode()


def _decrypt(load: Loader, data: bytes, password: bytes | None) -> Any:
    # Raised outside the handlers, so that no chained exception holds key material.
    key, problem = _attempt(load, data, None)
    if problem is TypeError and password is None:
        raise ConfigError("private_key is encrypted: pass its passphrase")
    if problem is TypeError:
        key, problem = _attempt(load, data, password)
        if problem is ValueError and password and password.endswith((b"\r", b"\n")):
            return _decrypt(load, data, password.rstrip(b"\r\n") or None)
        if problem is UnsupportedAlgorithm and load is serialization.load_ssh_private_key:
            raise ConfigError("an encrypted OpenSSH key needs the bcrypt package: install it")
        if problem is ValueError:
            raise ConfigError("the passphrase is wrong for this encrypted private_key")
    if problem is UnsupportedAlgorithm:
        raise ConfigError("private_key has an unsupported curve or cipher: use Ed25519 or RSA")
    if problem is None:
        return key
    if _attempt(lambda der, _: serialization.load_der_public_key(der), data, None)[1] is None:
        raise ConfigError(_PUBLIC)
    hint = "; an HMAC secret belongs in api_secret" if len(data) == 48 and data[0] != 0x30 else ""
    raise ConfigError(_UNREADABLE + hint)


def _attempt(load: Loader, data: bytes, password: bytes | None) -> tuple[Any, type | None]:
    try:
        return load(data, password), None
    except UnsupportedAlgorithm:
        return None, UnsupportedAlgorithm
    except TypeError:
        return None, TypeError
    except Exception as error:
        # Older releases of cryptography report a missing OpenSSH passphrase as a ValueError.
        return None, TypeError if "password-protected" in str(error) else ValueError
