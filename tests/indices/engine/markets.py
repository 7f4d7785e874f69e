"""Markets and rules for the engine alone."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

from core.engine.dates import Series
from indices.engine.bases import Base, Member
from indices.engine.market import Issuer, Market, SecurityData
from indices.engine.rules import Definition, PriceKind
from indices.models import Index, IndexVersion
from indices.selectors.definitions import default_options
from market.engine.calendar import Calendar
from market.engine.enums import SecurityType

DAYS = Calendar().trading_days(date(2025, 7, 1), date(2025, 7, 10))


@cache
def rules(code):
    options = default_options()[code]
    plain = {field.name for field in IndexVersion._meta.fields if not field.is_relation} & options.keys()
    made = IndexVersion(
        index=Index(formula=options["formula"]), number=1, **{name: options[name] for name in plain}
    ).rules()
    methodology = options.get("freefloat_methodology", "")
    return replace(made, selection=made.selection and replace(made.selection, freefloat_methodology=methodology))


def definition(code):
    return Definition(code, Series.of([(date.min, rules(code))]))


def paper(code, prices, **more):
    """A price for each of DAYS in turn. None is a day without one."""
    series = Series.of((day, Decimal(price)) for day, price in zip(DAYS, prices, strict=False) if price is not None)
    stated = {"type": SecurityType.ORDINARY, "issuer": Issuer(code), "prices": {PriceKind.MARKET_PRICE2: series}}
    return SecurityData(code, **stated | more)


def market(*papers, **more):
    return Market(Calendar(), {each.code: each for each in papers}, frozenset(DAYS), **more)


def base(first_day, **quantities):
    members = tuple(Member(code, Decimal(quantity), Decimal(1), Decimal(1)) for code, quantity in quantities.items())
    return Base(first_day, DAYS[0], members)


def bases(*listed):
    return Series.of((each.first_day, each) for each in listed)
