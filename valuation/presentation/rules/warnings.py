"""What to know before a version of the valuation rules is approved or adopted. It saves nothing."""

from collections.abc import Iterator
from datetime import date
from itertools import combinations

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models.enums import OPEN
from core.engine.notes import CannotCalculate
from core.presentation import formatting
from market.engine.calendar import ONE_DAY
from market.engine.enums import Agency
from market.engine.indicators import yield_code
from market.engine.ratings import SCALES
from market.models import Indicator, Security
from market.models.labels import AGENCIES
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.engine.fair_value.spreads import indicator_codes
from valuation.engine.rules import SpreadRules
from valuation.models import ExpertInput, Input, Nav, PolicyVersion, Valuation, ValuationRun
from valuation.presentation.messages import note_text
from valuation.presentation.rules.ended_indices import ended_indices
from valuation.selectors.fair_value.rating_groups import spread_market
from valuation.selectors.rules import last_day_of, preview_day, replaced_version


def warnings_of(version: PolicyVersion) -> list[str]:
    """Return every warning in words. None of them bars the version."""
    last = last_day_of(version)
    day = preview_day(version) or min(last, timezone.localdate())
    return [
        *_predecessor(version),
        *_successors(version, last),
        *_floors(version.spread_rules()),
        *_twin_groups(version.spread_rules()),
        *_indices(version, day),
        *_expert_groups(version, last),
        *outdated_by(version),
    ]


def _predecessor(version: PolicyVersion) -> Iterator[str]:
    source, replaced = version.based_on, replaced_version(version)
    if source and replaced and source != replaced:
        message = _(
            "This version was copied from version %(source)s, but would replace version %(replaced)s. "
            "Check in the differences that it undoes nothing by mistake."
        )
        yield message % {"source": source.number, "replaced": replaced.number}


def _successors(version: PolicyVersion, last: date) -> Iterator[str]:
    later = PolicyVersion.objects.filter(
        effective_from__gt=version.effective_from or date.max, effective_from__lte=last
    )
    for waiting in later.filter(proposal__status__in=OPEN):
        message = _("Version %(number)s is not yet approved, and would replace these rules from %(date)s.")
        yield message % {"number": waiting.number, "date": formatting.day(waiting.effective_from)}
    if last != date.max:
        following = PolicyVersion.objects.in_force(last + ONE_DAY).get()
        message = _("These rules hold only through %(date)s. Version %(number)s, already approved, then replaces them.")
        yield message % {"date": formatting.day(last), "number": following.number}


def _floors(rules: SpreadRules) -> Iterator[str]:
    """Yield the slips in lowest ratings that would quietly send an agency's bonds to a worse group."""
    for group in rules.groups[:-1]:
        if lacking := [str(AGENCIES[each]) for each in Agency if each in rules.agencies and each not in group.floors]:
            message = _("Group %(group)s has no lowest rating at %(agencies)s, though another group has one.")
            yield message % {"group": group.name, "agencies": ", ".join(lacking)}
        if (floor := group.floors.get(Agency.ACRA)) and not SCALES[Agency.ACRA][floor].national:
            message = _(
                "Group %(group)s: %(rating)s is on ACRA's international scale, so no national rating reaches it."
            )
            yield message % {"group": group.name, "rating": floor}


def _twin_groups(rules: SpreadRules) -> Iterator[str]:
    """Warn of groups with one spread, since the indices' codes differ by a letter and a multiplier may be left out."""
    for better, worse in combinations(rules.groups, 2):
        if (set(better.indices), better.multiplier) == (set(worse.indices), worse.multiplier):
            message = _("Groups %(better)s and %(worse)s have the same indices and multiplier, and so the same spread.")
            yield message % {"better": better.name, "worse": worse.name}


def _indices(version: PolicyVersion, day: date) -> Iterator[str]:
    rules = version.spread_rules()
    if ended := ended_indices(rules, day):
        yield _("The exchange ended these indices in June 2023: %s.") % ", ".join(ended)
    codes = indicator_codes(rules.groups, rules)
    others = [version.share_index, version.check_better_index, version.check_worse_index]
    if version.reference_maturity and day < version.reference_maturity and _reads_inflation(version):
        others.append(version.reference_yield)
    wanted = list(dict.fromkeys(filter(None, codes + others)))
    rows = Indicator.objects.filter(code__in=[*wanted, *map(yield_code, codes)], date__lte=day)
    loaded = set(rows.order_by().values_list("code", flat=True).distinct())
    if absent := [code for code in wanted if code not in loaded]:
        message = _("No data is loaded through %(date)s for: %(codes)s. Values that need it will stop.")
        yield message % {"date": formatting.day(day), "codes": ", ".join(absent)}
    if rules.over_curve is None:
        for code in (code for code in codes if code != yield_code(code) and yield_code(code) in loaded):
            message = _("%(code)s is an index's level. For a spread over the government index, name %(yield)s.")
            yield message % {"code": code, "yield": yield_code(code)}
    yield from _spread_gaps(rules, day, [code for code in codes if code in loaded])


def _reads_inflation(version: PolicyVersion) -> bool:
    return Security.objects.filter(Q(index_linked=True) | Q(coupon_index=version.inflation_index)).exists()


def _spread_gaps(rules: SpreadRules, day: date, codes: list[str]) -> Iterator[str]:
    market = spread_market(day, rules.days, rules)
    days = market.window(rules.days)
    for code in codes:
        known = market.indicators[code].days if code in market.indicators else ()
        if missing := [each for each in days if each not in known]:
            message = _("%(code)s lacks %(count)s of the %(days)s trading days of a median, the latest on %(date)s.")
            yield message % {
                "code": code,
                "count": len(missing),
                "days": len(days),
                "date": formatting.day(missing[-1]),
            }
    if rules.over_curve:
        try:
            for each in days:
                market.curve_of(each, rules.over_curve.max_age)
        except CannotCalculate as stop:
            yield note_text(stop.note)
    yield from map(note_text, spread_warnings(market, rules))


def _expert_groups(version: PolicyVersion, last: date) -> Iterator[str]:
    """Warn of bonds that the fund has put in a group whose name may now stand for other ratings."""
    before = replaced_version(version)
    if before is None:
        return
    old, new = ({group.name: group.rules() for group in side.groups.all()} for side in (before, version))
    changed = [name for name, group in old.items() if new.get(name) != group]
    chosen = ExpertInput.objects.filter(input=Input.GROUP, date__lte=last).select_related("security")
    latest = chosen.standing().order_by("security_id", "-date").distinct("security_id")
    first = version.effective_from or timezone.localdate()
    bonds = [
        f"{each.security.code} ({each.group})"
        for each in (*latest, *chosen.filter(proposal__status__in=OPEN))
        if each.security and each.group in changed and (each.until or date.max) > first
    ]
    if bonds:
        message = _("The fund has put these bonds in groups that this version changes or drops. Review them: %s.")
        yield message % ", ".join(dict.fromkeys(bonds))


def outdated_by(version: PolicyVersion) -> Iterator[str]:
    """Yield in words what was calculated under other rules for the days that this version governs."""
    if version.effective_from is None:
        return
    within = Q(date__range=(version.effective_from, last_day_of(version)))
    runs = ValuationRun.objects.filter(within).exclude(version=version)
    if days := list(Valuation.objects.filter(run__in=runs).current().dates("date", "day")):
        message = _(
            "Days with fair values stored under other rules: %(count)s, from %(date)s. "
            "Those values stand until their day is valued again under this version."
        )
        yield message % {"count": len(days), "date": formatting.day(days[0])}
    if Nav.objects.filter(within, proposal__status__in=OPEN).exclude(version=version).exists():
        yield _("Some NAVs of these days were struck under other rules. Under this version they must be struck again.")
