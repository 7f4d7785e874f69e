"""The manual is whole, the same in both languages, and true of the product."""

import pkgutil
import re
from fnmatch import fnmatchcase
from functools import cache
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote

import pytest
from django.utils.translation import trans_real

from core.web import manual
from tests import crawling

ROOT = Path(__file__).parents[2]
README, DOCS = ROOT / "README.md", ROOT / "docs"
RUSSIAN = sorted(DOCS.glob("ru/*/*.md"))
ENGLISH = sorted(set(DOCS.rglob("*.md")) - set(RUSSIAN))
SHIPPED = list(manual.folders())
MOST_WORDS = 32_000


def links_of(page):
    """Each as the file that it leads to, and its anchor."""
    for link in manual.links_in(manual.parse(page)):
        path, _mark, anchor = unquote(link.attrs["href"]).partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def labels_on(page):
    """What is in bold, which the manual keeps for the interface's own words."""
    parts = (part for token in manual.parse(page) for part in token.children or ())
    return {text.content.casefold() for mark, text in pairwise(parts) if mark.type == "strong_open"}


@cache
def translations():
    """Each string of the interface, with its Russian in every context."""
    found = {}
    for key, russian in trans_real.translation("ru")._catalog.items():
        english = key if isinstance(key, str) else key[0]
        found.setdefault(english.rpartition("\x04")[2].casefold(), set()).add(russian.casefold())
    return found


def admin_routes():
    names = {route.name for route in crawling.routes() if route.pattern.startswith("admin/")}
    return {name.removeprefix("admin:") for name in names if not name.startswith("/")}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = [
        f"{page.relative_to(ROOT)}: {target.name}#{anchor}"
        for page in [README, *ENGLISH, *RUSSIAN]
        for target, anchor in links_of(page)
        if not target.exists() or (anchor and anchor not in {each.anchor for each in manual.headings_in(target)})
    ]
    assert broken == []


def test_every_page_is_in_the_readme():
    assert set(ENGLISH) - {target for target, _anchor in links_of(README)} == set()


def test_the_english_stays_short():
    assert sum(len(page.read_text(encoding="utf-8").split()) for page in [README, *ENGLISH]) <= MOST_WORDS


def test_the_guides_and_the_reference_ship_in_both_languages():
    for_users = [page for page in ENGLISH if page.parent.name in ("guides", "reference")]
    assert sorted(manual.path_of(name, "en") for name in SHIPPED) == for_users
    assert sorted(manual.path_of(name, "ru") for name in SHIPPED) == RUSSIAN


@pytest.mark.parametrize("name", SHIPPED)
class TestAShippedPage:
    def test_has_the_same_headings_in_both_languages(self, name):
        english, russian = (manual.headings_in(manual.path_of(name, language)) for language in ("en", "ru"))
        assert [each.level for each in russian] == [each.level for each in english]
        assert len({each.anchor for each in english}) == len({each.anchor for each in russian}) == len(english)

    def test_quotes_only_labels_that_exist_and_the_same_ones_in_russian(self, name):
        english, russian = (labels_on(manual.path_of(name, language)) for language in ("en", "ru"))
        assert english - translations().keys() == set()
        assert {label for label in english if not translations()[label] & russian} == set()
        assert russian.difference(*(translations()[label] for label in english)) == set()

    @pytest.mark.parametrize("language", ["en", "ru"])
    def test_links_only_to_shipped_pages_of_its_language(self, name, language):
        targets = {target for target, _anchor in links_of(manual.path_of(name, language))}
        assert targets - {manual.path_of(each, language) for each in SHIPPED} == set()


def test_every_page_of_the_admin_has_its_section():
    not_pages = {"autocomplete", "jsi18n", "app_list", "view_on_site", "manual", "manual_page"}
    assert {route for route in admin_routes() - not_pages if not manual.section_for(route)} == set()


def test_the_contents_name_only_sections_and_routes_that_exist():
    routes = admin_routes()
    for name, folder in manual.folders().items():
        sections = manual.contents()[folder][name]
        assert sections.keys() - {each.anchor for each in manual.headings_of(name, "en")} == set(), name
        patterns = (pattern for patterns in sections.values() for pattern in patterns)
        assert [each for each in patterns if not any(fnmatchcase(route, each) for route in routes)] == [], name


@pytest.mark.parametrize("page", ["architecture", "contributing", "evidence", "glossary", "python"])
def test_each_name_in_the_code_that_a_page_gives_is_there_today(page):
    text = (DOCS / "development" / f"{page}.md").read_text(encoding="utf-8")
    names = re.findall(r"`((?:fairfloat|core|market|approvals|freefloat|indices|valuation|audit)(?:\.\w+)+)`", text)

    assert names
    for name in names:
        pkgutil.resolve_name(name)  # an old name warns, and that is an error here
