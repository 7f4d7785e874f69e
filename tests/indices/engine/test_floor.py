"""The quick drops under the floor against the plain way, which weighs everything again after each."""

from collections import Counter
from decimal import Decimal
from random import Random

from core.engine.decimals import CONTEXT
from core.engine.notes import CannotCalculate
from indices.engine import capping
from indices.engine.capping import SecuritySize, capping_from_sizes
from indices.engine.floor import capping_of_many
from indices.engine.rules import Caps


def field(random, count, issuers):
    """Sizes that tie often, or that lie orders apart."""
    digits, banks = random.choice([(0, 0, 1), (1, 2, 3), (0, 2, 2, 2, 5)]), random.choice([0, 0.2, 0.6]) * issuers
    owners = [random.randrange(issuers) for _ in range(count)]
    sizes = [Decimal(random.randint(1, 4 * 10 ** random.choice(digits))) / 4 for _ in owners]
    codes = random.sample(range(count), count)
    return [SecuritySize(f"S{n}", f"I{of}", size, of < banks) for n, of, size in zip(codes, owners, sizes, strict=True)]


def outcome(way, securities, caps):
    try:
        return way(securities, caps)
    except CannotCalculate as problem:
        return problem.note


def test_the_quick_drops_give_the_same_factors_steps_and_refusals():
    random, met = Random(1), Counter()
    for _ in range(300):
        securities = field(random, random.randint(0, 50), random.randint(1, 30))
        if random.random() < 0.1:
            odd = random.choice([Decimal(0), Decimal(1), CONTEXT.divide(1, 3)])
            securities.append(SecuritySize("X", "I0", odd, is_bank=True))
        limits = (["", "0.1", "0.25", "0.5"], ["", "0", "0.3", "0.3", "0.5"], ["", "0.005", "0.02", "0.04", "0.1"])
        chosen = [Decimal(text) if (text := random.choice(each)) else None for each in limits]
        caps = Caps(*chosen, places=random.choice([1, 7, 7]), allows_zero=random.random() < 0.3)

        plain = outcome(capping_from_sizes, securities, caps)

        assert outcome(capping_of_many, securities, caps) == plain
        met.update({step.code for step in getattr(plain, "steps", [plain])})
    refusals = {"too_few_issuers", "too_few_non_banks", "zero_factor", "nothing_to_weigh"}
    assert met.keys() == {"dropped", "issuer_capped", "banks_capped", *refusals}
    assert met["dropped"] > 80


def test_only_the_last_round_weighs_everything(monkeypatch):
    rounds, plain = [], capping._factors
    monkeypatch.setattr(capping, "_factors", lambda left, *rest: rounds.append(len(left)) or plain(left, *rest))

    made = capping_of_many(field(Random(2), 600, 200), Caps(Decimal("0.1"), Decimal("0.3"), Decimal("0.005")))

    assert rounds == [len(made.kept)]
    assert len(made.kept) <= 200
