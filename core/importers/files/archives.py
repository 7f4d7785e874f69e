"""Zip archives and the XML in them, as workbooks and Word files keep it."""

import io
import struct
from collections.abc import Callable
from typing import BinaryIO, NoReturn
from xml.parsers import expat
from zipfile import ZipFile

from django.utils.translation import gettext as _

from core.importers.files.sources import MEGABYTE, BadFile
from core.presentation import formatting

ZIP = b"PK\x03\x04"
MAX_MEMBERS = 10_000
# Any archive may unpack to so much, and a larger one to so many times its size. Real ones stay under 50 times.
SPARE_BYTES, MAX_RATIO = 10 * MEGABYTE, 150
_ENTRY = b"PK\x01\x02"
_TIME_OFFSET = 10  # in a member's own header


def open_archive(stream: BinaryIO, max_bytes: int) -> ZipFile:
    """Open an archive that is within the limits, before anything is unpacked."""
    stream.seek(0)
    if sum(block.count(_ENTRY) for block in iter(lambda: stream.read(MEGABYTE), b"")) > MAX_MEMBERS:
        raise BadFile(_("The file has more than %(limit)s parts inside.") % {"limit": formatting.number(MAX_MEMBERS)})
    limit = min(max_bytes, max(SPARE_BYTES, MAX_RATIO * stream.tell()))
    archive = ZipFile(stream)
    if sum(member.file_size for member in archive.infolist()) > limit:
        raise BadFile(_("Unpacked, this file is over %(limit)s MB.") % {"limit": limit // MEGABYTE})
    # Two readers might each take another of two members with one name.
    if len({name.lower().replace("\\", "/") for name in archive.namelist()}) < len(archive.infolist()):
        raise ValueError("A name is used twice")
    return archive


def member_named(archive: ZipFile, name: str) -> str | None:
    """Return a member's name as the archive spells it, in whatever case and with either slash."""
    return next((own for own in archive.namelist() if own.lower().replace("\\", "/") == name.lower()), None)


def with_one_timestamp(archive: ZipFile, stream: BinaryIO) -> BinaryIO:
    """Return the archive with each member's time as its directory has it. Calamine refuses one where they differ."""
    mended: io.BytesIO | None = None
    for member in archive.infolist():
        year, month, day, hour, minute, second = member.date_time
        stamp = struct.pack("<2H", hour << 11 | minute << 5 | second // 2, (year - 1980) << 9 | month << 5 | day)
        stream.seek(member.header_offset + _TIME_OFFSET)
        if stream.read(len(stamp)) != stamp:
            stream.seek(0)
            mended = mended or io.BytesIO(stream.read())
            mended.seek(member.header_offset + _TIME_OFFSET)
            mended.write(stamp)
    return mended or stream


def scan_xml(
    archive: ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream a member's XML to handlers, building no tree. Tags keep their prefixes. A document type is refused."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with archive.open(member_named(archive, member) or member) as stream:
        while block := stream.read(MEGABYTE):
            parser.Parse(block)
    parser.Parse(b"", True)


def local(name: str) -> str:
    """Return a tag or attribute's name without its prefix."""
    return name.rpartition(":")[2]


def _refuse_doctype(*_declaration: object) -> NoReturn:
    raise ValueError("A document type may declare entities")
