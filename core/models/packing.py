"""Packs documents for a `DocumentField`.

A document is much like the last one of its security or portfolio. So one is stored as a `SharedPart`, and those that
follow as compressed differences from it, until they have drifted so far that a new part is cheaper. A part is saved
in the caller's transaction, and so must the document be.
"""

from binascii import b2a_base64
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from core.db.bulk import copy_create
from core.models.document_field import MARK, Packed, as_prefix, part_text, split, zstd
from core.models.shared_part import SharedPart, part_hash

_LEVEL, _DIFFERENCE_LEVEL = 3, 6  # a closer search pays only where there is an earlier document to search
_SHORTEST_PART = 200  # bytes; the hash that named a shorter one would save nothing


class _Base(NamedTuple):
    sha256: str
    content: bytes


def pack(texts: Sequence[str], like: Sequence[str | None], *, drift: float = 0.5) -> list[str]:
    """Return documents ready to be saved. `like` has, for each, `part_in` an earlier document that resembles it.

    A document becomes a new part once its difference would take more than `drift` times the room of the old part.
    """
    bases, packed = _bases({each for each in like if each}), []
    new: dict[int, SharedPart] = {}
    for place, (text, earlier) in enumerate(zip(texts, like, strict=True)):
        if len(text) < _SHORTEST_PART:
            packed.append(compressed(text))
        elif (base := bases.get(earlier or "")) and (difference := _difference(text, base, drift)):
            packed.append(difference)
        else:
            new[place] = _part("", _frame(text.encode()))
            packed.append(_packed(text, new[place].sha256))
    damaged = _save(new.values())
    for place in (place for place, part in new.items() if part.sha256 in damaged):
        packed[place] = compressed(texts[place])
    return packed


def compressed(text: str) -> str:
    """Return a document ready to be saved with no part. A blank one stays blank."""
    return text and _packed(text, frame=_frame(text.encode()))


def shared(document: str) -> str:
    """Return a packed document in a form that several rows can hold, while it is stored once."""
    if not isinstance(document, Packed):
        return document
    base, frame = split(document.stored)
    part = _part(base, frame)
    return document if not frame or _save([part]) else _packed(document, part.sha256)


def _difference(text: str, base: _Base, drift: float) -> str | None:
    prefix, content = part_text(base.sha256, "", base.content), text.encode()
    frame = b"" if content == prefix else _frame(content, prefix)
    return _packed(text, base.sha256, frame) if len(frame) <= drift * len(base.content) else None


def _bases(hashes: Collection[str]) -> dict[str, _Base]:
    """Return for each part the one that can be a base: itself, or its own base. A damaged one is passed over."""
    named = _stored(hashes)
    whole = named | _stored({base for base, _content in named.values() if base})
    found = {sha256: base or sha256 for sha256, (base, _content) in named.items()}
    return {
        sha256: _Base(base, whole[base][1])
        for sha256, base in found.items()
        if base in whole and part_hash("", whole[base][1]) == base
    }


def _save(parts: Iterable[SharedPart]) -> set[str]:
    """Save those that are new, and return the hashes under which something else is stored."""
    by_hash = {part.sha256: part for part in parts}
    stored = _stored(by_hash)
    copy_create([part for sha256, part in by_hash.items() if sha256 not in stored])
    return {sha256 for sha256, found in stored.items() if found != (by_hash[sha256].base, by_hash[sha256].content)}


def _stored(hashes: Collection[str]) -> dict[str, tuple[str, bytes]]:
    if not hashes:
        return {}
    rows = SharedPart.objects.filter(sha256__in=hashes).values_list("sha256", "base", "content")
    return {sha256: (base, bytes(content)) for sha256, base, content in rows}


def _part(base: str, content: bytes) -> SharedPart:
    return SharedPart(sha256=part_hash(base, content), base=base, content=content)


def _frame(content: bytes, prefix: bytes = b"") -> bytes:
    options: dict[int, int] = {
        zstd.CompressionParameter.compression_level: _DIFFERENCE_LEVEL if prefix else _LEVEL,
        zstd.CompressionParameter.checksum_flag: True,
    }
    return zstd.compress(content, options=options, zstd_dict=as_prefix(prefix))


def _packed(text: str, part: str = "", frame: bytes = b"") -> str:
    return Packed.of(text, f"{MARK}{part}:{b2a_base64(frame, newline=False).decode()}{MARK}")
