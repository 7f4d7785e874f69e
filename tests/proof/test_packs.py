"""Each approved figure's pack: what it holds, who gets it, and that it verifies with no database."""

from datetime import date
from decimal import Decimal

import pgtrigger
import pytest

from approvals import services as workflow
from approvals.models import Proposal, Step
from approvals.models.enums import Verdict
from approvals.selectors.signing import current_key
from approvals.services import signing_keys
from approvals.services.attachments import attach
from approvals.services.packs import download_pack
from core.importers import Source
from core.importers.files.file_store import LOADED
from core.security import private_keys
from core.validation.errors import NotAllowed, Refused
from core.web.links import admin_url
from freefloat.models import Coefficient
from indices.models import Base, Value
from indices.services import values
from market.models import Security
from tests.api import Api
from tests.cast import entrust
from tests.freefloat import ledger as freefloat
from tests.indices import ledger as indices
from tests.proof import world
from tests.proof.packs import manifest_of, unpacked, verified
from tests.valuation import flow, fund
from tests.valuation.workflows import test_judgements
from valuation.models import Appraisal, Estate, Valuation
from valuation.services.nav import navs

pytestmark = pytest.mark.django_db


@pytest.fixture
def path(tmp_path):
    return tmp_path / "pack.zip"


@pytest.fixture
def check(auditor, path, django_assert_num_queries):
    def check(record, reader=auditor):
        path.write_bytes(download_pack(record, reader).getvalue())
        key = current_key().public_key
        with django_assert_num_queries(0):
            return verified(path, key), manifest_of(path)

    return check


@pytest.fixture
def coefficient(analyst, approver):
    freefloat.register(share := freefloat.share(), {"FOUNDER": 600})
    proposal = freefloat.calculated(share, analyst).proposal
    attach(proposal, analyst, Source.of_bytes("../Письмо эмитента.txt", b"The letter"))
    workflow.decide(workflow.submit(proposal, analyst), approver, world.YES)
    return Coefficient.objects.get()


def kinds(manifest):
    return {each["kind"] for each in manifest["figures"].values()}


def subject(manifest):
    return manifest["figures"][manifest["subject"]]


def test_a_coefficient_comes_with_its_documents_and_its_approver_as_then_named(check, path, coefficient, approver):
    proposal, username = coefficient.assessment.proposal, approver.username
    attach(proposal, approver, Source.of_bytes("order.txt", b"The signed order"))
    approver.username = "renamed"
    approver.save()
    said, manifest = check(proposal)
    files, figure = unpacked(path), subject(manifest)
    assert {files[each["path"]]: each["submitted"] for each in figure["documents"]} == {
        b"The letter": True,
        b"The signed order": False,
    }
    assert all(name.count("/") <= 1 for name in files)
    assert files[figure["evidence"]].decode() == coefficient.evidence_file().document
    assert figure["approval"]["steps"][-1]["username"] == username
    assert f"({username})" in said


def test_a_kept_coefficient_is_the_old_value(check, coefficient, analyst, approver):
    day = date(2025, 7, 1)
    freefloat.register(coefficient.security, {"FOUNDER": 610}, day)
    submission = freefloat.submitted(coefficient.security, analyst, day=day).proposal.submission
    workflow.decide(submission, approver, workflow.DecisionData(Verdict.KEEP, "Too small a change"))
    kept = Coefficient.objects.get(kept=True)
    assert Decimal(subject(check(kept)[1])["stated"]["value"]) == coefficient.value != kept.calculated


def test_holders_are_named_only_to_those_who_see_assessments(client, coefficient, accountant, publisher):
    with pytest.raises(NotAllowed):
        download_pack(coefficient, accountant)
    Api(accountant).get(f"coefficients/{coefficient.pk}/pack", 403)
    Api(accountant).get(f"proposals/{coefficient.assessment.proposal_id}/pack", 404)
    client.force_login(publisher)
    page = client.get(admin_url(coefficient.assessment)).text
    for url in (admin_url(coefficient, "pack"), admin_url(coefficient.assessment.proposal, "pack")):
        assert url in page
        assert client.get(url)["Content-Type"] == "application/zip"
    answer = Api(publisher).http.get(f"/api/v1/coefficients/{coefficient.pk}/pack/")
    assert answer.getvalue().startswith(b"PK")


def test_nothing_is_signed_over_a_forged_name(coefficient, auditor):
    with pgtrigger.ignore("approvals.Step:append_only"):
        Step.objects.filter(event="decided").update(actor_name="Somebody else")
    with pytest.raises(Refused, match="differs from the hash chain"):
        download_pack(coefficient, auditor)


def test_nothing_is_signed_over_a_spoilt_file_a_forged_row_or_a_lost_key(client, coefficient, auditor):
    key = private_keys.path_of(signing_keys.key_in_use().public_key)
    key.unlink()
    client.force_login(auditor)
    assert "Nothing can be signed" in client.get(admin_url(coefficient, "pack"), follow=True).text

    world.commit()
    with pgtrigger.ignore("approvals.Step:append_only"):
        Step.objects.filter(event="decided").update(actor_username="auditor")
    with pytest.raises(Refused, match="differs from the hash chain"):
        download_pack(coefficient, auditor)

    LOADED.path(coefficient.assessment.proposal.submission.documents.get().sha256).write_bytes(b"Another")
    with pytest.raises(Refused, match="missing or was altered"):
        download_pack(coefficient, auditor)


@pytest.mark.sweep
def test_every_figure_of_the_indices(check, analyst, secretary, approver):
    world.index_figures(analyst, secretary, approver)
    for record in (*Base.objects.exclude(occasion="recorded"), *Proposal.objects.exclude(submission=None)):
        check(record)
    assert kinds(check(Base.objects.get(occasion="regular"))[1]) == {"index-base", "coefficient"}
    said, restated = check(Value.objects.get(index__code="EPSI", number=2))
    assert set(subject(restated)["under"]) == {"base", "restatement"}
    assert "A later version" not in said
    assert "A later version" in check(Value.objects.get(index__code="EPSI", number=1, date=world.TUESDAY))[0]
    composite = check(Value.objects.filter(index__code="RUPMI").latest("pk"))[1]
    assert set(subject(composite)["under"]) >= {"EPSI", "BPSI"}
    assert subject(check(Value.objects.earliest("pk"))[1])["under"] == {}

    values.run_daily(date(2025, 6, 20))
    share = indices.security("S02")
    share.save()  # these securities were made without a history
    share.code = "RENAMED"
    share.save()
    rebased = check(Value.objects.get(index__code="EPSI", date="2025-06-20"))[1]
    assert set(subject(rebased)["under"]) == {"base", "old base"}
    assert "coefficient" in kinds(rebased)


def test_a_nav_is_proved_to_its_own_manager_alone(check, path, client, accountant, approver, manager):
    portfolios = fund.load_fund()
    entrust(portfolios["NORTH"], manager)
    fund.invest("NORTH")
    fund.operate("SOUTH", fund.FIRST, "contribution", 777_777)
    fund.operate("NORTH", fund.FIRST, "property_buy", 5, property="OFFICE", registered=fund.FIRST)
    test_judgements.appraised(None, fund.FIRST, estate=Estate.objects.get(code="OFFICE"))
    test_judgements.approved(Security.objects.get(code="BOND"), "spread", fund.FIRST, 300)
    north, south = navs.strike_day(fund.DAY, None, [portfolios["NORTH"], portfolios["SOUTH"]])
    Api(manager).get(f"navs/{north.pk}/pack", 409)
    flow.decide([north, south], accountant, approver)
    north.refresh_from_db()
    assert kinds(check(north)[1]) == {"nav", "fair-value", "expert-input", "appraisal"}
    assert kinds(check(Appraisal.objects.get().proposal)[1]) == {"appraisal"}

    said, manifest = check(north, manager)
    assert kinds(manifest) == {"nav", "fair-value"}
    assert "“spread” is taken as given" in said
    assert not any(b"SOUTH" in each or b"777777" in each for each in unpacked(path).values())
    Api(manager).get(f"navs/{south.pk}/pack", 404)
    with pytest.raises(NotAllowed):
        download_pack(type(south).objects.get(pk=south.pk).proposal, manager)
    client.force_login(manager)
    for record in (north, Valuation.objects.get(security__code="BOND")):
        assert admin_url(record, "pack") in client.get(admin_url(record)).text
        assert client.get(admin_url(record, "pack")).status_code == 200
    assert client.get(admin_url(south, "pack")).status_code == 404


def test_packs_verify_on_both_sides_of_a_change_of_key(check, path, coefficient):
    check(coefficient)
    before, old = path.read_bytes(), current_key().public_key
    signing_keys.change_key()
    check(coefficient)
    assert current_key().public_key in verified(path, old)
    path.write_bytes(before)
    assert old in verified(path, old, current_key().public_key)


@pytest.mark.sweep
def test_every_type_of_proposal_has_a_pack(check):
    world.every_type_approved()
    approved = Proposal.objects.exclude(approved_on=None).exclude(submission=None)
    assert {each.kind for each in approved} >= {"nav", "amendment", "freefloat", "index_change", "policy_version"}
    for proposal in approved:
        steps = subject(check(proposal)[1])["approval"]["steps"]
        assert [step["verdict"] for step in steps if step["event"] == "decided"] == ["approve"]
