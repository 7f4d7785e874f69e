import re
from datetime import date
from decimal import Decimal

import pytest
from django import forms
from django.template import Context, Template
from django.template.loader import render_to_string
from django.test import Client
from django.utils import timezone, translation

from core.admin import admin_url, job_url
from core.db.fields import TypedNumberField
from core.models import Job, Load
from core.presentation.charts import Chart, ChartSeries
from core.web.forms import AutocompleteField, Form
from market.models import Entity


def a_job(status, log=""):
    finished = None if status == "running" else timezone.now()
    return Job.objects.create(
        name="core.load_upload", key=status, status=status, log=log, steps_done=1, steps=4, finished_at=finished
    )


def sidebar(client, url="/admin/"):
    return {
        str(item["title"]): item for group in client.get(url).context["sidebar_navigation"] for item in group["items"]
    }


def test_the_job_page_waits_goes_on_or_explains(client, analyst):
    client.force_login(analyst)

    running = client.get(job_url(a_job("running"), "/admin/"))
    assert running["Refresh"] == "2"
    assert 'value="25"' in running.text

    done = a_job("done")
    assert client.get(job_url(done, "/admin/")).url == "/admin/"
    assert client.get(job_url(done, "//example.org/")).status_code == 200

    failed = client.get(job_url(a_job("failed", "No register."), "/admin/"))
    assert "No register." in failed.text
    assert "Refresh" not in failed


def test_not_even_a_superuser_writes_in_a_read_only_admin(client, superuser):
    client.force_login(superuser)
    load = Load.objects.create(name="quotes.csv")

    assert "quotes.csv" in client.get(admin_url(Load)).text
    assert "quotes.csv" in client.get(admin_url(load)).text
    for url in (admin_url(Load, "add"), admin_url(load, "delete")):
        assert client.post(url, {"post": "yes"}).status_code == 403
    assert client.post(admin_url(load), {"name": "other.csv"}).status_code == 405


def test_the_sidebar_shows_a_role_only_what_it_may_open(client, administrator):
    client.force_login(administrator)
    entries = sidebar(client, admin_url(Job))

    assert "Users and roles" in entries
    assert "Securities" not in entries
    assert [title for title, item in entries.items() if item["active"]] == ["Background jobs"]
    assert {client.get(item["link"], follow=True).status_code for item in entries.values()} == {200}


@pytest.mark.parametrize(
    ("url", "section"),
    [
        ("/admin/", "Approvals"),
        ("/admin/market/security/", "Reference data"),
        ("/admin/market/calendarday/", "Administration"),
        ("/admin/freefloat/listingthreshold/", "Free float"),
    ],
)
def test_only_the_sidebar_section_of_the_page_is_open(client, analyst, url, section):
    client.force_login(analyst)

    assert re.findall(r'"ff-nav-section" open>\s*<summary[^>]*>\s*(.+)', client.get(url).text) == [section]


@pytest.mark.parametrize(
    ("url", "crumbs"),
    [
        ("/admin/", ["Home"]),
        ("/admin/market/", ["Home"]),
        ("/admin/market/entity/{entity}/change/", ["Reference data", "Issuers and shareholders", "Volna"]),
        ("/admin/market/calendarday/", ["Administration", "Calendar"]),
        ("/admin/freefloat/listingthreshold/", ["Free float", "Listing thresholds"]),
    ],
)
def test_breadcrumbs_follow_the_menu(client, analyst, url, crumbs):
    entity = Entity.objects.create(code="VOLNA", name="Volna", kind="company")
    client.force_login(analyst)

    assert re.findall('"ff-crumb"[^>]*>([^<]+)', client.get(url.format(entity=entity.pk), follow=True).text) == crumbs


def test_a_form_is_styled_and_lists_only_the_chosen_record(db):
    class Sample(Form):
        amount = TypedNumberField()
        side = forms.ChoiceField(choices=[("buy", "Buy")], widget=forms.RadioSelect)
        party = AutocompleteField(Entity.objects.all())

    volna, _other = (Entity.objects.create(code=name, name=name, kind="company") for name in ("Volna", "Zarya"))
    form = Sample({"amount": "1 000,25", "side": "buy", "party": volna.pk})

    assert form.is_valid()
    assert form.cleaned_data == {"amount": Decimal("1000.25"), "side": "buy", "party": volna}
    assert 'type="text"' in str(form["amount"])
    assert "Buy" in str(form["side"])
    assert ("Volna" in str(form["party"]), "Zarya" in str(form["party"])) == (True, False)


def test_a_chart_writes_its_figures_exactly_and_in_the_language():
    chart = Chart(
        "step", "Shares", [ChartSeries("</script>", [(date(2024, 3, 1), Decimal("224485636170.2801"))])], unit="шт."
    )

    with translation.override("ru"):
        (point,) = chart.data()["series"][0]["points"]
    html = Template("{% load charts %}{% chart spec %}").render(Context({"spec": chart}))

    assert (point["label"], point["text"]) == ("01.03.2024", "224\xa0485\xa0636\xa0170,2801 шт.")
    assert 'aria-label="Shares"' in html
    assert html.count("</script>") == 1


def test_error_pages_say_what_to_do(client, db):
    assert "nothing at this address" in client.get("/no/such/page/").text
    assert "The form has expired" in Client(enforce_csrf_checks=True).post("/admin/login/").text
    assert "Something went wrong" in render_to_string("500.html")


@pytest.mark.sweep
@pytest.mark.browser
def test_signing_in_in_russian_and_adding_a_security(page, sign_in, superuser):
    Entity.objects.create(code="VOLNA", name="Волна", kind="company")
    page.goto("/admin/")
    page.get_by_role("button", name="Русский").click()
    page.get_by_role("button", name="Войти").wait_for()

    sign_in(superuser, "ru")
    page.goto("/admin/market/security/")
    page.locator(".addlink").click()
    page.wait_for_url("**/add/")
    presses = "form => [1, 2].map(() => form.dispatchEvent(new Event('submit', {cancelable: true})))"
    assert page.locator("#security_form").evaluate(presses) == [True, False]  # an impatient second press is dropped
    page.locator("#submit-row").get_by_role("status").get_by_role("progressbar").wait_for()
    page.reload()
    page.fill("#id_code", "VLNA")
    page.fill("#id_name", "Волна, ао")
    page.select_option("#id_type", "ordinary")
    page.click(".field-issuer .select2")
    page.get_by_role("option", name="Волна").click()
    page.click("[name=_save]")
    page.get_by_text("Запись «VLNA · Волна, ао» добавлена.").wait_for()

    assert Entity.objects.get().securities.get().code == "VLNA"

    page.get_by_role("button", name="root@example.org").press("Enter")
    page.wait_for_function("() => !document.activeElement.textContent.includes('root@example.org')")  # into the menu
    page.get_by_role("button", name="Выйти").press("Enter")
    page.get_by_role("link", name="Войти").or_(page.get_by_role("button", name="Войти")).wait_for()
