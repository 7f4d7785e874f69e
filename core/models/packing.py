"""Packs documents for a `DocumentField`.

A document is much like the last one of its security or portfolio. So one is stored as a `SharedPart`, and those that
follow as compressed differences from it, until they have drifted so far that a new part is cheaper. A part is saved
in the caller's transaction, and so must the document be.
"""

import json
from binascii import b2a_base64
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from django.db import connection

from core.db.bulk import copy_values
from core.models.document_field import MARK, Packed, as_prefix, part_text, split, zstd
from core.models.shared_part import SharedPart, part_hash

_LEVEL, _DIFFERENCE_LEVEL = 3, 6  # a closer search pays only where there is an earlier document to search
_BATCH = 500
_SHORTEST_PART = 200  # bytes; the hash that named a shorter one would save nothing
# Each hash by the index. As a join, PostgreSQL would read the whole table for each batch until it has analysed it.
_FIND = """
    SELECT part.* FROM json_array_elements_text(%s::json) AS wanted (sha256),
    LATERAL (SELECT sha256, base, content FROM core_sharedpart WHERE sha256 = wanted.sha256 LIMIT 1) part
"""


class _Part(NamedTuple):
    """The columns of a `SharedPart`."""

    sha256: str
    base: str
    content: bytes


def pack(texts: Sequence[str], like: Sequence[str | None], *, drift: float = 0.5) -> list[str]:
    """Return documents ready to be saved. `like` has, for each, `part_in` an earlier document that resembles it.

    A document becomes a new part once its difference would take more than `drift` times the room of the old part.
    """
    bases, packed = _bases({each for each in like if each}), {}
    for place, (text, earlier) in enumerate(zip(texts, like, strict=True)):
        if len(text) < _SHORTEST_PART:
            packed[place] = compressed(text)
        elif (base := bases.get(earlier or "")) and (difference := _difference(text, base, drift)):
            packed[place] = difference
    new = {place: text for place, text in enumerate(texts) if place not in packed}
    for (place, text), sha256 in zip(new.items(), _save_whole(list(new.values())), strict=True):
        packed[place] = _packed(text, sha256) if sha256 else compressed(text)
    return [packed[place] for place in range(len(texts))]


def compressed(text: str) -> str:
    """Return a document ready to be saved with no part. A blank one stays blank."""
    return text and _packed(text, frame=_frame(text.encode()))


def shared(document: str) -> str:
    """Return a packed document in a form that several rows can hold, while it is stored once."""
    if not isinstance(document, Packed):
        return document
    base, frame = split(document.stored)
    sha256 = _save([_part(base, frame)])[0] if frame else None
    return _packed(document, sha256) if sha256 else document


def _difference(text: str, base: _Part, drift: float) -> str | None:
    prefix, content = part_text(base.sha256, "", base.content), text.encode()
    frame = b"" if content == prefix else _frame(content, prefix)
    return _packed(text, base.sha256, frame) if len(frame) <= drift * len(base.content) else None


def _bases(hashes: Collection[str]) -> dict[str, _Part]:
    """Return for each part the one that can be a base: itself, or its own base. A damaged one is passed over."""
    named = _stored(hashes)
    whole = named | _stored({part.base for part in named.values() if part.base})
    found = {sha256: part.base or sha256 for sha256, part in named.items()}
    return {
        sha256: whole[base]
        for sha256, base in found.items()
        if base in whole and part_hash("", whole[base].content) == base
    }


def _save_whole(texts: Sequence[str]) -> list[str | None]:
    """Save each text as a part. A thread compresses the next batch while the database saves the last."""
    batches = [texts[start : start + _BATCH] for start in range(0, len(texts), _BATCH)]
    with ThreadPoolExecutor(1) as worker:
        return [sha256 for parts in worker.map(_whole_parts, batches) for sha256 in _save(parts)]


def _whole_parts(texts: Iterable[str]) -> list[_Part]:
    compressor = _compressor()  # setting one up takes as long as compressing a document
    return [_part("", compressor.compress(text.encode(), compressor.FLUSH_FRAME)) for text in texts]


def _save(parts: Sequence[_Part]) -> list[str | None]:
    """Save those that are new, and return each one's hash, or None where something else is stored under it."""
    stored = _stored({part.sha256 for part in parts})
    if new := {part.sha256: part for part in parts if part.sha256 not in stored}:
        copy_values(SharedPart._meta.db_table, _Part._fields, new.values())
    return [part.sha256 if stored.get(part.sha256, part) == part else None for part in parts]


def _stored(hashes: Collection[str]) -> dict[str, _Part]:
    if not hashes:
        return {}
    with connection.cursor() as cursor:
        cursor.execute(_FIND, [json.dumps(list(hashes))])
        return {sha256: _Part(sha256, base, bytes(content)) for sha256, base, content in cursor.fetchall()}


def _part(base: str, content: bytes) -> _Part:
    return _Part(part_hash(base, content), base, content)


def _frame(content: bytes, prefix: bytes = b"") -> bytes:
    return _compressor(prefix).compress(content, zstd.ZstdCompressor.FLUSH_FRAME)


def _compressor(prefix: bytes = b"") -> zstd.ZstdCompressor:
    """Return a compressor. A prefix serves its first frame alone."""
    options: dict[int, int] = {
        zstd.CompressionParameter.compression_level: _DIFFERENCE_LEVEL if prefix else _LEVEL,
        zstd.CompressionParameter.checksum_flag: True,
    }
    return zstd.ZstdCompressor(options=options, zstd_dict=as_prefix(prefix))


def _packed(text: str, part: str = "", frame: bytes = b"") -> str:
    return Packed.of(text, f"{MARK}{part}:{b2a_base64(frame, newline=False).decode()}{MARK}")
