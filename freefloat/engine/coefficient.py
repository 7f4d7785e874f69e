"""Calculates a free-float coefficient."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import takewhile
from operator import attrgetter

from core.engine.collector import collector_paused
from core.engine.decimals import ZERO, exact, ratio, total
from core.engine.notes import CannotCalculate, Note
from core.engine.ratios import Ratio
from freefloat.engine.facts import Facts, PreviousValue, RegisterRow
from freefloat.engine.holders import Classifier, Connections
from freefloat.engine.lines import check_sums, lines_by_holder, restated
from freefloat.engine.result import Holder, Result
from freefloat.engine.rules import Rules, Segment
from freefloat.engine.scaling import decisions_in_parts, note_in_shares, result_in_shares
from market.engine.splits import ratio_between

LARGE_REGISTER = 20_000  # rows, from which the quick way repays importing NumPy


def counting_day(rules: Rules, calculation_day: date, register_day: date) -> date:
    """Return the day on which the total number of shares is taken."""
    return register_day if rules.total_on_register_date else calculation_day


@exact
def coefficient_from_facts(facts: Facts, rules: Rules) -> Result:
    """Return the coefficient with its explanation, or raise `CannotCalculate`."""
    day = counting_day(rules, facts.date, facts.register.date)
    if not facts.count.issued:
        raise CannotCalculate("no_shares", security=facts.shares, date=day)
    of_count, of_register = (ratio_between(facts.splits, each.date, day) for each in (facts.count, facts.register))
    parts = of_count.old * of_register.old
    issued = of_count.times(facts.count.issued * parts)
    rows = restated(facts.register.rows, of_register.times(parts))
    if parts == 1:
        return _counted(facts, rules, rows, issued, of_register)
    try:
        result = _counted(decisions_in_parts(facts, parts), rules, rows, issued, of_register)
    except CannotCalculate as stop:
        raise CannotCalculate.noted(note_in_shares(stop.note, parts)) from stop
    warnings = (each if each.code == "restated_for_split" else note_in_shares(each, parts) for each in result.warnings)
    return replace(result_in_shares(result, parts), warnings=tuple(warnings))


@collector_paused()
def _counted(facts: Facts, rules: Rules, rows: Sequence[RegisterRow], issued: Decimal, split: Ratio) -> Result:
    """Return the result for rows and a total that are in the same units. `split` is what restated the rows."""
    check_sums(rows, issued, facts.parties)
    connections, small, others = Connections(facts, rules), list[RegisterRow](), rows
    if len(rows) >= LARGE_REGISTER:
        from freefloat.engine import small_holders

        small, others = small_holders.split_off_small(rows, facts, rules, issued, connections.related())
    lines, warnings = lines_by_holder(others, facts.parties, rows)
    if split.new != split.old:
        warnings.append(Note.of("restated_for_split", ratio=str(split) if split.is_fraction else split.new))
    if facts.register.approximate:
        warnings.append(Note.of("approximate_register"))

    classifier = Classifier(facts, rules, lines, issued, connections)
    holders = list(map(classifier.holder, lines))
    excluded = _by_segment(holders)
    listed = total(holder.stake for holder in holders) + total(row.shares for row in small)
    ordered = tuple(small_holders.largest_first(small, holders) if small else _largest_first(holders))
    free = issued - total(excluded.values())
    coefficient = ratio(free, issued, rules.places)
    notable = list(takewhile(lambda holder: holder.stake > rules.attention_stake * issued, ordered))
    return Result(
        total=issued,
        free=free,
        coefficient=coefficient,
        may_keep=_may_keep(facts.previous, coefficient, rules),
        excluded=excluded,
        unlisted=issued - listed,
        holders=ordered,
        groups=classifier.groups,
        undecided=tuple(holder.code for holder in notable if holder.open_shares and not holder.reason),
        unconfirmed=tuple(holder.code for holder in notable if not facts.parties[holder.code].kind_confirmed),
        warnings=(*warnings, *classifier.warnings),
        derived=classifier.derived,
    )


def _largest_first(holders: Iterable[Holder]) -> list[Holder]:
    by_code = sorted(holders, key=attrgetter("code"))
    return sorted(by_code, key=attrgetter("stake"), reverse=True)  # equal stakes stay in the order of their codes


def _by_segment(holders: Iterable[Holder]) -> dict[Segment, Decimal]:
    excluded = dict.fromkeys(Segment, ZERO)
    for holder in holders:
        for segment, shares in holder.excluded.items():
            excluded[segment] += shares
    return excluded


def _may_keep(previous: PreviousValue | None, new: Decimal, rules: Rules) -> bool:
    if previous is None or rules.keep is None:
        return False
    return previous.coefficient > rules.keep.above and abs(new - previous.coefficient) <= rules.keep.within
