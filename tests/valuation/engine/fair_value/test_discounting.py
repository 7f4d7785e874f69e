import decimal
import random
from datetime import timedelta

import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from core.engine.decimals import rounded
from core.engine.notes import CannotCalculate
from market.engine.bonds import Payment
from tests.valuation.engine.facts import DAY, D, bond, value
from valuation.engine.fair_value.discounting import CONTEXT, CashFlowStream, growth
from valuation.engine.fair_value.facts import ExpertInputs, ExpertSpread

flows = st.lists(st.tuples(st.integers(1, 15_000), st.decimals(0, 100_000, places=2)), min_size=1, max_size=12)


def generated(seed):
    """The dates of its periods, the face in each, its rate and its spread. `DAY` falls in one of the first two."""
    pick = random.Random(seed)
    length, count = pick.choice([30, 91, 182, 365]), pick.randint(3, 40)
    first = DAY - timedelta(pick.randrange(2 * length))
    faces = sorted((pick.choice([1000, 1000, 750, 400]) for _ in range(count - 1)), reverse=True)
    dates = [first + timedelta(length * number) for number in range(count + 1)]
    return dates, [1000, *faces], D(pick.randint(1, 2500)) / 100, pick.randint(-300, 3000)


def quantlib_price(dates, faces, rate, discount):
    """QuantLib builds the coupons and repayments itself. Only their rounding to kopecks is ours."""
    basis, today = ql.Actual365Fixed(), ql.Date.from_date(DAY)
    schedule = ql.Schedule([ql.Date.from_date(each) for each in dates])
    coupons = ql.FixedRateLeg(schedule, basis, faces, [float(rate) / 100], ql.Unadjusted)
    built = ql.Bond(0, ql.NullCalendar(), schedule[0], coupons)
    leg = [ql.SimpleCashFlow(float(rounded(D(f"{flow.amount():.9f}"), 2)), flow.date()) for flow in built.cashflows()]
    return ql.CashFlows.npv(leg, ql.InterestRate(discount, basis, ql.Compounded, ql.Annual), False, today, today)


def test_model_prices_agree_with_quantlib_to_four_decimals():
    for dates, faces, rate, spread in map(generated, range(200)):
        periods = zip(dates, dates[1:], faces, [*faces[1:], 0], strict=False)
        payments = tuple(Payment(end, start, rate, principal=D(face - left)) for start, end, face, left in periods)
        ours = value(bond(payments=payments, expert=ExpertInputs(ExpertSpread(DAY, D(spread), True)))).value
        assert ours == rounded(D(quantlib_price(dates, faces, rate, 0.08 + spread / 10_000)), 4)


@given(flows, st.decimals(-70, 400, places=2))
def test_floats_and_decimals_agree(flows, percent):
    stream = CashFlowStream([(min(days, 3650) if percent < 0 else days, amount) for days, amount in flows])
    assert stream.present_value(percent, 4) == stream.exact_present_value(percent, 4)


@given(flows, st.decimals(0, 60, places=2), st.integers(6, 25), st.sampled_from([-1, 1]))
def test_they_agree_a_hair_from_a_rounding_boundary(flows, percent, digits, side):
    with decimal.localcontext(CONTEXT):
        worth = CashFlowStream(flows).exact_present_value(percent, 35)
        below = rounded(worth, 4) + 1
        target = below + D("0.00005") + side * D(10) ** -digits
        stream = CashFlowStream([*flows, (100, (target - worth) * growth(percent, 100))])
    assert stream.present_value(percent, 4) == below + (D("0.0001") if side > 0 else 0)


def test_an_exact_half_rounds_up():
    assert CashFlowStream([(365, D("100.01"))]).present_value(D(60), 4) == D("62.5063")  # 62.50625


def test_a_rate_of_minus_a_hundred_is_refused():
    with pytest.raises(CannotCalculate, match="impossible_rate"):
        CashFlowStream([(1, D(1))]).present_value(D(-100), 4)
