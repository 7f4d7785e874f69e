"""What is the same for every security on a day."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Q

from core.dates import Series
from market.inputs import curve_on, rates_on, series_by, trading_days_stated
from market.models import Indicator, Quote, Security
from market.terms import HOME_VENUE
from market.workdays import Calendar
from valuation.engine.prices.facts import Forecast, Market
from valuation.engine.rules import Rules
from valuation.inputs.experts import latest_inputs
from valuation.models import Input


def market_on(day: date, rules: Rules, calendar: Calendar) -> Market:
    own_rows = sorted(trading_days_stated().items())
    calendars = {venue: replace(calendar, trading={**calendar.trading, **rows}) for venue, rows in own_rows}
    trading_days = {
        venue: tuple(own.last_trading_days(day, rules.trading_days_needed))
        for venue, own in (calendars | {HOME_VENUE: calendar}).items()
    }
    home = trading_days[HOME_VENUE]
    quoted = set(Quote.objects.of_main_boards().filter(date__in=home).values_list("date", flat=True).distinct())
    last_days = {days[-1] for days in trading_days.values()}
    return Market(
        date=day,
        trading_days=trading_days,
        rates=rates_on(day),
        unquoted=tuple(each for each in home if each not in quoted),
        quoted_abroad=Quote.objects.filter(date__in=last_days).exclude(venue=HOME_VENUE).exists(),
        curve=curve_on(day),
        indicators=_indicators(day, home, rules),
        forecasts=_forecasts(day),
    )


def _indicators(day: date, trading_days: tuple[date, ...], rules: Rules) -> dict[str, Series[Decimal]]:
    groups = rules.spreads.groups
    daily = {rules.share_index, rules.spreads.government_index, *(code for group in groups for code in group.indices)}
    carried = Q(code__in=Security.objects.values("coupon_index")) | Q(code=rules.forecasts.reference_yield)
    latest = Indicator.objects.filter(carried, date__lte=day).order_by("code", "-date").distinct("code")
    of_days = Indicator.objects.filter(code__in=daily, date__in=trading_days)
    columns = ("code", "date", "value")
    return dict(series_by({*latest.values_list(*columns), *of_days.values_list(*columns)}))


def _forecasts(day: date) -> tuple[Forecast, ...]:
    latest = latest_inputs(day, "indicator", "year", input=Input.FORECAST)
    return tuple(Forecast(each.indicator, each.year, each.value) for each in latest if each.value is not None)
