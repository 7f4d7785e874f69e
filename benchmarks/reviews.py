"""The exchange's reviews under way: of every share's free float, and of each index's base."""

from datetime import date, timedelta
from decimal import Decimal

from approvals.models import Proposal
from benchmarks.exchange import OPENING
from benchmarks.rows import insert_rows, repeat_rows, unchecked
from core.models import User
from freefloat.models import Assessment, Calculation, Holding, Methodology, Occasion, Register, Review
from freefloat.selectors.methodologies import version_for
from freefloat.services import assessments
from freefloat.services.coefficients import import_value
from indices.models import Base, Index
from indices.services import changes, review_dates, reviews
from market.models import Entity, Indicator, Listing, Security

HOLDERS, LONGEST = 30, 1000  # of a usual register, and of a real exchange's longest
PASSING_SHARES, PASSING_BONDS = 50, 300
NEXT_REVIEW = date(2025, 9, 1)

_HOLDINGS = """
freefloat_register register JOIN generate_series(0, %(longest)s - 1) n ON n < %(holders)s OR security_id = %(last)s
JOIN market_entity holder ON holder.code = 'H' || (register.id * %(holders)s + n) %% %(longest)s
WHERE register.source = 'A benchmark'
"""
_OTHER_SHARES = "market_security share WHERE share.id = ANY(%(shares)s)"
_PROPOSALS = f"approvals_proposal model, {_OTHER_SHARES} AND model.id = %(proposal)s"
_ASSESSMENTS = """
freefloat_assessment model, approvals_proposal copy JOIN market_security share ON code = split_part(title, ' ', 1)
WHERE model.proposal_id = %(proposal)s AND copy.id > %(proposal)s
"""
_CALCULATIONS = """
freefloat_calculation model, freefloat_assessment copy
WHERE model.assessment_id = %(assessment)s AND copy.id > %(assessment)s
"""


def review_free_float(scale: float, analyst: User) -> None:
    """Open a regular review. The first share's draft is copied for the rest, but for the last, with most holders."""
    first, *others, last = Security.objects.filter(type="ordinary", registers=None).order_by("pk")
    _register_holders([first, *others, last], max(HOLDERS, round(LONGEST * scale)))
    methodology = Methodology.objects.get(code="petersburg")
    review = Review.objects.create(methodology=methodology, review_date=OPENING, date=OPENING, opened_by=analyst)

    def assess(share: Security) -> Assessment:
        version = version_for(methodology, OPENING)
        draft = assessments.open_assessment(share, version, OPENING, Occasion.REGULAR, analyst, review)
        return assessments.calculate(draft, analyst).assessment

    model = assess(first)
    given = {"shares": [each.pk for each in others], "proposal": model.proposal_id, "assessment": model.pk}
    repeat_rows(Proposal, _PROPOSALS, given, title="code || ' · petersburg'")
    repeat_rows(Assessment, _ASSESSMENTS, given, proposal_id="copy.id", security_id="share.id")
    repeat_rows(Calculation, _CALCULATIONS, given, assessment_id="copy.id")
    assess(last)


def review_bases(day: date, analyst: User) -> None:
    """Draft the next base of the index of shares and of corporate bonds, weighted on `day`, and an exclusion.

    Every share and corporate bond is a candidate, and as many pass the tests as a base can hold.
    """
    methodology = Methodology.objects.get(code="index")
    for share in Security.objects.filter(type="ordinary", quotes__date=day).order_by("pk")[:PASSING_SHARES]:
        import_value(share, methodology, OPENING, Decimal("0.5"), "A benchmark")
    failing = Security.objects.filter(type="corporate_bond").order_by("pk")[PASSING_BONDS:]
    with unchecked():
        Listing.objects.filter(security__in=failing.values("pk")).update(level="3")
    for code in ("PENSION_ASSETS_MANAGERS", "PENSION_ASSETS_ALL"):
        Indicator.objects.create(code=code, date=OPENING, value=100_000)
    indices = [Index.objects.get(code=code) for code in ("EPSI", "BPSI")]
    days = {"cutoff": day, "weighting_day": day, "announce_by": date(2025, 9, 5), "first_day": date(2025, 9, 19)}
    review_dates.decide_dates(indices, NEXT_REVIEW, analyst, **days, reason="A benchmark")
    for index in indices:
        reviews.calculate(reviews.open_review(index, NEXT_REVIEW, analyst), analyst)
    member = Base.objects.filter(index=indices[-1]).latest("first_day").constituents.earliest("pk").security
    changes.enter(analyst, happening="suspension", security=member, date=day + timedelta(days=7), reason="A notice")


def _register_holders(shares: list[Security], longest: int) -> None:
    Entity.objects.bulk_create(Entity(code=f"H{n}", name=f"Holder {n}", kind="person") for n in range(longest))
    Register.objects.bulk_create(Register(security=each, date=OPENING, source="A benchmark") for each in shares)
    given = {"holders": HOLDERS, "longest": longest, "last": shares[-1].pk}
    insert_rows(Holding, _HOLDINGS, given, register_id="register.id", holder_id="holder.id", shares="1 + n %% 50")
