from datetime import timedelta
from decimal import Decimal

import pytest

from core.validation.errors import NotAllowed, Refused
from market.models import Entity
from tests.shared import once_for_the_module
from tests.valuation.bank import MAIN, SECOND, Paid, post, proposals, upload
from tests.valuation.flow import decide
from tests.valuation.fund import COUPON, DAY, FIRST, NEXT, invest, load_fund, operate, struck
from valuation.models import BankAccount, BankPayment, Nav, OpeningBalance, Operation, PaymentRule, Portfolio
from valuation.selectors.bank.review import Review
from valuation.selectors.source_documents import documents_of
from valuation.services.bank import posting, statements
from valuation.services.nav import balances, operations
from valuation.services.nav.navs import strike_day

pytestmark = pytest.mark.django_db

CASH = 695_375


@once_for_the_module
def invested():
    portfolio = load_fund()["NORTH"]
    invest("NORTH")
    BankAccount.objects.create(number=MAIN, portfolio=portfolio)


@pytest.fixture
def north():
    return Portfolio.objects.get(code="NORTH")


def test_a_day_is_posted_only_once_confirmed_and_then_agrees_with_the_books(accountant):
    fee = operate("NORTH", FIRST, "fee", 300, id="FEE")
    operate("NORTH", DAY, "contribution", 70, id="TYPED")
    statement = upload(accountant, DAY, DAY, CASH, Paid(DAY, -300), Paid(DAY, 70), Paid(DAY, 5000), Paid(DAY, -9))
    keys = ["settle:paid:FEE", "link:on_date:TYPED", f"enter:income:BOND:due-{COUPON}"]
    assert proposals(statement) == [*keys, "unknown"]
    assert (Operation.objects.count(), Review(statement).difference) == (5, 4691)

    post(statement, accountant, *keys, "enter:tax")

    review = Review(statement)
    assert (review.open_rows, review.difference, Operation.objects.count()) == ([], 0, 7)
    assert struck("NORTH").result.nav == 1_000_425 - 300 + 70 - 9
    assert [each.origin for each in documents_of(fee)] == ["loaded", "bank"]


def test_a_repeated_or_overlapping_statement_posts_nothing_twice_and_twins_both_count(accountant):
    twins = [Paid(DAY, 50)] * 2
    first = upload(accountant, DAY, DAY, CASH, *twins)
    post(first, accountant, "enter:contribution", "enter:contribution")
    assert upload(accountant, DAY, DAY, CASH, *twins) == first

    wider = upload(accountant, DAY, NEXT, CASH, *twins, Paid(DAY, 50), Paid(NEXT, 50))
    post(wider, accountant, "enter:contribution", "enter:contribution")
    assert (Review(wider).book_balance, len(Review(wider).rows), len(Review(first).rows)) == (CASH + 200, 4, 2)
    with pytest.raises(Refused, match="posted already"):
        posting.post(first, accountant, {BankPayment.objects.first().pk: "enter:contribution"})


def test_a_statement_that_contradicts_a_stored_one_waits_until_that_is_deleted(accountant):
    wrong = upload(accountant, DAY, DAY, CASH, Paid(DAY, 50))
    post(wrong, accountant, "skip")
    with pytest.raises(Refused, match="lacks the payment"):
        upload(accountant, DAY, DAY, CASH, Paid(DAY, 50, number="2"))
    with pytest.raises(Refused, match="Undo those postings"):
        statements.delete(wrong, accountant, "Corrected")
    posting.undo(BankPayment.objects.get(), accountant, "Corrected")
    statements.delete(wrong, accountant, "Corrected")
    assert proposals(upload(accountant, DAY, DAY, CASH, Paid(DAY, 50, number="2"))) == ["unknown"]


def test_a_choice_made_on_older_books_posts_nothing(accountant):
    fee = operate("NORTH", FIRST, "fee", 300, id="FEE")
    statement = upload(accountant, DAY, DAY, CASH, Paid(DAY, 1), Paid(DAY, -300), Paid(DAY, 70))
    operations.amend(fee, accountant, {"amount": Decimal(301)}, "Corrected")
    operate("NORTH", DAY, "contribution", 70)
    with pytest.raises(Refused) as refusal:
        post(statement, accountant, "enter:contribution", "settle:paid:FEE", "enter:contribution")
    assert (str(refusal.value).count("the books have changed"), len(proposals(statement))) == (2, 3)


def test_two_payments_cannot_settle_one_debt(accountant):
    operate("NORTH", FIRST, "fee", 300, id="FEE")
    statement = upload(accountant, DAY, DAY, CASH, Paid(DAY, -300), Paid(DAY, -300))
    with pytest.raises(Refused, match=r"come to 600\.00"):
        post(statement, accountant, "settle:paid:FEE", "settle:paid:FEE")


def test_a_deposit_comes_back_in_two_payments_or_with_another_sum(accountant):
    terms = {"rate": 10, "due": DAY, "counterparty": "BANK"}
    operate("NORTH", FIRST, "deposit", 366_000, id="AGREED", **terms)
    other = operate("NORTH", FIRST, "deposit", 100_000, id="OTHER", **terms)
    statement = upload(accountant, DAY, DAY, CASH - 466_000, Paid(DAY, 366_000), Paid(DAY, 1700), Paid(DAY, 100_010))
    post(statement, accountant, "settle:paid:AGREED", "settle:paid:AGREED", "repay:paid:OTHER")
    other.refresh_from_db()
    assert (other.returned, proposals(statement), Review(statement).difference) == (100_010, [], 0)


@pytest.mark.parametrize("arrives", [DAY, NEXT])
def test_a_transfer_in_two_statements_is_one_operation(accountant, north, arrives):
    BankAccount.objects.create(number=SECOND, portfolio=north, account=Entity.objects.get(code="BANK"))
    out = upload(accountant, DAY, DAY, CASH, Paid(DAY, -400, account=SECOND))
    into = upload(accountant, arrives, arrives, 0, Paid(arrives, 400, account=MAIN), number=SECOND)
    (seen_before,) = proposals(into)
    (transfer,) = post(out, accountant)
    with pytest.raises(Refused, match="the books have changed"):
        post(into, accountant, seen_before)
    assert post(into, accountant, f"link:counter:{transfer}") == []
    assert [(Review(each).difference, proposals(each)) for each in (out, into)] == [(0, [])] * 2


def test_a_choice_is_remembered_and_a_changed_one_is_in_the_history(accountant):
    post(upload(accountant, DAY, DAY, CASH, Paid(DAY, -9)), accountant, "enter:fee", remember=True)
    second = upload(accountant, NEXT, NEXT, CASH - 9, Paid(NEXT, -11))
    assert proposals(second) == ["enter:fee"]
    post(second, accountant, "enter:tax", remember=True)
    history = PaymentRule.objects.get().history.values_list("type", "history_user")
    assert list(history) == [("tax", accountant.pk), ("fee", accountant.pk)]


def test_the_review_follows_the_books(accountant):
    statement = upload(accountant, DAY, DAY, CASH, Paid(DAY, 50))
    (entered,) = post(statement, accountant, "enter:contribution")
    operations.amend(entered, accountant, {"amount": Decimal(40)}, "A slip")
    review = Review(statement)
    assert (review.difference, review.rows[0].has_lapsed, [x.amount for x in review.not_at_bank]) == (10, True, [40])
    operations.delete(entered, accountant, "Again")
    post(statement, accountant, "enter:contribution")
    assert (Review(statement).difference, proposals(statement)) == (0, [])


def test_a_gap_shows_until_it_is_filled(accountant):
    eve = DAY - timedelta(1)
    before, after = upload(accountant, eve, eve, CASH), upload(accountant, NEXT, NEXT, CASH + 5)
    assert Review(after).gap_after == before
    upload(accountant, DAY, DAY, CASH, Paid(DAY, 5))
    assert Review(after).gap_after is None


def test_a_payment_within_an_approved_nav_is_confirmed_apart_and_leaves_it_as_it_was(accountant, approver, north):
    fee = operate("NORTH", FIRST, "fee", 300, id="FEE")
    strike_day(DAY, accountant, [north])
    decide(Nav.objects.all(), accountant, approver)
    statement = upload(accountant, DAY, DAY, CASH, Paid(DAY, -300))
    with pytest.raises(Refused, match="NAV is approved through"):
        post(statement, accountant)
    (replacement,) = post(statement, accountant, late=True)
    assert (replacement.replaces, replacement.paid, Review(statement).difference) == (fee, DAY, 0)
    assert Nav.objects.get().value == 1_000_125


def test_opening_claims_debts_and_coupons_are_matched(accountant, north):
    south = type(north).objects.get(code="SOUTH")
    BankAccount.objects.create(number=SECOND, portfolio=south)
    eve, bond = DAY - timedelta(1), Operation.objects.filter(security__code="BOND").get().security
    for item, amount, more in (
        ("cash", 1000, {}),
        ("claim", 40, {}),
        ("fee", 30, {}),
        ("coupon", 500, {"security": bond, "due": COUPON}),
    ):
        balance = OpeningBalance(portfolio=south, reference=item, date=eve, item=item, amount=Decimal(amount), **more)
        balances.enter(balance, accountant)
    payments = Paid(eve, 1), Paid(DAY, 40), Paid(DAY, -30), Paid(DAY, 500)
    statement = upload(accountant, eve, DAY, 999, *payments, number=SECOND)
    assert proposals(statement) == ["skip", "settle:paid:claim", "settle:paid:fee", f"enter:income:BOND:due-{COUPON}"]
    post(statement, accountant)
    assert (proposals(statement), Review(statement).difference) == ([], 0)
    assert [line.amount for line in struck("SOUTH").result.lines] == [1510]


def test_only_an_accountant_posts(accountant, approver):
    with pytest.raises(NotAllowed):
        post(upload(accountant, DAY, DAY, CASH, Paid(DAY, 50)), approver, "skip")
