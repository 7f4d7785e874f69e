"""One record of everything that the staff API serves, and every route that the router has."""

from datetime import date
from typing import NamedTuple

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from approvals import services as workflow
from approvals.api.actions import ACTION_SPECS
from approvals.models import Body, Proposal, Seat, Submission
from approvals.models.access_requests import AccessRequest
from approvals.services import amendments
from approvals.services.attachments import attach
from approvals.services.signing_keys import key_in_use
from config.api_urls import routers  # importing the URLs fills the routers
from core.engine.notes import Note
from core.importers import Source
from core.importers.layouts.layout import Layout
from core.importers.layouts.saved import save_layout
from core.importers.loading import uploads
from core.jobs import runner
from core.models import User
from freefloat.models import ListingThreshold, RelationList, Suggestion
from freefloat.services import methodologies, retirements
from indices.models import Hold, IndexRetirement, IndexVersion, Restatement, Value
from indices.services import changes, definitions, trials
from market.models import CalendarDay, Event
from market.models.edits import Edit
from tests.freefloat import ledger
from tests.freefloat.requests import asking
from tests.indices import reviewing as indices
from tests.market.facts import one_of_each
from valuation.models import (
    Appraisal,
    BankAccount,
    BankStatement,
    Benchmark,
    Breach,
    Employee,
    Estate,
    ExpertInput,
    FormerNav,
    Limit,
    Manager,
    OpeningBalance,
    Operation,
    PaymentRule,
    PolicyVersion,
    Portfolio,
    Reconciliation,
    SourceDocument,
    TradingAccount,
)
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav.navs import strike_day
from valuation.services.source_documents import keep_file
from valuation.workflows.control.limits import limits
from valuation.workflows.fair_value.judgements import appraisals, expert_inputs
from valuation.workflows.rules import versions

QUERIES = {"published-constituents": {"index": "EPSI"}, "listingcheck-list": {"methodology": "petersburg"}}
QUERIES |= {name: {"subject": "portfolio:NAV1"} for name in ("returns-report", "returns-report-excel")}
QUERIES["limit-shares"] = {"portfolio": "NAV1", "date": "2020-01-09"}


class Route(NamedTuple):
    method: str
    name: str
    view: type

    def __str__(self):
        return f"{self.method.upper()} {self.name}"

    @property
    def is_list(self):
        return self.method == "get" and self.name.endswith("-list")

    def url(self):
        """That of the model's oldest record. For assessments, versions and proposals it is an approved one."""
        if not self.view.initkwargs["detail"]:
            return reverse(f"api:{self.name}", query=QUERIES.get(self.name))
        record = self.view.cls.queryset.order_by("pk").first()
        if isinstance(record, Proposal):
            record = first_submission().proposal
        return reverse(f"api:{self.name}", args=[getattr(record, self.view.cls.lookup_field)])

    def body(self):
        """A valid one for an action of the workflow, whose permission the service checks."""
        act = ACTION_SPECS.get(self.name.removeprefix("proposal-").removeprefix("batch-").replace("-", "_"))
        if not act or not self.name.startswith("proposal-"):
            return {}
        said = {"comment": "Why not", "verdict": "approve", "minutes_number": "1", "minutes_date": "2025-07-01"}
        body, submission = {name: said[name] for name in act.details().fields if name in said}, first_submission()
        if "batch" in self.name:
            by_id = {Submission: {"submissions": [submission.pk]}, Proposal: {"proposals": [submission.proposal_id]}}
            return body | by_id[act.target]
        return body | ({"submission": submission.pk} if act.target is Submission else {})


def routes():
    return [
        Route(method, pattern.name, pattern.callback)
        for pattern in routers.staff.urls
        for method in pattern.callback.actions
        if method != "head"
    ]


def first_submission():
    return Submission.objects.earliest("pk")


def populate(number, analyst, approver, publisher, letter="S"):
    """Add one more record of every kind. `letter` begins the code of its share."""
    key_in_use()  # or the first pack would make it
    file = SimpleUploadedFile("entities.csv", f"code,name,kind\nLOADED{number},Loaded {number},company".encode())
    runner.run(uploads.begin([file], analyst, dry_run=False).job_id)
    save_layout(Layout("entities", {"Ticker": "code"}), f"Layout {number}", analyst, "A first layout")
    security = ledger.share(f"{letter}{number}")
    register = ledger.register(security, {f"FOUNDER{number}": 600})
    ledger.relate(f"PARENT{number}", "controls", f"FOUNDER{number}")
    attach(register, analyst, Source.of_bytes("list.pdf", b"The registrar's list"))
    assessment = ledger.approved(security, analyst, approver)
    workflow.disclose(assessment.proposal, publisher)
    ledger.submitted(security, analyst)
    Suggestion.objects.create(register=register, previous=assessment.coefficient, value="0.1")
    listing = RelationList.objects.create(
        entity=security.issuer, kind="affiliates", date=register.date, source="A list"
    )
    listing.rows.create(
        subject=ledger.entity(f"PARENT{number}"), kind="affiliate", object=security.issuer, since=register.date
    )
    asking.answered(security, analyst, holders=[asking.holder(f"Buyer {number}", 600, security=security.code)])
    Event.objects.create(type="dividend", security=security, date=date(2020, 1, 1), value=1)
    CalendarDay.objects.create(date=date(2020, 1, number), working=True)
    one_of_each(security, date(2020, 1, number))
    value_day(date(2020, 1, 9), securities=[security])
    bounded = {"date": date(2020, 1, 1), "assets": ["ordinary"], "per": "all", "max": 40}
    limits.record_approved(Limit(code=f"LIMIT{number}", name="Shares", **bounded), "Minutes")
    strike_day(date(2020, 1, 9), None, [Portfolio.objects.create(code=f"NAV{number}", name="Own", kind="reserves")])
    Operation.objects.create(
        portfolio=Portfolio.objects.latest("pk"), reference="1", date=date(2020, 1, 10), type="fee", amount=1
    )
    opened = {"portfolio": Portfolio.objects.latest("pk"), "date": date(2020, 1, 9)}
    OpeningBalance.objects.create(**opened, reference="B1", item="fee", amount=1)
    FormerNav.objects.create(**opened, value=-1)
    Benchmark.objects.create(portfolio=Portfolio.objects.latest("pk"), start=date(2020, 1, 1), code="RUPMI")
    TradingAccount.objects.create(code=f"TRADING{number}", portfolio=Portfolio.objects.latest("pk"))
    _bank_statement(number, Portfolio.objects.latest("pk"), analyst)
    sent = {"date": date(2020, 1, 9), "sender": "depository", "value": 0, "document": "[]", "name": "theirs.csv"}
    Reconciliation.objects.create(portfolio=Portfolio.objects.get(code=f"NAV{number}"), author=analyst, **sent)
    breached = {"first_day": date(2020, 1, 9), "last_day": date(2020, 1, 9), "bound": 10, "percent": 11}
    about = {"portfolio": opened["portfolio"], "code": "ONE", "name": "One issuer", "subject": security.code}
    Breach.objects.create(**about, **breached, is_minimum=False, state="open", document="[]")
    stale = Note.of("stale_price", security=security.code, index="EPSI", date=date(2020, 1, 1))
    workflow.raise_alert(stale, key=security.code, day=date(2020, 1, 9))
    figures = dict.fromkeys(["enter_percent", "ordinary_worth", "preferred_worth", "stay_percent", "stay_months"], 1)
    ListingThreshold.objects.create(level="2", valid_from=date(2001, 1, number), **figures)
    body = Body.objects.create(code=f"board{number}", name="Board")
    Seat.objects.create(body=body, user=approver, valid_from=date(2020, 1, 1))
    AccessRequest.objects.create(user=approver, kind="codes", asked_by=analyst, reason="A lost phone")
    tried = methodologies.copy_methodology(assessment.version, analyst, f"own{number}", "Our own")
    count = {"id": security.counts.get().pk, "security_id": security.pk, "valid_from": "2015-01-01", "issued": "1000"}
    amendments.propose([Edit("market.sharecount", count["id"], count, count | {"issued": "2000"})], analyst, "A slip")
    retirements.propose(tried.methodology, analyst, "It was only tried")
    versions.draft(PolicyVersion.objects.earliest("pk"), analyst)
    opening = {"opening_date": date(2020, 1, 9), "opening_value": 100}
    own = definitions.copy_index(
        IndexVersion.objects.earliest("pk"), analyst, code=f"OWN{number}", name="Own", **opening
    )
    trials.start_replay(analyst, own.index)
    changes.enter(analyst, happening="suspension", security=security, date=date(2020, 1, 9), reason="A notice")
    judged = {"security": security, "date": date(2020, 1, 9), "value": 1}
    expert_inputs.record_approved(ExpertInput(input="value", reason="No market", **judged), "Minutes")
    appraisals.record_approved(Appraisal(**judged), "Minutes")
    manager = Manager.objects.create(name=f"Manager {number}")
    Employee.objects.create(user=User.objects.create(username=f"employee{number}"), manager=manager)
    Estate.objects.create(code=f"ESTATE{number}", name="An office")
    Value.objects.create(index=own.index, date=own.index.opening_date, value=100)
    Hold.objects.create(index=own.index, date=date(2020, 1, 10), cause={"code": "nothing_to_weigh"})
    retiring = workflow.open_proposal("index_retirement", "OWN", analyst)
    IndexRetirement.objects.create(proposal=retiring, index=own.index, effective_from=date(2020, 2, 3), reason="Unused")
    restating = workflow.open_proposal("index_restatement", "OWN", analyst)
    Restatement.objects.create(proposal=restating, since=date(2020, 1, 10), reason="A wrong price")
    indices.review_and_base(security, date(2020, 3 * number, 1), analyst)


def _bank_statement(number, portfolio, author):
    account = BankAccount.objects.create(number=f"4070181000000000{number:04}", portfolio=portfolio)
    PaymentRule.objects.create(portfolio=portfolio, words="комиссия", type="fee")
    load, day = keep_file(Source.of_bytes("kl_to_1c.txt", b"1CClientBankExchange"), author), date(2020, 1, 9)
    for operation in portfolio.operations.all():
        SourceDocument.objects.create(operation=operation, title="Invoice", load=load)
    figures = dict.fromkeys(["opening", "received", "spent", "closing"], 0)
    BankStatement.objects.create(account=account, load=load, first_day=day, last_day=day, **figures)
