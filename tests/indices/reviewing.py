"""Steps that tests of reviews share."""

from datetime import date
from decimal import Decimal

from approvals import services as workflow
from approvals.models.enums import Verdict
from indices.engine import bases as engine
from indices.models import Base, BaseReview
from indices.selectors.review_calendar import slot_of
from indices.services import reviews
from indices.services.bases import record_base
from market.models import Indicator, Quote
from tests.indices import ledger

JUNE = date(2025, 6, 1)
MARCH_FIRST_DAY = date(2025, 3, 21)


def old_base(code, securities, first_day=MARCH_FIRST_DAY):
    members = tuple(engine.Member(each, Decimal(1000), Decimal(1), Decimal(1)) for each in securities)
    proposal = workflow.record_approved("index_version", code, first_day, "A test")
    return record_base(ledger.index(code), engine.Base(first_day, first_day, members), proposal, Base.Occasion.RECORDED)


def proposed(code, analyst, month=JUNE):
    return reviews.calculate(reviews.open_review(ledger.index(code), month, analyst), analyst)


def recommended(review, analyst, members):
    submission = workflow.submit(review.proposal, analyst)
    for member in members[:2]:
        workflow.vote(submission, member, workflow.DecisionData(Verdict.APPROVE))
    return submission


def fresh(review):
    return BaseReview.objects.get(pk=review.pk)


def review_and_base(share, month, analyst):
    day = slot_of(ledger.index(), month).days.weighting_day
    Quote.objects.create(security=share, date=day, market_price2=100)
    Indicator.objects.create(code="PENSION_ASSETS_MANAGERS", date=month.replace(month=month.month - 1), value=1)
    proposed("EPSI", analyst, month)
    old_base("EPSI", [share.code], month.replace(year=month.year + 1))
