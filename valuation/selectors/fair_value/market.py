"""What is the same for every security on a day."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Q

from core.engine.dates import Series
from market.engine.calendar import Calendar
from market.engine.curve import Curve
from market.engine.enums import HOME_VENUE
from market.models import CurveDay, Indicator, Quote, Security
from market.selectors.inputs import curve_on, days_quoted, rates_on, series_by, trading_days_stated
from valuation.engine.fair_value.facts import Forecast, Market
from valuation.engine.fair_value.spreads import indicator_codes
from valuation.engine.rules import Rules, SpreadRules
from valuation.models import Input
from valuation.selectors.fair_value.judgements import latest_inputs


def market_on(day: date, rules: Rules, calendar: Calendar) -> Market:
    """Return the market data that a day's securities share."""
    own_rows = sorted(trading_days_stated().items())
    calendars = {venue: replace(calendar, trading={**calendar.trading, **rows}) for venue, rows in own_rows}
    trading_days = {
        venue: tuple(own.last_trading_days(day, rules.trading_days_needed))
        for venue, own in (calendars | {HOME_VENUE: calendar}).items()
    }
    home = trading_days[HOME_VENUE]
    quoted = days_quoted(home)
    last_days = {days[-1] for days in trading_days.values()}
    return Market(
        date=day,
        trading_days=trading_days,
        rates=rates_on(day),
        unquoted=tuple(each for each in home if each not in quoted),
        quoted_abroad=Quote.objects.with_results().filter(date__in=last_days).exclude(venue=HOME_VENUE).exists(),
        curve=curve_on(day),
        indicators=_indicators(day, home, rules),
        forecasts=_forecasts(day),
        past_curves=curves_for_spreads(home[-rules.spreads.days :], rules.spreads),
    )


def curves_for_spreads(days: tuple[date, ...], rules: SpreadRules) -> tuple[Curve, ...]:
    """Return the curves that the daily spreads of these days read, oldest first."""
    if rules.over_curve is None:
        return ()
    stored = CurveDay.objects.filter(date__range=(days[0] - timedelta(days=rules.over_curve.max_age), days[-1]))
    curves = Series.of((row.date, row.curve()) for row in stored)
    return tuple(dict.fromkeys(found.value for found in map(curves.latest, days) if found))


def _indicators(day: date, trading_days: tuple[date, ...], rules: Rules) -> dict[str, Series[Decimal]]:
    daily = {rules.share_index, *indicator_codes(rules.spreads.groups, rules.spreads)}
    carried = Q(code__in=Security.objects.values("coupon_index")) | Q(code=rules.forecasts.reference_yield)
    latest = Indicator.objects.filter(carried, date__lte=day).order_by("code", "-date").distinct("code")
    of_days = Indicator.objects.filter(code__in=daily, date__in=trading_days)
    columns = ("code", "date", "value")
    return dict(series_by({*latest.values_list(*columns), *of_days.values_list(*columns)}))


def _forecasts(day: date) -> tuple[Forecast, ...]:
    latest = latest_inputs(day, "indicator", "year", input=Input.FORECAST)
    return tuple(Forecast(each.indicator, each.year, each.value) for each in latest if each.value is not None)
