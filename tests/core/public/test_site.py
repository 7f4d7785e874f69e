import pytest
from django.template.loader import render_to_string

from core.public import site
from core.public.queries import page_of

pytestmark = pytest.mark.django_db


def test_the_root_leads_to_the_visitors_language(client):
    assert client.get("/", headers={"Accept-Language": "ru"}).url == "/ru/"
    assert client.get("/", headers={"Accept-Language": "en-GB"}).url == "/en/"


def test_a_link_keeps_its_language_and_the_switch_keeps_the_query(client):
    page = client.get("/ru/free-float/?search=alfa", headers={"Accept-Language": "en"}).text

    assert '<html lang="ru">' in page
    assert 'href="/en/free-float/?search=alfa"' in page


def test_pages_carry_the_owner_and_the_notices(client, settings, monkeypatch):
    settings.SITE_OWNER, settings.SITE_OWNER_EN = "Северная биржа", "Northern Exchange"
    monkeypatch.setattr(site, "_notices", [])
    site.add_notice(lambda: "All of this is fictional.")
    site.add_notice(lambda: None)

    page = client.get("/en/").text

    assert "Northern Exchange" in page
    assert page.count("site-notice") == page.count("All of this is fictional.") == 1
    assert "Северная биржа" in client.get("/ru/").text


def test_the_menu_marks_only_the_closest_link():
    assert [link.route for link, current in site.menu("/en/free-float/methodologies/spb/") if current] == [
        "freefloat:methodologies"
    ]


def test_page_links_keep_the_query(rf):
    links = render_to_string("public/pagination.html", {"page": page_of(range(5), "2", 2)}, rf.get("/?search=a&page=2"))

    assert 'href="?search=a&amp;page=1"' in links
    assert 'href="?search=a&amp;page=3"' in links
