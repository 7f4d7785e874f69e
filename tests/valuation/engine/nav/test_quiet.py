"""Passing over quiet holdings gives the plain engine's statement, digit for digit."""

from dataclasses import replace
from random import Random

import pytest

from core.engine.dates import Dated
from core.engine.notes import Note
from market.engine.bonds import Bond, Flaw, FlawKind, Payment
from market.engine.conversions import Conversion
from market.engine.splits import Split
from tests.valuation.engine.books import after, books, delivered, op, struck
from tests.valuation.engine.facts import RULES, D, market
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import HoldingPrice, Instrument, PartyStatus
from valuation.engine.nav.closing import close_books, narrow_books
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.quiet import quiet_holdings, strike_with_quiet, uneventful

PARTIES = {"SOUND": PartyStatus(), "AILING": PartyStatus(impaired=True), "GONE": PartyStatus(liquidated=True)}


def random_instrument(random, code):
    def some_day():
        return after(random.randrange(1, 90))

    def rarely(*values):
        return values if random.random() < 0.25 else ()

    issuer, currency = random.choice(["SOUND"] * 4 + list(PARTIES)), random.choice(["RUB"] * 4 + ["USD", "XXX"])
    if random.random() < 0.5:
        return Instrument(
            code,
            issuer,
            currency,
            splits=rarely(Split(some_day(), D(random.choice(["3", "0.2"])))),
            dividends=rarely(Dated(some_day(), D("7.333"))),
            further_dividends=rarely(Dividend(some_day(), D(2), "USD", 2)),
        )
    coupon, last = some_day(), after(random.choice([91, 400]))
    payments = (Payment(coupon, after(0), coupon=D(10)), Payment(last, coupon, coupon=D(9), principal=D(1000)))
    flaws = rarely(Flaw(random.choice([FlawKind.GAP, FlawKind.PRINCIPAL]), Note("flaw"), some_day()))
    bond = Bond(code, D(1000), payments, flaws=flaws)
    return Instrument(code, issuer, currency, bond, is_certificate=random.random() < 0.2)


def random_operations(random, code):
    yield delivered(code, random.choice([1, 70, "0.123456789012"]), measure=random.choice([None] * 5 + ["cost"]))
    for _ in range(random.choice([0, 0, 1, 3])):
        kind = random.choice(["buy", "sell", "income", "income", "redemption"])
        details = {"currency": random.choice(["RUB"] * 4 + ["USD"]), "measure": random.choice([None, None, "cost"])}
        yield op(kind, random.choice([10, 700]), after(random.randrange(110)), security=code, quantity=1, **details)


def random_books(random):
    instruments = [random_instrument(random, f"S{number}") for number in range(12)]
    conversion = (Conversion(after(random.randrange(1, 110)), "OLD", "NEW", D(2), None, None),)
    instruments += [Instrument(code, "SOUND", conversions=conversion) for code in ("OLD", "NEW")]
    operations = [each for instrument in instruments for each in random_operations(random, instrument.code)]
    prices = {each.code: random.choice(["1013.455", "0.005", 0, 200, None]) for each in instruments}
    found = books(*operations, instruments=instruments, parties=PARTIES, prices=prices)
    return replace(found, prices={**found.prices, "S0": HoldingPrice(stop=Note("no_price"))})


@pytest.mark.parametrize("seed", range(3))
def test_the_statement_is_that_of_the_plain_engine(seed):
    random, passed_over = Random(seed), 0
    for _ in range(40):
        opened, day = sorted(after(random.randrange(120)) for _ in range(2))
        own = close_books(random_books(random), opened, RULES)
        quiet = quiet_holdings(own, uneventful(own.instruments.values(), opened, day))
        narrow = narrow_books(own, day)
        assert repr(strike_with_quiet(narrow, quiet, Day(market(day), RULES))) == repr(struck(narrow, day))
        passed_over += len(quiet)
    assert passed_over > 40


def test_books_that_share_their_cut_schedules_are_narrowed_as_each_alone():
    random, shared = Random(0), {}
    instruments = [random_instrument(random, f"S{number}") for number in range(12)]
    for _ in range(10):
        operations = [each for instrument in instruments for each in random_operations(random, instrument.code)]
        at_cost = delivered(random.choice(instruments).code, 1, after(5), cost=900, measure="amortised_cost")
        own = close_books(books(*operations, at_cost, instruments=instruments), after(60), RULES)
        assert narrow_books(own, after(80), shared) == narrow_books(own, after(80))
    assert shared
