import re

import pytest

from core.web import manual

pytestmark = pytest.mark.django_db


@pytest.fixture
def read(client, accountant):
    client.force_login(accountant)
    return lambda url, language="en": client.get(url, headers={"Accept-Language": language})


def test_a_page_links_to_its_section_which_opens_in_the_readers_language(read):
    url, anchor = re.search(
        r'class="ff-help" href="(.+?)#(.+?)"', read("/admin/valuation/nav/corrections/").text
    ).groups()

    assert (url, anchor) == ("/admin/manual/nav/", "late-corrections")
    assert '<h2 id="late-corrections">Late corrections</h2>' in read(url).text
    assert re.search('<h2 id="late-corrections">[А-Яа-яё ]+</h2>', read(url, "ru").text)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_link_between_pages_leads_to_a_section_that_is_shown(language):
    pages = {manual.url_of(name): manual.render(name, language) for name in manual.folders()}
    titles = {manual.url_of(name, manual.headings_of(name, language)[0].anchor) for name in manual.folders()}
    sections = {f"{url}#{anchor}" for url, text in pages.items() for anchor in re.findall(r' id="(.+?)"', text)}
    links = {link for text in pages.values() for link in re.findall(r'href="(?!https:)(.+?)"', text)}

    assert "/admin/manual/administration/#adding-people" in links
    assert links - pages.keys() - titles - sections == set()


def test_the_manual_opens_at_its_first_page_and_has_no_others_than_its_contents(read):
    assert "Начало работы" in read("/admin/manual/", "ru").text
    assert read("/admin/manual/settings/").status_code == 404
