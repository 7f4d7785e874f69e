"""The expert inputs of which managers and the depository are told [1.3, note 2]."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet

from core.models import User
from market.models import Security
from valuation.models import ExpertInput, Input, Nav, Operation
from valuation.models.portfolios import own_periods
from valuation.selectors.access import seen, sees_every_portfolio
from valuation.selectors.fair_value.validity import Validity, ValidityState, validities

# The clause has these told to every manager. Any other input would show only that somebody holds its subject.
FOR_EVERY_MANAGER = (Input.SPREAD, Input.PREMIUM, Input.DEPOSIT_PREMIUM, Input.GROUP, Input.FORECAST)


@dataclass(frozen=True)
class SharedInput:
    """An approved input with its validity. Its reason is never shared, since it may say who holds what."""

    record: ExpertInput
    validity: Validity

    @property
    def subject(self) -> str:
        named = self.record.security or self.record.entity
        return named.name if named else self.record.indicator

    @property
    def isin(self) -> str:
        return (self.record.security.isin or "") if self.record.security else ""


def inputs_shared_with(user: User, day: date) -> QuerySet[ExpertInput]:
    """Return the approved inputs that a user may know of on a day. A manager's right ends with its last agreement."""
    inputs = ExpertInput.objects.standing().select_related("security", "entity", "source", "proposal")
    if sees_every_portfolio(user):
        return inputs
    end = max((terms.until or date.max for _portfolio, terms in own_periods(user)), default=date.min)
    if end <= day:
        return inputs.none()
    return inputs.filter(Q(input__in=FOR_EVERY_MANAGER) | _about_own_assets(user, day), date__lt=end)


def inputs_in_force(user: User, day: date) -> list[SharedInput]:
    """Return the inputs that a user may know of, and that are in force on a day or approved for a later one."""
    found, live = validities(ExpertInput, day), (ValidityState.IN_FORCE, ValidityState.COMING)
    inputs = inputs_shared_with(user, day).order_by("input", "security__code", "entity__code", "indicator", "date")
    return [SharedInput(each, found[each.pk]) for each in inputs if each.pk in found and found[each.pk].force in live]


def _about_own_assets(user: User, day: date) -> Q:
    """Return the condition that an input is about what a manager has dealt in, or finds in its latest statements."""
    dealt = seen(Operation.objects.effective(), user).order_by()
    named = dealt.values_list("security__code", "counterparty__code").distinct()
    latest = seen(Nav.objects.current().filter(date__lte=day), user).order_by("portfolio_id", "-date")
    lines = [line for nav in latest.distinct("portfolio_id") for line in nav.evidence.result.lines]
    pairs = {*named, *((line.security, line.party) for line in lines)}
    securities = Security.objects.filter(code__in={code for code, _party in pairs if code})
    parties = {party for _code, party in pairs if party}
    return Q(security__in=securities) | Q(entity__in=securities.values("issuer")) | Q(entity__code__in=parties)
