"""The users' manual, which ships as Markdown in each language.

A translation has the headings of its original in the same order. So a section is known by its English anchor in every
language, and one link serves all readers.
"""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from itertools import pairwise
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token

ORIGINAL = "en"
_markdown = MarkdownIt("commonmark", {"html": False}).enable("table")


@dataclass(frozen=True)
class Heading:
    level: int
    title: str
    anchor: str


@cache
def contents() -> dict[str, dict[str, dict[str, list[str]]]]:
    """Return the manual's folders, their pages in reading order, and the routes that each section explains."""
    return tomllib.loads((settings.MANUAL_DIR / "contents.toml").read_text(encoding="utf-8"))


def folders() -> dict[str, str]:
    """Return the folder of each page, by the page's name."""
    return {name: folder for folder, pages in contents().items() for name in pages}


def path_of(name: str, language: str) -> Path:
    root: Path = settings.MANUAL_DIR
    return root / ("" if language == ORIGINAL else language) / folders()[name] / f"{name}.md"


def url_of(name: str, anchor: str = "") -> str:
    return reverse("manual_page", args=[name]) + (f"#{anchor}" if anchor else "")


@cache
def section_for(route: str) -> tuple[str, str] | None:
    """Return the page and anchor that explain an admin route. The longest pattern that matches its name decides."""
    matches = [
        (len(pattern.replace("*", "")), name, anchor)
        for pages in contents().values()
        for name, sections in pages.items()
        for anchor, patterns in sections.items()
        for pattern in patterns
        if fnmatchcase(route, pattern)
    ]
    return max(matches)[1:] if matches else None


@cache
def headings_of(name: str, language: str) -> list[Heading]:
    """Return a page's headings, its title first, each with its English anchor."""
    own, original = (headings_in(path_of(name, each)) for each in (language, ORIGINAL))
    return [Heading(each.level, each.title, same.anchor) for each, same in zip(own, original, strict=True)]


@cache
def headings_in(path: Path) -> list[Heading]:
    """Return a Markdown file's headings, with the anchors that GitHub gives them."""
    tokens = parse(path)
    titles = (
        (int(opening.tag[1]), "".join(part.content for part in text.children or ()))
        for opening, text in pairwise(tokens)
        if opening.type == "heading_open"
    )
    return [Heading(level, title, re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")) for level, title in titles]


def parse(path: Path) -> list[Token]:
    return _markdown.parse(path.read_text(encoding="utf-8"))


def links_in(tokens: list[Token]) -> Iterator[Token]:
    """Yield the links to files and headings, leaving out those to other sites."""
    for part in (part for token in tokens for part in token.children or ()):
        if part.type == "link_open" and not urlsplit(str(part.attrs["href"])).scheme:
            yield part


@cache
def render(name: str, language: str) -> str:
    """Return a page as HTML, without its title, and with its links leading to the admin's manual."""
    tokens = parse(path_of(name, language))
    openings = (token for token in tokens if token.type == "heading_open")
    for opening, heading in zip(openings, headings_of(name, language), strict=True):
        opening.attrSet("id", heading.anchor)
    for link in links_in(tokens):
        link.attrSet("href", _address(str(link.attrs["href"]), name, language))
    _title_opening, _title, _title_closing, *body = tokens
    return str(_markdown.renderer.render(body, _markdown.options, {}))


def _address(link: str, on_page: str, language: str) -> str:
    path, _mark, anchor = unquote(link).partition("#")
    name = PurePosixPath(path).stem or on_page
    own, shown = headings_in(path_of(name, language)), headings_of(name, language)
    return url_of(name, next((same.anchor for each, same in zip(own, shown, strict=True) if each.anchor == anchor), ""))
