"""The search box, over all apps."""

from datetime import date

import pytest
from django.db import connection

from approvals.models.roles import Role
from core.admin import admin_url
from core.models import Installation, User
from core.web.search import SHOWN, find
from market.models import Alias, Entity, OtherName, Security
from tests.cast import entrust, person
from tests.freefloat import ledger
from valuation.models import Portfolio

pytestmark = pytest.mark.django_db


def hits(text, user):
    results = find(text, User.objects.get(pk=user.pk))
    return [hit for _label, hit in results.exact] + [hit for group in results.groups for hit in group.hits]


def found(text, user):
    return [hit.record for hit in hits(text, user)]


@pytest.fixture
def share(db):
    issuer = Entity.objects.create(
        code="YOLKA", name="ПАО «Ёлка-Нефть»", kind="company", inn="7707083893", ogrn="1027700132195"
    )
    return Security.objects.create(code="ELKA", name="Акции Ели", isin="RU0009029540", type="ordinary", issuer=issuer)


def test_a_record_is_found_however_it_is_typed(analyst, share):
    OtherName.objects.create(entity=share.issuer, name="Сосна")
    Alias.objects.create(security=share, code="OLD-1", valid_to=date(2020, 1, 1))
    Entity.objects.create(code="TWIN", name="Пихта", kind="company", inn="7736050003", merged_into=share.issuer)
    share.code = "ELKA2"
    share.save()
    names = ("ЕЛКА", ' пао  "ёлка - нефть" ', "нефть елк", "е\u0308лка", "yolka", "сосна", "пихта")
    for text in (*names, "7707 083893", "ИНН 7707083893", "1027700132195", "7736050003"):
        assert found(text, analyst) == [share.issuer], text
    for text in ("elka2", "«elka»", " ru 0009029540", "RU00090", "old-1", "акции ели"):
        assert found(text, analyst) == [share], text
    for text in ("", "  ", "елка сбер", "%", "_", "\\", "':* | !", "\0", "я" * 5000, "𝔸" * 600, "а & б"):
        assert found(text, analyst) == [], text


def test_an_exact_match_comes_first_however_many_others_there_are(analyst, share):
    Entity.objects.bulk_create(Entity(code=f"H{n}", name=f"Акции {n}", kind="company") for n in range(3 * SHOWN))
    exact = Entity.objects.create(code="LAST", name="«Акции»", kind="company")
    assert found("акции", analyst)[:2] == [exact, share]
    assert [group.has_more for group in find("акции", analyst).groups] == [False, True]


def test_a_search_leaves_the_planner_as_it_was(analyst, share):
    assert found("елка", analyst)
    with connection.cursor() as cursor:
        cursor.execute("SHOW enable_seqscan")
        assert cursor.fetchone() == ("on",)


def test_each_finds_only_what_they_may_open(client, analyst, accountant, manager, administrator, auditor, publisher):
    share = ledger.share("ALFA")
    Entity.objects.filter(pk=share.issuer_id).update(name="Альфа")
    ledger.register(share, {"Альфа Инвест": 600})
    holder, proposal = Entity.objects.get(name="Альфа Инвест"), ledger.submitted(share, analyst).proposal
    own, other = (Portfolio.objects.create(code=code, name=f"Альфа {code}", kind="reserves") for code in "AB")
    entrust(own, manager)
    for user, expected in {
        auditor: [share.issuer, own, other, holder, proposal],
        publisher: [share.issuer, holder, proposal],
        accountant: [share.issuer, own, other, holder],
        manager: [own],
        person("member", Role.BOARD_MEMBER): [share.issuer, holder, proposal],
        person("new"): [],
    }.items():
        assert found("альфа", user) == expected, user
    for user in (auditor, accountant, manager, administrator):
        client.force_login(user)
        page = client.get("/admin/search/", {"s": "альфа"}).text
        for hit in hits("альфа", user):
            assert f'href="{hit.url}"' in page
            response = client.get(hit.url, follow=True)
            assert (response.status_code, response.request["PATH_INFO"] == "/admin/") == (200, False), (user, hit)

    assert hits("альфа", auditor)[0].url == admin_url(share.issuer, "issuer")
    Installation.objects.create(edition="fund", keeps_archive=True)
    assert found("альфа", auditor) == [share.issuer, own, other, holder]
    assert hits("альфа", auditor)[0].url == admin_url(share.issuer)
    Installation.objects.update(edition="exchange")
    assert found("альфа", auditor) == [share.issuer, holder, proposal]


@pytest.mark.sweep
@pytest.mark.browser
def test_the_box_is_reached_by_keyboard_and_on_a_phone(page, sign_in, analyst, share):
    sign_in(analyst)
    page.goto("/admin/calendar/")
    page.keyboard.press("Control+KeyK")
    page.keyboard.type("7707083893\n")
    page.get_by_role("link", name="Ёлка-Нефть").wait_for()

    page.set_viewport_size({"width": 375, "height": 700})
    page.goto("/admin/")
    page.get_by_role("button", name="Show or hide the menu").click()
    page.get_by_label("Search everywhere").fill("elka")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Акции Ели").wait_for()
