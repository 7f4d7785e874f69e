"""Each app registers its parts once, and the registries refuse them a second time."""

from importlib import import_module

import pytest
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from approvals.selectors.chain_checks import AUDITS, register_audit
from config import celery_app
from config.api_urls import routers
from core.engine.registry import AlreadyRegistered
from core.history.replaced_values import REPLACED_ROW_FINDERS
from core.models import Load
from core.presentation import change_reasons
from core.public import site
from core.web import navigation
from core.web.loading import load_pages
from fairfloat.renamed.discovery import other_apps

DUPLICATES = {
    "menu section": lambda: navigation.section(_("Loading data"), order=navigation.LOADING.order),
    "menu item": lambda: navigation.LOADING.add("Again", "table", Load),
    "public section": lambda: site.add_section(site._sections[0]),
    "audit": lambda: register_audit(AUDITS[0]),
    "finder of replaced rows": lambda: REPLACED_ROW_FINDERS.append(REPLACED_ROW_FINDERS[0]),
    "staff prefix": lambda: routers.staff.register("jobs", object, "another"),
    "public prefix": lambda: routers.public.register("chain", object, "another"),
    "standard reason": lambda: change_reasons.standard(_("The first administrator")),
    "all of an app's proofs": lambda: import_module("approvals.verification").register(),
}


@pytest.mark.parametrize("register", DUPLICATES.values(), ids=DUPLICATES)
def test_a_duplicate_is_refused(register):
    load_pages()
    with pytest.raises(AlreadyRegistered):
        register()


def test_celery_knows_every_scheduled_task():
    assert {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} <= celery_app.tasks.keys()


def test_no_installed_app_is_searched_for_modules():
    assert other_apps() == []
