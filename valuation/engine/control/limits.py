"""Measures a portfolio's assets against its limits."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import ZERO, exact, ratio, rounded, total
from core.engine.notes import Note
from core.engine.records import quick_init
from valuation.engine.control.exposures import Exposure
from valuation.engine.control.limit_terms import UNKNOWN, LimitTerms, Of, Per, traits_of

SHOWN_PLACES = 2


@dataclass(frozen=True, slots=True)
class Assets:
    """All of a portfolio's assets on a day. `total` is None if its NAV is incomplete.

    `rating_groups` are those of the day's valuation rules.
    """

    exposures: tuple[Exposure, ...]
    total: Decimal | None
    rating_groups: tuple[str, ...] = ()


@quick_init
@dataclass(frozen=True, slots=True)
class Share:
    """One subject's share under a limit: exactly `part` of `whole`, both in roubles or both in units.

    `bound` is the one that it breaches, or else the nearer, in percent. `room` is how far the part may move towards it
    while the whole stays, and is negative in a breach. `lines` has the keys of the exposures behind it.
    If it cannot be checked, `stop` says why, and it has no figures.
    """

    subject: str
    lines: tuple[str, ...] = ()
    part: Decimal | None = None
    whole: Decimal | None = None
    bound: Decimal | None = None
    is_minimum: bool = False
    room: Decimal | None = None
    breached: bool | None = None
    stop: Note | None = None

    @property
    def percent(self) -> Decimal | None:
        """The share as it is shown. Compare by `breached` and `room`, which are exact."""
        if self.part is None or self.whole is None:
            return None
        return ratio(self.part.scaleb(2), self.whole, SHOWN_PLACES) if self.part else rounded(ZERO, SHOWN_PLACES)


@dataclass(frozen=True, slots=True)
class LimitResult:
    """A limit with the share of each subject that is held, by the subjects' codes."""

    limit: LimitTerms
    shares: tuple[Share, ...]

    @property
    def breaches(self) -> tuple[Share, ...]:
        return tuple(share for share in self.shares if share.breached)

    @property
    def unchecked(self) -> tuple[Share, ...]:
        return tuple(share for share in self.shares if share.stop)


@exact
def check_limits(limits: Iterable[LimitTerms], assets: Assets) -> tuple[LimitResult, ...]:
    """Measure the assets against each limit. Where data is missing a share cannot be checked, which is no pass."""
    # Hundreds of assets are of a few sorts, so a limit is asked about one of each.
    first: dict[object, int] = {}
    sorts = [first.setdefault(traits_of(each), place) for place, each in enumerate(assets.exposures)]
    results = []
    for limit in limits:
        answers = {place: limit.counts(assets.exposures[place]) for place in first.values()}
        results.append(LimitResult(limit, _shares(limit, assets, map(answers.__getitem__, sorts))))
    return tuple(results)


def _shares(limit: LimitTerms, assets: Assets, counted: Iterable[bool | None]) -> tuple[Share, ...]:
    """Return a limit's shares. `counted` says of each exposure whether the limit counts it."""
    if gone := sorted(set(limit.rating_groups) - set(assets.rating_groups)):
        subject = Per.ALL.value if limit.per == Per.ALL else UNKNOWN
        return (Share(subject, stop=Note.of("limit_group_unknown", groups=", ".join(gone))),)
    held: defaultdict[str, list[Exposure]] = defaultdict(list, {Per.ALL.value: []} if limit.per == Per.ALL else {})
    in_doubt = {UNKNOWN}
    for exposure, counts in zip(assets.exposures, counted, strict=True):
        if counts is not False:
            held[subject := limit.subject_of(exposure)].append(exposure)
            if counts is None:
                in_doubt.add(subject)
    measure = _Measure(limit, assets.total, total(each.value for each in held.get(UNKNOWN, ()) if each.value))
    share = measure.of_issue if limit.of == Of.ISSUE else measure.of_assets
    return tuple(
        [
            _unchecked(subject, held[subject], Note("limit_holding_unplaced"))
            if subject in in_doubt
            else share(subject, held[subject])
            for subject in sorted(held)
        ]
    )


class _Measure:
    """Measures subjects against one limit. `unplaced` is the value of what it counts and has no known subject."""

    def __init__(self, limit: LimitTerms, assets: Decimal | None, unplaced: Decimal) -> None:
        self._limit, self._assets, self._unplaced = limit, assets, unplaced
        self._least, self._most = (None if each is None else each.scaleb(-2) for each in (limit.min, limit.max))

    def of_issue(self, subject: str, held: Sequence[Exposure]) -> Share:
        if not (issued := held[0].issued):
            return _unchecked(subject, held, Note.of("limit_no_issue", security=subject))
        lines, part = [], ZERO
        for each in held:
            lines.append(each.key)
            part += each.units or ZERO
        return self._share(subject, tuple(lines), part, issued)

    def of_assets(self, subject: str, held: Sequence[Exposure]) -> Share:
        if (whole := self._assets) is None:
            return _unchecked(subject, held, Note("limit_nav_incomplete"))
        if held and whole <= ZERO:
            return _unchecked(subject, held, Note("limit_no_assets"))
        lines, part = [], ZERO
        for each in held:
            lines.append(each.key)
            part += each.value or ZERO
        share = self._share(subject, tuple(lines), part, whole)
        # What has no known issuer may be this subject's.
        if self._unplaced and self._share(subject, (), part + self._unplaced, whole).breached != share.breached:
            return _unchecked(subject, held, Note("limit_holding_unplaced"))
        return share

    def _share(self, subject: str, lines: tuple[str, ...], part: Decimal, whole: Decimal) -> Share:
        limit = self._limit
        below = None if self._most is None else self._most * whole - part
        above = None if self._least is None else part - self._least * whole
        is_minimum = below is None or (above is not None and above < below)
        if (room := above if is_minimum else below) is None:
            return Share(subject, lines, part, whole, breached=False)
        if whole <= ZERO:  # nothing is held, so the share is 0
            bound, is_minimum = (limit.min, True) if limit.min or limit.max is None else (limit.max, False)
            return Share(subject, lines, part, whole, bound, is_minimum, room=ZERO, breached=bool(limit.min))
        return Share(subject, lines, part, whole, limit.min if is_minimum else limit.max, is_minimum, room, room < ZERO)


def _unchecked(subject: str, held: Sequence[Exposure], why: Note) -> Share:
    return Share(subject, tuple(each.key for each in held), stop=why)
