from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.engine.dates import Series
from core.engine.notes import Note
from indices.engine.closes import Close, Run
from indices.engine.controls import Controls, Limits, PendingChange, Reminders
from indices.engine.daily import extend_run
from indices.engine.market import Exclusion, Freeze, Issuer, Span
from indices.engine.monitoring import constituent_alerts
from indices.engine.run_checks import doubts_of
from indices.engine.runs import replay
from market.engine.bonds import Bond, Payment
from market.engine.splits import Split
from tests.indices.engine.markets import DAYS, base, bases, definition, market, paper, rules

OPENING = Close(DAYS[0], Decimal(1000))
CONTROLS = Controls(limits=Series.of([(date.min, Limits(Decimal(25), Decimal(10), Decimal(50), 20, True))]))
STEADY = paper("Z", [100] * 8)


def doubts(code, papers, *listed):
    facts = market(*papers)
    run = replay(facts, definition(code), OPENING, bases(*listed), DAYS[3])
    assert len(run.closes) == 4
    found = doubts_of(run, facts, definition(code), CONTROLS)
    return [(DAYS.index(each.dates["date"]), each.figures.get("move", each.figures.get("weight"))) for each in found]


def split(ratio):
    return {"splits": (Split(DAYS[2], Decimal(ratio)),)}


def freeze(quantity, *, adjusts):
    return {"freezes": (Freeze(DAYS[1], DAYS[3], Decimal(quantity), adjusts),)}


@pytest.mark.parametrize(
    ("prices", "events", "expected"),
    [
        ([100, 100, 10, 10], {}, [(2, -90)]),
        ([100, 125, 100, 75], {}, []),
        ([100, 100, "125.01", 125], {}, [(2, Decimal("25.01"))]),
        ([100, 100, 10, 10], split(10), []),
        ([100, 100, 10, 10], split(5), [(2, -50)]),
        ([100, 100, 100, 100], split(10), [(2, 900)]),
        ([100, 100, None, 10], split(10), []),
        ([100, None, None, 60], {}, [(3, -40)]),
        ([100, 50, 50, 50], freeze(1, adjusts=True), []),
        ([100, 50, 50, 5], freeze(1, adjusts=True), [(3, -90)]),
        ([100, 50, 50, 50], freeze(2, adjusts=False), []),
        ([100, 50, 50, 50], freeze(1, adjusts=False), [(3, -50)]),
    ],
)
def test_an_event_explains_only_a_move_of_its_own_size(prices, events, expected):
    assert doubts("EPSI", [paper("A", prices, **events), STEADY], base(DAYS[1], A=1, Z=100)) == expected


@pytest.mark.parametrize(("prices", "expected"), [([100, 10, 10, 10], []), ([100, 100, 10, 100], [(3, 900)])])
def test_an_entrant_is_measured_from_the_price_at_which_it_came_in(prices, expected):
    assert doubts("EPSI", [paper("A", prices), STEADY], base(DAYS[1], Z=1), base(DAYS[3], A=1, Z=1)) == expected


def bond(prices, **more):
    """Half of its face, and a coupon of 15%, fall due on the third day."""
    payments = (
        Payment(date=DAYS[2], start=date(2024, 7, 3), coupon=Decimal(150), principal=Decimal(500)),
        Payment(date=date(2026, 7, 3), start=DAYS[2], coupon=Decimal(75), principal=Decimal(500)),
    )
    return paper("B", prices, bond=Bond("B", Decimal(1000), payments), **more)


@pytest.mark.parametrize("defaults", [(), (Span(DAYS[1]),)])
def test_a_payment_explains_its_own_size_whether_or_not_it_was_made(defaults):
    issuer = Issuer("B", defaults=defaults)
    assert doubts("BPSI", [bond([60] * 4, issuer=issuer)], base(DAYS[1], B=1)) == []
    assert [day for day, _move in doubts("BPSI", [bond([60, 60, 40, 40], issuer=issuer)], base(DAYS[1], B=1))] == [2]


@pytest.mark.parametrize(
    ("prices", "expected"),
    [
        ([100, 100, 100, None], [(3, 10)]),
        ([100, None, 100, 100], [(1, 10)]),  # the opening day is all the history there is
        ([100, None, None, None], [(1, 10), (2, 10)]),  # by the third day it is usual
    ],
)
def test_the_priced_weight_is_measured_against_its_median(prices, expected):
    assert doubts("EPSI", [paper("A", prices), STEADY], base(DAYS[1], A=9, Z=1)) == expected


def test_a_frozen_share_needs_no_price():
    frozen = paper("A", [100], freezes=(Freeze(DAYS[1]),))
    assert doubts("EPSI", [frozen, STEADY], base(DAYS[1], A=9, Z=1)) == []


def test_a_release_covers_only_its_own_doubts_day_and_value():
    waiting = PendingChange(DAYS[1], Note.of("change_waits", subject="A", date=DAYS[1]), "/change/")

    def held(**released):
        run = Run({DAYS[0]: OPENING}, bases(base(DAYS[1], A=1, Z=1)))
        controls = replace(CONTROLS, pending=[waiting], **released)
        list(extend_run(market(paper("A", [100, 10]), STEADY), definition("EPSI"), {"EPSI": run}, DAYS[3], controls))
        return run

    seen = held().doubts
    assert [each.code for each in seen] == ["price_move", "change_waits"]
    assert held(released=seen[:1]).doubts == seen[1:]
    assert held(released=seen, released_values={DAYS[1]: Decimal(551)}).doubts == seen
    assert held(released=seen, released_values={DAYS[1]: Decimal(550)}).last.date == DAYS[1]


@pytest.mark.parametrize(
    ("security", "expected"),
    [
        (paper("A", [100] * 8, freezes=(Freeze(DAYS[1]),)), {"long_freeze": [4, 7]}),
        (
            paper("A", ["71.30", 75, *[120] * 6], freezes=(Freeze(DAYS[1]),)),
            {"long_freeze": [4, 7], "frozen_price_adrift": [2, 4, 7]},
        ),
        (paper("A", [70, *[120] * 7], freezes=(Freeze(DAYS[1], DAYS[4], Decimal(1)),)), {}),
        (paper("A", [100]), {"stale_price": [2, 5]}),
        (paper("A", [100] * 8, exclusions=(Exclusion(DAYS[1]),)), {"exclusion_overdue": [2, 4, 7]}),
    ],
)
def test_what_lasts_is_raised_again(security, expected):
    uncapped, reminders, keys, raised = replace(rules("EPSI"), issuer_cap=None), Reminders(3, Decimal(10)), set(), {}
    for number, day in enumerate(DAYS):
        for alert in constituent_alerts("EPSI", base(DAYS[0], A=1), day, market(security), uncapped, 2, reminders):
            if (alert.note.code, alert.key) not in keys:
                keys.add((alert.note.code, alert.key))
                raised.setdefault(alert.note.code, []).append(number)
    assert raised == expected
