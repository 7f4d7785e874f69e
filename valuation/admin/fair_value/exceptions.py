"""A day's exceptions, each with the form that fixes it, and the button that values the day."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import Count, Max, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import OPEN
from core.admin import Button, FormPage, Page, admin_url, job_url
from core.models import User
from core.presentation import formatting
from core.security.permissions import permission_to
from market.admin.buttons import upload_buttons
from market.models import CashFlow, Quote
from valuation.admin.forms import DateForm
from valuation.admin.rules.adoption import adopt_buttons
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.models import Appraisal, Concern, ExpertInput, Input, Valuation
from valuation.models.fair_value.valuations import LEVELS
from valuation.presentation.fair_value.exception_advice import AdviceAction, ValuationException, exceptions_of
from valuation.presentation.freshness import STALE_DAY
from valuation.presentation.messages import note_text
from valuation.selectors.fair_value.concerns import concerns_on
from valuation.selectors.fair_value.rating_groups import spread_market
from valuation.selectors.fair_value.schedule import backlog
from valuation.selectors.freshness import day_is_stale
from valuation.selectors.rules import version_on
from valuation.services.fair_value import daily_run

TONES = {
    Concern.NO_VALUE: "danger",
    Concern.INADEQUATE: "warning",
    Concern.LEVEL: "info",
    Concern.MOVE: "warning",
    Concern.WARNING: "neutral",
}
OTHER_RULES = _("Other valuation rules have been adopted for this date since it was valued. Value the day again.")
_INPUTS = {
    AdviceAction.JUDGE: (Input.VALUE, _("Enter a judgement")),
    AdviceAction.SET_SPREAD: (Input.SPREAD, _("Set a spread")),
    AdviceAction.SET_PREMIUM: (Input.PREMIUM, _("Set a premium")),
    AdviceAction.SET_GROUP: (Input.GROUP, _("Set the group")),
}


def last_valued() -> date | None:
    """Return the latest date with stored fair values."""
    last: date | None = Valuation.objects.aggregate(last=Max("date"))["last"]
    return last


def value_now_buttons(actor: User, day: date | None = None) -> list[Button]:
    """Return the button that values a day, if the user may do so."""
    url = admin_url(Valuation, "start", **({"date": day.isoformat()} if day else {}))
    return [Button(ValueNowPage.title, url, "play_arrow", "primary")] if actor.has_perm(daily_run.PREPARE) else []


class ValueNowPage(FormPage):
    title = submit_label = _("Value now")
    intro = _("Values every security on the date. Where corrected data change a stored value, both versions are kept.")
    permission = daily_run.PREPARE
    form_class = DateForm

    def get_initial(self) -> dict[str, Any]:
        asked = DateForm(self.request.GET)
        if asked.is_valid():
            return asked.cleaned_data
        return {"date": backlog(timezone.localdate()).latest or last_valued()}

    def perform(self, form: Any) -> str:
        day = form.cleaned_data["date"]
        then = admin_url(Valuation, "exceptions", date=day.isoformat())
        return job_url(daily_run.start_day(day, self.actor), then=then, back=self.get_back_url())


class ExceptionsPage(Page):
    """The fair values of a day that need a person's attention."""

    template_name = "valuation/values/exceptions.html"
    title = _("Valuation exceptions")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        asked = self.request.GET
        form = DateForm(asked if asked.get("date") else {"date": last_valued() or timezone.localdate()})
        context = super().get_context_data(form=form, waits_for=backlog(timezone.localdate()).waits_for())
        if not form.is_valid():
            return context
        day = form.cleaned_data["date"]
        valued = Valuation.objects.filter(date=day).current()
        levels = dict(valued.values_list("level").annotate(Count("pk")))
        exceptions = concerns_on(day)
        counts = Counter(concern for own in exceptions.values() for concern in own)
        chosen = Concern(asked["concern"]) if asked.get("concern") in Concern.values else None
        page = self.paginate([pk for pk, own in exceptions.items() if not chosen or chosen in own])
        found = Valuation.objects.with_previous().light().in_bulk(page.object_list)
        page.object_list = [found[pk] for pk in page.object_list]
        kinds = [(None, _("All"), len(exceptions))]
        return context | {
            "title": _("Valuation exceptions on %(date)s") % {"date": formatting.day(day)},
            "buttons": [
                Button(_("All values"), admin_url(Valuation, day=day.isoformat()), "list"),
                *value_now_buttons(self.actor, day if levels or asked.get("date") else None),
            ],
            "stale": STALE_DAY if day_is_stale(day) else "",
            "refresh": value_now_buttons(self.actor, day),
            "day_warnings": self.day_warnings(day) if levels else [],
            "valued": sum(levels.values()),
            "levels": [(label, levels.get(level, 0)) for level, label in LEVELS],
            "tabs": [
                Button(
                    f"{label}: {formatting.number(count)}",
                    admin_url(Valuation, "exceptions", date=day.isoformat(), concern=concern or ""),
                    style="primary" if concern == chosen else "plain",
                )
                for concern, label, count in [*kinds, *((each, each.label, counts[each]) for each in Concern)]
            ],
            "page": page,
            "waiting": self.judgements_under_way(day, list(page)),
            "rows": self.rows(list(page)),
        }

    def day_warnings(self, day: date) -> list[str]:
        """Return what bears on the whole day, and so is said once, and not for each bond."""
        version = version_on(day)
        if Valuation.objects.filter(date=day).current().exclude(run__version=version).exists():
            return [str(OTHER_RULES)]
        rules = version.spread_rules()
        return [note_text(note) for note in spread_warnings(spread_market(day, rules.days, rules), rules)]

    def judgements_under_way(self, day: date, valuations: Sequence[Valuation]) -> list[ExpertInput | Appraisal]:
        """Return the judgements of these securities or their issuers that will count on the day once approved."""
        own = Q(security__in=[each.security_id for each in valuations])
        of_issuers = Q(entity__in=[each.security.issuer_id for each in valuations])
        found: list[ExpertInput | Appraisal] = []
        for model, about, named in ((ExpertInput, own | of_issuers, "entity"), (Appraisal, own, "estate")):
            if self.actor.has_perm(permission_to("view", model)):
                under_way = model.objects.filter(about, date__lte=day, proposal__status__in=OPEN)
                found += under_way.select_related("proposal", "security", named).order_by("pk")
        return found

    def rows(self, valuations: Sequence[Valuation]) -> list[tuple[Valuation, list[Any]]]:
        stored = Valuation.objects.filter(pk__in=[each.pk for each in valuations])
        results = dict(stored.values_list("pk", "result_document"))
        for each in valuations:
            each.result_document = results[each.pk]
        return [
            (each, [(found, TONES[found.concern], self.links(each, found)) for found in exceptions_of(each)])
            for each in valuations
        ]

    def links(self, valuation: Valuation, finding: ValuationException) -> list[Button]:
        return [link for action in finding.remedy.actions for link in self.links_to(action, valuation, finding)]

    def links_to(self, action: AdviceAction, valuation: Valuation, finding: ValuationException) -> Sequence[Button]:
        """Return the buttons for a piece of advice, or none if the reader's role could not use the form."""
        security, day, may = valuation.security, valuation.date.isoformat(), self.actor.has_perm
        match action:
            case AdviceAction.APPRAISE if may("valuation.prepare_appraisal"):
                return [Button(_("Enter an appraisal"), admin_url(Appraisal, "add", security=security.pk, date=day))]
            case _ if action in _INPUTS and may("valuation.prepare_expertinput"):
                kind, label = _INPUTS[action]
                return [Button(label, admin_url(ExpertInput, "add", input=kind, security=security.pk, date=day))]
            case AdviceAction.FORECAST if finding.note and may("valuation.prepare_expertinput"):
                named = {"indicator": finding.note.names["code"], "year": finding.note.names["year"], "date": day}
                return [Button(_("Enter a forecast"), admin_url(ExpertInput, "add", input=Input.FORECAST, **named))]
            case AdviceAction.ADOPT_RULES:
                return adopt_buttons(self.actor)
            case AdviceAction.LOAD:
                return upload_buttons(self.actor)
            case AdviceAction.EDIT_SECURITY if may("market.change_security"):
                return [Button(_("Edit"), admin_url(security, "edit"))]
            case AdviceAction.VALUE_AGAIN:
                return value_now_buttons(self.actor, valuation.date)
        lists = {
            AdviceAction.EDIT_SCHEDULE: Button(_("Schedule"), admin_url(CashFlow, security=security.pk)),
            AdviceAction.SEE_QUOTES: Button(_("Quotes"), admin_url(Quote, q=security.code)),
            AdviceAction.SEE_HISTORY: Button(
                _("History of values"), admin_url(Valuation, "series", security=security.pk)
            ),
        }
        return [lists[action]] if action in lists else []
