"""Text that stored documents have in common."""

import hashlib

from django.contrib.postgres.indexes import HashIndex
from django.db import models

from core.db.constraints import append_only, check


def part_hash(base: str, content: bytes) -> str:
    return hashlib.sha256(bytes.fromhex(base) + content).hexdigest()


class _PartHash(models.Func):
    template = "encode(sha256(decode(%(expressions)s), 'hex')"
    arg_joiner = ", 'hex') || "
    output_field = models.CharField()


class SharedPart(models.Model):
    """A document that others are stored as differences from. See `core.models.packing`.

    `content` is a Zstandard frame. It may itself be a difference from the part `base`, which then is not.
    The hash is not unique, so that two transactions with the same part need not wait for each other.
    """

    sha256 = models.CharField("SHA-256", max_length=64)  # of the base's hash and the content, as they are stored
    base = models.CharField(max_length=64, blank=True)
    content = models.BinaryField()

    class Meta:
        default_permissions = ()
        indexes = [HashIndex(fields=["sha256"], name="shared_part_hash")]
        constraints = [check("shared_part_has_its_hash", models.Q(sha256=_PartHash("base", "content")))]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.sha256
