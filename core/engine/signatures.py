"""Ed25519 signatures of text, and which keys follow from those that a reader trusts.

Public keys and signatures are hexadecimal. What is signed names its format, so one statement cannot pass for another.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.engine import documents

if TYPE_CHECKING:  # the library is slow to import, and few commands need it
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey


@dataclass(frozen=True, slots=True)
class Signed:
    """A statement as the very text that was signed, with the public key and the signature."""

    statement: str
    key: str
    signature: str

    @property
    def holds(self) -> bool:
        """Say whether this key signed this statement. Whose key it is, is another question."""
        from cryptography.exceptions import InvalidSignature
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

        try:
            key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(self.key))
            key.verify(bytes.fromhex(self.signature), self.statement.encode())
        except (InvalidSignature, ValueError):
            return False
        return True


@dataclass(frozen=True, slots=True)
class Succession:
    """A key's signature of the key that took its place."""

    old: str
    new: str
    signature: str

    @property
    def holds(self) -> bool:
        return Signed(successor_statement(self.new), self.old, self.signature).holds


@dataclass(frozen=True, slots=True)
class Trust:
    """The public keys that a reader takes for the installation's, and those known to be revoked."""

    keys: frozenset[str]
    revoked: frozenset[str] = frozenset()

    def extended(self, successions: Iterable[Succession]) -> "Trust":
        """Add each key that a trusted one signed. `successions` go from the oldest. A revoked key vouches for none."""
        keys = set(self.keys - self.revoked)
        for each in successions:
            if each.old in keys and each.new not in self.revoked and each.holds:
                keys.add(each.new)
        return Trust(frozenset(keys), self.revoked)


def public_key(private: "Ed25519PrivateKey") -> str:
    return private.public_key().public_bytes_raw().hex()


def sign(private: "Ed25519PrivateKey", statement: str) -> Signed:
    return Signed(statement, public_key(private), private.sign(statement.encode()).hex())


def successor_statement(new: str) -> str:
    return documents.dumps({"format": "fairfloat.successor/1", "key": new})
