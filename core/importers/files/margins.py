"""The texts that Excel and Word keep outside the cells: page headers and footers, text boxes and comments."""

import posixpath
import re
from zipfile import ZipFile

from core.importers.files.archives import local, member_named, scan_xml
from core.importers.values.cells import tidy

MAX_MARGINS = 200  # in one member
MAX_LENGTH = 1000  # characters
PAGE_MARGINS = {f"{page}{edge}" for page in ("odd", "even", "first") for edge in ("Header", "Footer")}
# A font, a size, a colour, or a code such as that for the page's number.
_PRINT_CODE = re.compile(r'&(?:"[^"]*"|\d+|K\w{6}|[A-Z])')


def printed_text(code: str) -> str:
    """Return the words of an Excel page header or footer."""
    return tidy(_PRINT_CODE.sub(" ", code[:MAX_LENGTH]))


def annotations_of(archive: ZipFile, sheet: str) -> list[str]:
    """Return the members that hold a sheet's comments and drawings."""
    folder, name = posixpath.split(sheet)
    links, members = f"{folder}/_rels/{name}.rels", []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if attributes.get("Type", "").endswith(("/comments", "/drawing")):
            members.append(posixpath.normpath(posixpath.join("/", folder, attributes["Target"])).lstrip("/"))

    if member_named(archive, links):
        scan_xml(archive, links, start)
    return [member for member in members[:2] if member_named(archive, member)]


def texts_in(archive: ZipFile, member: str) -> list[tuple[str, str]]:
    """Return a member's paragraphs and comments, each with the address of its cell if it has one."""
    found: list[tuple[str, str]] = []
    text = address = ""
    in_text = False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal address, in_text
        in_text = local(tag) == "t"
        if local(tag) == "comment":
            address = attributes.get("ref", "")

    def end(tag: str) -> None:
        nonlocal text, in_text
        in_text = False
        if local(tag) == "tab":
            text += " "
        elif local(tag) in ("p", "comment"):
            if text.strip() and len(found) < MAX_MARGINS:
                found.append((tidy(text), address))
            text = ""

    def add(piece: str) -> None:
        nonlocal text
        if in_text:
            text = (text + piece)[:MAX_LENGTH]

    scan_xml(archive, member, start, end, add)
    return found
