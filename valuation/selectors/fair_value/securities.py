"""Each security's own facts on a day."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache, partial
from itertools import repeat

from core.db.figures import columns_by
from core.db.lookups import among
from core.engine.dates import Dated, Series
from core.engine.decimals import ZERO
from market import models
from market.engine.bonds import Bond
from market.engine.enums import HOME_COUNTRY, EntityKind, SecurityType
from market.models import Security
from market.selectors.actions import bonds_on
from market.selectors.inputs import RatingBook, series_by, splits_through
from valuation.engine.fair_value.facts import ExpertInputs, ExpertSpread, Facts, Quote
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.spreads import ratings_under
from valuation.engine.impairment import ImpairmentPeriod
from valuation.models import ExpertInput, Input
from valuation.selectors.fair_value.judgements import usable_appraisals
from valuation.selectors.fair_value.missing_data import note_missing_data

Inputs = Mapping[str, ExpertInput]

_NO_INPUTS = ExpertInputs()
_new_quote = partial(tuple.__new__, Quote)  # a named tuple's own constructor takes twice as long


def facts_of(
    securities: Collection[Security],
    day: Day,
    inputs: Mapping[int | None, Inputs],
    spells: Mapping[int | None, list[ImpairmentPeriod]],
    known_bonds: Mapping[int, Bond],
) -> dict[int, Facts]:
    """Return securities' facts by id, without substitutes.

    The securities must be complete, and come with their issuers.
    """
    ids = [security.pk for security in securities]
    bonds = {pk: known_bonds[pk] for pk in ids if pk in known_bonds}
    bonds |= bonds_on(day.date, [security for security in securities if security.pk not in bonds])
    ratings, splits = RatingBook(day.date), splits_through(day.date, ids)
    ratings_used = cache(lambda opinions: ratings_under(day.rules.spreads, opinions, day.market))
    quotes, vendor_prices = _quotes(ids, day), _vendor_prices(ids, day)
    latest = usable_appraisals(day.date).order_by("security_id", "-date").distinct("security_id")
    appraised = {pk: Dated(dated, value) for pk, dated, value in latest.values_list("security", "date", "value")}
    for pk, bond in bonds.items():
        if bond.index_linked:
            bonds[pk] = replace(bond, indexed_faces=_faces_needed(bond, day.date))
    facts = {
        security.pk: Facts(
            code=security.code,
            type=SecurityType(security.type),
            currency=security.currency,
            foreign=bool(security.issuer and security.issuer.country != HOME_COUNTRY),
            sovereign=bool(security.issuer and security.issuer.kind == EntityKind.STATE),
            external=security.external,
            bond=bonds.get(security.pk),
            coupon_index=security.coupon_index,
            coupon_multiplier=security.coupon_multiplier or Decimal(1),
            coupon_margin=security.coupon_margin or ZERO,
            coupon_floor=security.coupon_floor,
            coupon_cap=security.coupon_cap,
            quotes=quotes[security.pk],
            vendor_prices=vendor_prices[security.pk],
            splits=tuple(splits[security.pk]),
            ratings=ratings_used(ratings.of(security)),
            spells=tuple(spells.get(security.issuer_id, ())),
            appraisal=appraised.get(security.pk),
            expert=_expert(security, inputs.get(security.pk, {})),
        )
        for security in securities
    }
    return note_missing_data(facts, day)


def _quotes(ids: list[int], day: Day) -> defaultdict[int, dict[str, tuple[Quote, ...]]]:
    first = min(days[0] for days in day.market.trading_days.values())
    first = min(first, day.date - timedelta(days=day.rules.activity.volume_days))
    rows = models.Quote.objects.filter(security__in=among(ids), date__range=(first, day.date))
    columns = columns_by(rows, ("date", "venue"), ("security", *Quote._fields[1:]))
    of_venues: defaultdict[str, defaultdict[int, list[Quote]]] = defaultdict(lambda: defaultdict(list))
    for (dated, venue), (owners, *figures) in columns.items():
        of_venue = of_venues[venue]
        for security_id, quote in zip(owners, map(_new_quote, zip(repeat(dated), *figures)), strict=True):
            of_venue[security_id].append(quote)
    quotes: defaultdict[int, dict[str, tuple[Quote, ...]]] = defaultdict(dict)
    for venue, of_venue in sorted(of_venues.items()):
        for security_id, own in of_venue.items():
            quotes[security_id][venue] = tuple(own)
    return quotes


def _vendor_prices(ids: list[int], day: Day) -> defaultdict[int, dict[str, Series[Decimal]]]:
    days = day.market.window(day.rules.adjusted_days + 1)
    rows = models.VendorPrice.objects.filter(security__in=among(ids), date__in=days, source__in=day.rules.vendors)
    columns = rows.values_list("security", "source", "date", "price")
    prices: defaultdict[int, dict[str, Series[Decimal]]] = defaultdict(dict)
    for (security_id, source), series in series_by(
        ((pk, of), dated, price) for pk, of, dated, price in columns
    ).items():
        prices[security_id][source] = series
    return prices


def _faces_needed(bond: Bond, day: date) -> Series[Decimal]:
    """Return the indexed face of the day, and that at the start of the running coupon period."""
    period = bond.period(day)
    days = filter(None, (min(day, bond.maturity or day), period.start if period else None))
    return Series.of({(face.date, face.value) for face in map(bond.indexed_faces.latest, days) if face})


def _expert(security: Security, inputs: Inputs) -> ExpertInputs:
    if not (inputs or security.subordinated):
        return _NO_INPUTS
    spread, premium, group, value = map(inputs.get, (Input.SPREAD, Input.PREMIUM, Input.GROUP, Input.VALUE))
    of_a_bank = bool(security.issuer and security.issuer.kind == EntityKind.BANK)
    return ExpertInputs(
        spread=ExpertSpread(spread.date, spread.value or ZERO, spread.observable) if spread else None,
        premium=premium.value or ZERO if premium else ZERO,
        group=group.group if group else "",
        value=Dated(value.date, value.value or ZERO) if value else None,
        lacks_premium=security.subordinated and of_a_bank and premium is None,
    )
