"""The decision on paper, and its templates."""

from datetime import date
from io import BytesIO

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from docx.oxml.ns import qn

from approvals import services as workflow
from approvals.models import PaperTemplate, Proposal
from approvals.models.enums import Verdict
from approvals.presentation.papers.files import choose, paper_file
from approvals.presentation.papers.templates import check_template, template_file
from approvals.selectors.papers import papers_of
from approvals.services import paper_templates
from core.importers import Source
from core.validation.errors import Refused
from core.web.links import admin_url
from freefloat.services import reviews
from indices.services import changes
from tests.api import ROOT, Api
from tests.freefloat import ledger
from tests.indices import ledger as indices
from tests.indices import reviewing

APPROVE = workflow.DecisionData(Verdict.APPROVE)
DRAFT = "DRAFT. Not approved yet."


def text_of(response):
    body = docx.Document(BytesIO(response.content)).element.body
    return "\n".join("".join(piece.text for piece in each.iter(qn("w:t"))) for each in body.iter(qn("w:p")))


def papers(subject):
    return papers_of(Proposal.objects.filter(pk=subject.proposal_id))


def text(subject, kind, language="en"):
    return text_of(paper_file(choose(papers(subject), kind), language))


def word(*paragraphs):
    document = docx.Document()
    for each in paragraphs:
        document.add_paragraph(each)
    document.save(content := BytesIO())
    return content.getvalue()


def share(code="ALFA"):
    return ledger.register(ledger.share(code), {"FOUNDER": 600}).security


@pytest.fixture(autouse=True)
def own_store(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path


def test_papers_are_drafts_until_the_approval_and_keep_the_submitted_figures(analyst, approver, publisher):
    draft = ledger.calculated(share(), analyst)
    assert papers(draft) == []
    submission = workflow.submit(draft.proposal, analyst)
    assert [text(draft, kind).startswith(DRAFT) for kind in ("memorandum", "order", "notice")] == [True] * 3
    draft.security.registers.get().holdings.update(shares=900)

    workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE, "A private remark", True))

    order = text(draft, "order")
    assert "1. To approve a free-float coefficient of 40.00%" in order
    assert (DRAFT in order, order.endswith("approver")) == (False, True)
    assert "Founder" in text(draft, "memorandum")
    assert text(draft, "notice").startswith("Not disclosed yet")
    workflow.disclose(draft.proposal, publisher)
    notice = text(draft, "notice")
    assert "is set at 40.00%. The calculation date is 30 Jun 2025." in notice
    assert [each for each in ("Not disclosed", "Founder", "private", "approver", "analyst") if each in notice] == []


def test_the_memorandum_alone_tells_what_was_implausible_and_how_it_was_explained(analyst):
    assessment = ledger.submitted(ledger.register(ledger.share(), {}).security, analyst)

    assert "names no owner of the shares. Explanation: Checked with the registrar" in text(assessment, "memorandum")
    assert "Checked with the registrar" not in text(assessment, "notice")


@pytest.mark.sweep
def test_a_mixed_review_gives_each_act_its_own_paper(analyst, approver, members, client):
    securities = [share(code) for code in ("KEPT", "REFUSED", "UNSENT", "VOTED", "WAITS")]
    ledger.approved(securities[0], analyst, approver)
    securities[0].registers.get().holdings.update(shares=610)
    review, _job = reviews.open_extraordinary(ledger.methodology(), securities, ledger.REGISTER_DAY, "News", analyst)
    sent = {}
    for each in review.assessments.exclude(security__code="UNSENT"):
        ledger.explained(each, analyst)
        sent[each.security.code] = workflow.submit(each.proposal, analyst)
    workflow.decide(sent["KEPT"], approver, workflow.DecisionData(Verdict.KEEP))
    workflow.decide(sent["REFUSED"], approver, workflow.DecisionData(Verdict.REJECT, "A stale list"))
    workflow.refer(sent["VOTED"], approver)
    for member, verdict in zip(members, (Verdict.ABSTAIN, Verdict.APPROVE, Verdict.APPROVE), strict=True):
        workflow.vote(sent["VOTED"], member, workflow.DecisionData(verdict))
    api = Api(approver)

    listed = api.get(f"reviews/{review.pk}/papers")

    texts = {
        (each["kind"], each["is_draft"]): text_of(
            api.http.get(f"{ROOT}reviews/{review.pk}/paper/", {"kind": each["kind"], "part": each["part"]})
        )
        for each in listed
    }
    assert {key: [each.code for each in securities if each.code in found] for key, found in texts.items()} == {
        ("memorandum", True): ["KEPT", "REFUSED", "UNSENT", "VOTED", "WAITS"],
        ("order", False): ["KEPT", "REFUSED"],
        ("order", True): ["WAITS"],
        ("extract", False): ["VOTED"],
        ("notice", False): ["KEPT", "VOTED"],
        ("notice", True): ["WAITS"],
    }
    assert "1. To keep the free-float coefficient of KEPT shares (KEPT) at 40.00%" in texts["order", False]
    assert "2. To reject the free-float coefficient of 40.00%" in texts["order", False]
    assert (
        "“Approve” — 2 (member2, member3); “Abstain” — 1 (member1). Members who voted: 3 of 3"
        in texts["extract", False]
    )
    assert "(KEPT) remains 40.00%" in texts["notice", False]
    api.get(f"reviews/{review.pk}/paper", 409, kind="order")
    client.force_login(approver)
    url = admin_url(review, "paper", kind="order", part="draft", language="en")
    assert url.replace("&", "&amp;") in client.get(admin_url(review)).text
    assert text_of(client.get(url)) == texts["order", True]


@pytest.mark.parametrize("was_public", [False, True])
def test_a_notice_names_a_corrected_value_only_if_it_was_public(analyst, approver, publisher, was_public):
    wrong = ledger.approved(share(), analyst, approver)
    if was_public:
        workflow.disclose(wrong.proposal, publisher)
    wrong.security.registers.get().holdings.update(shares=700)
    correction = workflow.correct(wrong.proposal, analyst, "A private slip").assessment
    assert text(wrong, "notice").startswith("NOT FOR PUBLICATION") != was_public
    ledger.explained(correction, analyst)
    workflow.decide(workflow.submit(correction.proposal, analyst), approver, APPROVE)

    order, notice = text(correction, "order"), text(correction, "notice")

    assert ("corrects the value of 40.00%" in order, "A private slip" in order) == (True, True)
    assert ("40.00%" in notice, "private" in notice, "30.00%" in notice) == (was_public, False, True)
    assert text(wrong, "order").startswith("Since superseded")


def test_index_bases_have_the_same_papers(analyst, approver, secretary):
    indices.market(quoted_through=indices.WEIGHTING_DAY)
    reviewing.old_base("EPSI", ["S00", "S01"])
    review = reviewing.proposed("EPSI", analyst)
    submission = workflow.submit(review.proposal, analyst)
    workflow.record_minutes(submission, secretary, APPROVE, "17-K", review.proposal.today())

    extract = text(review, "extract")
    assert all(each in extract for each in (DRAFT, "Index Committee", "No. 17-K", "To recommend", "S11"))
    workflow.decide(submission, approver, APPROVE)
    assert "Coming in: S02" in text(review, "order")
    assert "Passes every test" in text(review, "memorandum")
    assert "Coming in" not in text(review, "notice")  # the old base was never disclosed

    details = {"security": indices.security("S01"), "date": date(2025, 6, 24), "reason": "Private"}
    change = changes.enter(analyst, happening="delisting", **details)
    workflow.submit(change.proposal, analyst)
    assert "Private" in text(change, "memorandum")
    notice = text(change, "notice")
    assert ("S01 is excluded" in notice, "Private" in notice) == (True, False)


def test_every_standard_template_passes_the_check(db):
    assert PaperTemplate.objects.count() == 8
    for template in PaperTemplate.objects.all():
        check_template(template.kind, Source.of_bytes("a.docx", template_file(template).content))


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (word("{{ decision }}", "{{ details }}"), "no placeholder “details”"),
        (word("See {{ decision }}"), "paragraph of its own"),
        (word("{{ date }}"), "lacks the placeholder"),
        (word("{{ decision }}", "{{ date }"), "braces"),
        (b"plain text", "not a Word file"),
    ],
    ids=["internal", "inline", "silent", "unclosed", "no-word"],
)
def test_a_faulty_template_of_a_notice_is_refused(content, why):
    with pytest.raises(Refused, match=why):
        check_template("notice", Source.of_bytes("a.docx", content))


def test_a_replaced_template_is_used_and_stays_in_the_history(analyst, administrator, client):
    assessment = ledger.submitted(share(), analyst)
    template = PaperTemplate.objects.get(kind="order", language="en")
    client.force_login(administrator)
    file = SimpleUploadedFile("ours.docx", word("Our letterhead", "{{ decision }}"))

    client.post(admin_url(template, "replace"), {"file": file, "change_reason": "A letterhead"})

    assert text(assessment, "order").startswith(f"{DRAFT}\nOur letterhead\n1. To approve")
    ours = template.history.get(name="ours.docx").pk
    paper_templates.reset(template, administrator, "Back again")
    assert "Our letterhead" not in text(assessment, "order")
    assert "ours.docx" in client.get(admin_url(template)).text
    assert text_of(client.get(admin_url(template, "file", version=ours))).startswith("Our letterhead")
