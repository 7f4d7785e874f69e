"""The steps from an empty installation to a first NAV, each with what it still lacks and where to supply that."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models.enums import APPROVED_STATUSES
from core.models import Load, User
from core.presentation import formatting
from core.web.links import Button, admin_url
from market.engine.enums import DEBT_TYPES
from market.models import CalendarDay, Entity, Quote, Security
from market.selectors.inputs import trading_calendar
from valuation.models import Appraisal, FormerNav, Nav, OpeningBalance, Policy, PolicyVersion, Portfolio, Reconciliation
from valuation.presentation.freshness import STALE_DRAFT
from valuation.presentation.messages import note_text
from valuation.presentation.rules.ended_indices import ended_indices
from valuation.selectors.fair_value.schedule import quoted
from valuation.selectors.nav.first_navs import Arrival, arrivals_for, bonds_without_schedule, missing_rates, unappraised
from valuation.selectors.rules import last_approved_nav, open_adoptions

MOST_NAMED = 10


@dataclass(frozen=True)
class Point:
    """One thing that is in place or lacking, and the page where it is seen or supplied."""

    text: str
    link: Button | None = None
    is_missing: bool = False


@dataclass(frozen=True)
class Step:
    """One step of moving in. One that `waits` has nothing to check until an earlier step is done."""

    title: str
    purpose: str
    points: list[Point]
    buttons: list[Button] = field(default_factory=list)
    compared: Sequence[Arrival] = ()

    @property
    def waits(self) -> bool:
        return not (self.points or self.compared)

    @property
    def is_done(self) -> bool:
        return not self.waits and not any(point.is_missing for point in self.points)


def _lacks(text: str, label: str = "", url: str = "") -> Point:
    return Point(text, Button(label, url) if url else None, is_missing=True)


class Guide:
    """Works out the steps from the records as they stand. Nothing is ticked by hand."""

    def __init__(self, actor: User) -> None:
        self.may_write = actor.has_perm("valuation.add_openingbalance")
        self.calendar = trading_calendar()
        self.arrivals = arrivals_for(actor, self.calendar)
        self.by_day: dict[date, list[Arrival]] = defaultdict(list)
        for each in self.arrivals:
            if each.day:
                self.by_day[each.day].append(each)
        days = sorted(self.by_day) or [timezone.localdate()]
        self.versions = {day: PolicyVersion.objects.in_force(day).first() for day in days}

    def steps(self) -> list[Step]:
        upload = Button(_("Upload files"), admin_url(Load, "upload"), "upload_file")
        health = Button(_("Data health"), admin_url(Quote, "health"), "monitor_heart")
        templates = Button(_("Tables and templates"), admin_url(Load, "tables"), "table")
        portfolio = Button(_("Add a portfolio"), admin_url(Portfolio, "add"), "add")
        blank = reverse("admin:core_load_table", args=["opening_balances", "xlsx"], query={"template": ""})
        template = Button(_("Template of opening balances"), blank, "download")
        balance = Button(_("Enter a balance"), admin_url(OpeningBalance, "add"), "add")
        steps = [
            Step(
                _("Valuation rules"),
                _("Check that the rules in force say what the fund's own say. If they differ, adopt a new version."),
                list(self._rules()),
            ),
            Step(
                _("Market data"),
                _("Load the banks, issuers and securities, the bonds' schedules, and the day's quotes and rates."),
                list(self._market()),
                [upload, templates, health],
            ),
            Step(
                _("Portfolios"),
                _("Add one for the fund itself, and one for each trust agreement."),
                list(self._portfolios()),
                [portfolio, upload],
            ),
            Step(
                _("Opening balances"),
                _("Say what each portfolio held and owed at the end of the last day kept in the old system."),
                [self._balances(each) for each in self.arrivals],
                [upload, balance, template],
            ),
            Step(
                _("First NAV"),
                _("Strike NAV for that day, and supply whatever it lacks."),
                [point for each in self.arrivals for point in self._first_nav(each)],
            ),
            Step(
                _("Against the old system"),
                _("Enter the old system's figure. If the two differ, reconcile them line by line."),
                [point for each in self.arrivals for point in self._comparison(each)],
                compared=[each for each in self.arrivals if each.former],
            ),
            Step(
                _("Approval"),
                _("Submit the first NAV. Once a second person has approved it, the balances are sealed."),
                [self._approval(each.nav) for each in self.arrivals if each.nav],
            ),
        ]
        return steps if self.may_write else list(map(_for_reader, steps))

    def _rules(self) -> Iterator[Point]:
        """Yield which rules govern the first NAVs. Once one is approved, no others can be adopted for its day."""
        if waiting := open_adoptions().filter(effective_from__lte=max(self.versions)).first():
            said = _("Version %(version)s is not approved yet. Have it approved before the first NAV.")
            yield _lacks(said % {"version": waiting.number}, _("Valuation rules"), admin_url(waiting))
            return
        sealed, has_bonds = last_approved_nav() or date.min, Security.objects.filter(type__in=DEBT_TYPES).exists()
        for day, version in self.versions.items():
            facts = {"date": formatting.day(day), "version": version and version.number}
            if version is None:
                said = _("No version of the valuation rules is in force on %(date)s.") % facts
                yield _lacks(said, _("Valuation rules"), admin_url(Policy))
            elif has_bonds and sealed < day and ended_indices(version.spread_rules(), day):
                said = _(
                    "Version %(version)s cannot value bonds on %(date)s: the exchange ended its indices in June 2023. "
                    "Adopt other rules before the first NAV is approved."
                )
                yield _lacks(said % facts, _("Adopt rules"), admin_url(Policy, "adopt"))
            else:
                said = _("Version %(version)s is in force on %(date)s.") % facts
                yield Point(said, Button(_("Valuation rules"), admin_url(Policy)))

    def _market(self) -> Iterator[Point]:
        counts = {"entities": Entity.objects.count(), "securities": Security.objects.count()}
        if counts["securities"] or self.by_day:
            said = _("Banks, issuers and other parties: %(entities)s. Securities: %(securities)s.")
            yield Point(said % {name: formatting.number(count) for name, count in counts.items()})
        else:
            yield _lacks(_("No securities are loaded. The balances can name only those that are."))
        for year in sorted({day.year for day in self.by_day if not self.calendar.knows(day.year)}):
            said = _("The days off of %(year)s are not known.") % {"year": year}
            yield _lacks(said, _("Working-day calendar"), admin_url(CalendarDay, "year"))
        if bonds := [each.code for each in bonds_without_schedule(self.arrivals)]:
            codes = ", ".join(bonds[:MOST_NAMED] + ["…"] * (len(bonds) > MOST_NAMED))
            yield _lacks(_("These bonds have no schedule of payments: %(codes)s.") % {"codes": codes})
        for day, own in sorted(self.by_day.items()):
            yield from self._market_on(day, own)

    def _market_on(self, day: date, own: list[Arrival]) -> Iterator[Point]:
        if any(each.needs_quotes for each in own) and not quoted([day], self.calendar):
            trading = formatting.day(self.calendar.last_trading_day(day))
            yield _lacks(_("No quotes are loaded for the trading day %(date)s.") % {"date": trading})
        if version := self.versions[day]:
            yield from (_lacks(note_text(note)) for note in missing_rates(own, day, version.rules()))
        for estate in unappraised(own, day):
            url = admin_url(Appraisal, "add", estate=estate.pk, date=day.isoformat())
            said = _("%(property)s has no approved appraisal.") % {"property": estate}
            yield _lacks(said, _("Enter an appraisal"), url)

    def _portfolios(self) -> Iterator[Point]:
        if self.arrivals:
            said = _("Portfolios: %(count)s.") % {"count": len(self.arrivals)}
            yield Point(said, Button(_("Portfolios"), admin_url(Portfolio)))
        else:
            yield _lacks(_("There is no portfolio yet."))

    def _balances(self, own: Arrival) -> Point:
        facts: dict[str, Any] = {"portfolio": own.portfolio, "count": len(own.balances)}
        if own.balances:
            said = _("%(portfolio)s: balances at the end of %(date)s, %(count)s in all.")
            url = admin_url(OpeningBalance, portfolio__id__exact=own.portfolio.pk)
            return Point(
                said % (facts | {"date": formatting.day(own.balances[0].date)}), Button(_("Open the list"), url)
            )
        if own.day:
            return Point(_("%(portfolio)s starts from its first operation, and needs no balances.") % facts)
        url = admin_url(OpeningBalance, "add", portfolio=own.portfolio.pk)
        return _lacks(_("%(portfolio)s has no balances.") % facts, _("Enter a balance"), url)

    def _first_nav(self, own: Arrival) -> Iterator[Point]:
        if own.day is None:
            return
        facts = {"portfolio": own.portfolio, "date": formatting.day(own.day)}
        if own.nav is None:
            url = admin_url(Nav, "strike_day", date=own.day.isoformat())
            yield _lacks(_("%(portfolio)s has no NAV for %(date)s.") % facts, _("Strike NAV"), url)
        elif own.nav.proposal.is_editable and own.is_stale:
            yield _lacks(f"{own.portfolio}. {STALE_DRAFT}", _("Strike again"), admin_url(own.nav, "strike_again"))
        elif own.nav.value is None:
            said = _("%(portfolio)s: the NAV of %(date)s is incomplete.") % facts
            missing = map(note_text, own.nav.evidence.result.missing[:MOST_NAMED])
            yield _lacks(" ".join([said, *missing]), _("Open the statement"), admin_url(own.nav))
        else:
            said = _("%(portfolio)s: NAV on %(date)s is %(value)s RUB.")
            value = {"value": formatting.number(own.nav.value, 2)}
            yield Point(said % (facts | value), Button(_("Open the statement"), admin_url(own.nav)))

    def _comparison(self, own: Arrival) -> Iterator[Point]:
        if own.day is None or not (own.balances or own.former):
            return
        facts, query = {"portfolio": own.portfolio}, {"portfolio": own.portfolio.pk, "date": own.day.isoformat()}
        if own.former is None:
            said = _("%(portfolio)s: the old system's figure is not entered.") % facts
            yield _lacks(said, _("Enter the figure"), admin_url(FormerNav, "add", **query))
        elif own.difference is None:
            yield _lacks(_("%(portfolio)s has no complete NAV to compare yet.") % facts)
        elif own.difference:
            said = _("%(portfolio)s differs. Upload the old system's statement to see in which lines.") % facts
            yield _lacks(said, _("Reconcile"), admin_url(Reconciliation, "upload", **query))

    def _approval(self, nav: Nav) -> Point:
        facts = {"nav": nav, "status": nav.proposal.get_status_display().lower()}
        link = Button(_("Open the statement"), admin_url(nav))
        return Point("{nav}: {status}.".format(**facts), link, nav.proposal.status not in APPROVED_STATUSES)


def _for_reader(step: Step) -> Step:
    """Return a step without the links to pages that write."""
    points = [Point(each.text, None, True) if each.is_missing else each for each in step.points]
    return Step(step.title, step.purpose, points, compared=step.compared)
