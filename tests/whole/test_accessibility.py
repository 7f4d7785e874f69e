"""axe-core on the public site. It is evaluated through the driver, so the content security policy stays in force."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from approvals import services as workflow
from approvals.selectors.proposal_types import Deadlines
from approvals.services.disclosures import record_disclosure
from indices.models import Base
from indices.services import values
from tests.freefloat import ledger as free_float
from tests.indices import ledger as indices

DESK, PHONE = {"width": 1440, "height": 900}, {"width": 390, "height": 844}
# One load of each kind of page, with words that show it is not empty. Languages and screens take turns.
PAGES = [
    ("/ru/", PHONE, "EPSI"),
    ("/en/free-float/", DESK, "ALFA"),
    ("/ru/free-float/securities/ALFA/", PHONE, "40,00%"),
    ("/en/free-float/methodologies/", DESK, "Version 1"),
    ("/ru/free-float/methodologies/petersburg/", PHONE, "Методика"),
    ("/en/indices/", DESK, "EPSI"),
    ("/ru/indices/EPSI/", PHONE, "27.06.2025"),
    ("/en/indices/EPSI/base/", PHONE, "S00"),
    ("/en/indices/EPSI/factsheet/", DESK, "S00"),
    ("/ru/indices/EPSI/methodology/", DESK, "EPSI"),
    ("/en/index-announcements/", PHONE, "EPSI"),
    ("/en/valuation-rules/", DESK, "The ladder of prices"),
    ("/ru/chain/", PHONE, "fairfloat verify"),
]


@pytest.fixture
def disclosures(transactional_db, analyst, approver, publisher):
    indices.market()
    indices.approved_bases()
    for base in Base.objects.all():
        record_disclosure(base.proposal, None, Deadlines())
    values.run_daily(indices.LAST_QUOTED)
    share = free_float.share("ALFA")
    free_float.entity("founder", "person")
    free_float.register(share, {"founder": 600})
    workflow.disclose(free_float.approved(share, analyst, approver).proposal, publisher)


def grave_faults(page):
    violations = Axe().run(page).response["violations"]
    return [
        (each["id"], node["html"])
        for each in violations
        if each["impact"] in ("serious", "critical")
        for node in each["nodes"]
    ]


@pytest.mark.sweep
@pytest.mark.browser
def test_the_public_pages_have_no_serious_fault(disclosures, page):
    faults = []
    for path, screen, words in PAGES:
        page.set_viewport_size(screen)
        assert "script-src 'self'" in page.goto(path).headers["content-security-policy"]
        assert words in page.inner_text("main"), path
        faults += [(path, *fault) for fault in grave_faults(page)]
    assert faults == []

    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert grave_faults(page) == [("button-name", "<button></button>")]  # so the silence above means something
