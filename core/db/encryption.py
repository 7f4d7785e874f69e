"""Encrypts the small secrets that the database holds, with a key that it does not hold."""

import secrets
from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import suppress
from typing import TYPE_CHECKING

from django.conf import settings

if TYPE_CHECKING:  # the library is slow to import, and few commands need it
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

PREFIX = "gcm:"
NONCE_BYTES = 12


class Unreadable(Exception):
    """No secret key of this installation opens the text."""


def encrypt(secret: bytes, place: str) -> str:
    """Encrypt under `SECRET_KEY`. `place` names what the secret is and whose, and the text opens nowhere else."""
    nonce = secrets.token_bytes(NONCE_BYTES)
    sealed = _cipher(settings.SECRET_KEY).encrypt(nonce, secret, place.encode())
    return PREFIX + urlsafe_b64encode(nonce + sealed).decode()


def decrypt(text: str, place: str) -> bytes:
    """Decrypt with `SECRET_KEY`, or with one of `SECRET_KEY_FALLBACKS`."""
    from cryptography.exceptions import InvalidTag

    for key in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS):
        with suppress(InvalidTag, ValueError):
            data = urlsafe_b64decode(text.removeprefix(PREFIX))
            return _cipher(key).decrypt(data[:NONCE_BYTES], data[NONCE_BYTES:], place.encode())
    raise Unreadable(place)


def _cipher(key: str | bytes) -> "AESGCM":
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM
    from cryptography.hazmat.primitives.hashes import SHA256
    from cryptography.hazmat.primitives.kdf.hkdf import HKDF

    material = key.encode(errors="surrogateescape") if isinstance(key, str) else key
    return AESGCM(HKDF(SHA256(), length=32, salt=None, info=b"fairfloat stored secrets").derive(material))
