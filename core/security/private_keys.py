"""The private halves of the signing keys: files in the home, which neither the database nor a backup holds."""

from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings

from core.disk import whole_file
from core.engine.signatures import public_key

if TYPE_CHECKING:  # the library is slow to import, and few commands need it
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey


def path_of(key: str) -> Path:
    return Path(settings.FAIRFLOAT_HOME, "signing_keys", f"{key}.pem")


def generate() -> str:
    """Make a key that only this user of the system can read, and return its public half."""
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    private = Ed25519PrivateKey.generate()
    path = path_of(public_key(private))
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    pem = private.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    with whole_file(path, replace=False) as file:
        file.write(pem)
    return public_key(private)


def find(key: str) -> "Ed25519PrivateKey | None":
    """Return the private half of a key, or None if its file is missing, unreadable or holds something else."""
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    try:
        private = serialization.load_pem_private_key(path_of(key).read_bytes(), password=None)
    except (OSError, ValueError, TypeError, UnsupportedAlgorithm):
        return None
    return private if isinstance(private, Ed25519PrivateKey) and public_key(private) == key else None
