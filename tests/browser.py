"""A real browser for tests:

@pytest.mark.browser
def test_something(page, sign_in, analyst):
    sign_in(analyst)
    page.goto("/admin/")
"""

import shutil

import pytest
from django.conf import settings
from django.db import connections
from django.test import Client
from playwright.sync_api import expect, sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
FLAGS = ["--no-sandbox", "--disable-gpu", "--disable-software-rasterizer"]  # emulating a graphics card is slow


@pytest.fixture
def page(live_server, transactional_db, monkeypatch):
    """A tab on the live server. An error in its console fails the test."""
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    # Playwright runs an event loop in this thread, which Django would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        tab = browser.new_page(base_url=live_server.url, locale="en", viewport={"width": 1440, "height": 900})
        tab.set_default_timeout(15_000)
        expect.set_options(timeout=15_000)
        tab.on("pageerror", lambda error: errors.append(str(error)))
        tab.on("console", lambda line: line.type == "error" and errors.append(f"{line.text} {line.location['url']}"))
        yield tab
        browser.close()
        connections.close_all()  # under that loop the test got a connection of its own
    assert not errors


@pytest.fixture
def sign_in(page, live_server):
    """Make the tab someone's, without the login form."""

    def become(user, language="en"):
        client = Client()
        client.force_login(user)
        cookies = {settings.SESSION_COOKIE_NAME: client.session.session_key, settings.LANGUAGE_COOKIE_NAME: language}
        page.context.add_cookies([{"name": k, "value": v, "url": live_server.url} for k, v in cookies.items()])

    return become
