"""Gathers the engine's input from the database, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta

from django.db.models import QuerySet

from core.db.lookups import among, among_codes
from core.engine.dates import Series
from freefloat import models as freefloat
from indices import models
from indices.engine.bases import Base, Member
from indices.engine.market import Coefficient, Count, Exclusion, Freeze, Issuer, Market, SecurityData, Span
from indices.engine.rules import Definition, Rules
from indices.selectors.quotes import ACCRUED, TURNOVER, quotes_from_packs, quotes_from_rows
from market.engine.calendar import Calendar
from market.engine.calls import Call
from market.engine.enums import Agency, EntityKind, EventType, ListingLevel, SecurityType
from market.models import Event, Indicator, Listing, RatingFloor, Security, ShareCount
from market.selectors.inputs import RatingBook, bonds_of, series_by, splits_through, trading_calendar

# A decision to exclude a bond is priced on the trading day before it, which may be before the New Year holidays.
_BEFORE_A_DECISION = timedelta(days=20)


def definitions_of(indices: Iterable[models.Index]) -> dict[str, Definition]:
    """Return the indices' approved rules by code. An index with no approved version has no definition."""
    approved = models.IndexVersion.objects.filter(index__in=indices).approved()
    versions: defaultdict[str, dict[date, Rules]] = defaultdict(dict)
    for version in approved.select_related("index", "freefloat_methodology").order_by("index", "number"):
        versions[version.index.code][version.effective_from or date.min] = version.rules()
    return {code: Definition(code, Series.of(rules.items())) for code, rules in versions.items()}


def bases_of(indices: Iterable[models.Index], without: int | None = None) -> defaultdict[str, Series[Base]]:
    """Return the standing bases, by the index's code: with `without`, as if that proposal had brought none."""
    own = models.Base.objects.filter(index__in=indices).exclude(proposal=without)
    stored = list(own.standing().select_related("index"))
    bases = engine_bases(stored)
    return series_by((base.index.code, base.first_day, bases[base.pk]) for base in stored)


def engine_bases(stored: Collection[models.Base]) -> dict[int, Base]:
    """Return stored bases as the engine takes them, by id."""
    members = defaultdict(list)
    constituents = models.Constituent.objects.filter(base__in=stored).order_by("security__code")
    for row in constituents.values_list("base", "security__code", "quantity", "freefloat", "factor"):
        members[row[0]].append(Member(*row[1:]))
    return {base.pk: Base(base.first_day, base.counted_on, tuple(members[base.pk])) for base in stored}


def market_of_bases(
    bases: Iterable[Base],
    definitions: Iterable[Definition],
    first: date,
    last: date,
    *,
    packed: bool = False,
    calendar: Calendar | None = None,
) -> Market:
    """Return a market that is enough for the days from `first` through `last`, and the next day's divisor.

    A `packed` one is quicker to read over years, and is for runs whose input is neither shown nor kept.
    """
    codes = {member.code for base in bases for member in base.members}
    members = Security.objects.filter(code__in=among_codes(codes))
    return _market(members, _all_rules(definitions), calendar or trading_calendar(), first, last, packed=packed)


def market_of_candidates(
    definitions: Iterable[Definition], cutoff: date, last: date, *, packed: bool = False
) -> Market:
    """Return a market that is enough for the reviews from that of `cutoff` on, and the days through `last`."""
    rules = _all_rules(definitions)
    selections = [each.selection for each in rules if each.selection]
    types = {type_ for selection in selections for type_ in selection.types}
    window = timedelta(days=max((selection.window_days for selection in selections), default=0))
    candidates = Security.objects.filter(type__in=types, issuer__isnull=False)
    return _market(candidates, rules, trading_calendar(), cutoff - window, last, packed=packed)


def _all_rules(definitions: Iterable[Definition]) -> list[Rules]:
    return [rules for definition in definitions for rules in definition.versions.values]


def _market(
    chosen: QuerySet[Security], rules: Sequence[Rules], calendar: Calendar, first: date, last: date, *, packed: bool
) -> Market:
    securities = list(chosen.select_related("issuer"))
    ids = [security.pk for security in securities]
    events = _Events(ids)
    first = min([first, *events.days_priced_before(first)])
    kinds = {each.price for each in rules}
    quotes = (quotes_from_packs if packed else quotes_from_rows)(ids, kinds, calendar, first, last)
    stated = ShareCount.objects.filter(security__in=among(ids)).values_list(
        "security", "valid_from", "issued", "treasury"
    )
    counts = series_by((pk, day, Count(issued, treasury)) for pk, day, issued, treasury in stated)
    listed = Listing.objects.filter(security__in=among(ids)).values_list("security", "valid_from", "level")
    levels = series_by((pk, day, ListingLevel(level)) for pk, day, level in listed)
    coefficients = _coefficients(ids, {each.selection.freefloat_methodology for each in rules if each.selection})
    bonds, splits, ratings = bonds_of(securities), splits_through(date.max, ids), RatingBook(last)
    papers = {
        security.code: SecurityData(
            code=security.code,
            type=SecurityType(security.type) if security.type else None,
            issuer=events.issuer_of(security),
            currency=security.currency,
            prices={kind: quotes.figures[kind][security.pk] for kind in kinds},
            turnover=quotes.figures[TURNOVER][security.pk],
            accrued=quotes.figures[ACCRUED][security.pk],
            counts=counts[security.pk],
            levels=levels[security.pk],
            coefficients=coefficients[security.pk],
            ratings=ratings.of(security),
            splits=tuple(splits[security.pk]),
            freezes=tuple(events.freezes[security.pk]),
            exclusions=tuple(events.exclusions[security.pk]),
            bond=bonds.get(security.pk),
            call=events.calls.get(security.pk),
        )
        for security in securities
    }
    assets = Indicator.objects.filter(code__in={each.selection.assets_code for each in rules if each.selection})
    floors = RatingFloor.objects.values_list("agency", "valid_from", "rating")
    return Market(
        calendar,
        papers,
        quotes.quoted,
        series_by(assets.values_list("code", "date", "value")),
        series_by((Agency(agency), day, rating) for agency, day, rating in floors),
    )


class _Events:
    def __init__(self, security_ids: Collection[int]) -> None:
        self.freezes: defaultdict[int | None, list[Freeze]] = defaultdict(list)
        self.exclusions: defaultdict[int | None, list[Exclusion]] = defaultdict(list)
        self.calls: dict[int | None, Call] = {}
        self._defaults: defaultdict[int | None, list[Span]] = defaultdict(list)
        for event in Event.objects.filter(security__in=among(security_ids)).order_by("date"):
            if event.type == EventType.PRICE_FREEZE:
                freeze = Freeze(event.date, event.until, event.value, not event.keeps_divisor)
                self.freezes[event.security_id].append(freeze)
            elif event.type == EventType.EXCLUSION:
                self.exclusions[event.security_id].append(Exclusion(event.date, event.decided_on))
            elif event.type == EventType.CALL and event.value:
                self.calls[event.security_id] = Call(event.date, event.value)
        for event in Event.objects.filter(type=EventType.DEFAULT):
            self._defaults[event.entity_id].append(Span(event.date, event.until))

    def issuer_of(self, security: Security) -> Issuer:
        """Return a security's issuer.

        An incomplete security stands for its own issuer. Only a recorded base can hold one.
        """
        if (issuer := security.issuer) is None:
            return Issuer(security.code)
        return Issuer(issuer.code, EntityKind(issuer.kind), issuer.country, tuple(self._defaults[issuer.pk]))

    def days_priced_before(self, first: date) -> list[date]:
        """Return the earlier days whose prices still count on or after `first`."""
        frozen = [each.start for own in self.freezes.values() for each in own if (each.until or date.max) >= first]
        exclusions = (each for own in self.exclusions.values() for each in own if each.first_day_out >= first)
        return [*frozen, *((each.decided_on or each.first_day_out) - _BEFORE_A_DECISION for each in exclusions)]


def _coefficients(
    ids: Collection[int], methodologies: Collection[str]
) -> defaultdict[int, dict[str, Series[Coefficient]]]:
    """Return the free-float coefficient that stood on each day of approval.

    A correction of an old value does not displace a newer one.
    """
    values = freefloat.Coefficient.objects.filter(security__in=among(ids), methodology__code__in=methodologies)
    standing: defaultdict[tuple[int, str], list[tuple[date, Coefficient]]] = defaultdict(list)
    columns = ("security", "methodology__code", "approved_on", "value", "pk")
    for security_id, methodology, approved_on, value, pk in values.newest_first().values_list(*columns):
        later = standing[security_id, methodology]
        if not later or approved_on < later[-1][0]:
            later.append((approved_on, Coefficient(value, pk)))
    coefficients: defaultdict[int, dict[str, Series[Coefficient]]] = defaultdict(dict)
    for (security_id, methodology), pairs in standing.items():
        coefficients[security_id][methodology] = Series.of(pairs)
    return coefficients
