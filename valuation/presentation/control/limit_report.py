"""A check of limits as people read it: each share with its room, its verdict and the holdings behind it."""

from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from core.engine.decimals import CONTEXT
from core.presentation import formatting
from market.models import Entity, Security
from valuation.engine.control.exposures import Exposure
from valuation.engine.control.limit_evidence import LimitEvidence
from valuation.engine.control.limit_terms import LimitTerms, Of, Per
from valuation.engine.control.limits import SHOWN_PLACES, LimitResult, Share
from valuation.models.control.limits import COUNTED_CLASSES
from valuation.presentation.control.limits import bounds_text, particulars, percent_text, subject_text
from valuation.presentation.messages import note_text


class Verdict(NamedTuple):
    label: Any
    tone: str


VERDICTS = {
    True: Verdict(_("Breached"), "danger"),
    None: Verdict(_("Cannot be checked"), "warning"),
    False: Verdict(_("Within the limit"), "success"),
}


@dataclass(frozen=True)
class HoldingRow:
    exposure: Exposure
    name: str
    issuer: str
    units: str


@dataclass(frozen=True)
class ShareRow:
    share: Share
    subject: str
    name: str
    part: str
    whole: str
    percent: str
    room: str
    verdict: Verdict
    reason: str
    holdings: list[HoldingRow]


@dataclass(frozen=True)
class LimitRows:
    """A limit with its shares: those that do not pass first, and then the one with the least room."""

    limit: LimitTerms
    bounds: str
    particulars: list[tuple[str, str]]
    verdict: Verdict
    shares: list[ShareRow]


def verdict_of(share: Share) -> Verdict:
    return VERDICTS[share.breached]


def shown_room(share: Share) -> Decimal | None:
    """Return the room rounded down, so that using all of it never makes a breach, and making it good cures one."""
    step = Decimal(1).scaleb(-SHOWN_PLACES)
    return None if share.room is None else share.room.quantize(step, ROUND_FLOOR, CONTEXT)


def room_text(limit: LimitTerms, share: Share) -> str:
    return _amount_text(limit.of, shown_room(share))


def report_of(checked: LimitEvidence, most: int | None = None) -> list[LimitRows]:
    """Return each limit's rows, or only its `most` urgent, with today's names."""
    results = [replace(each, shares=tuple(sorted(each.shares, key=_urgency)[:most])) for each in checked.result]
    shown = {key for each in results for share in each.shares for key in share.lines}
    exposures = [each for each in checked.assets.exposures if most is None or each.key in shown]
    parties = _names(Entity, {code for each in exposures for code in (each.issuer, each.group)})
    securities = _names(Security, {each.security for each in exposures})
    holdings = {
        each.key: HoldingRow(
            each,
            _name_of(each, securities),
            parties.get(each.issuer, each.issuer),
            _amount_text(Of.ISSUE, each.units) if each.security else "",
        )
        for each in exposures
    }
    names = {Per.ALL: {}, Per.ISSUER: parties, Per.GROUP: parties, Per.SECURITY: securities}
    return [_rows_of(each, names[each.limit.per], holdings) for each in results]


def _rows_of(result: LimitResult, names: dict[str, str], holdings: dict[str, HoldingRow]) -> LimitRows:
    limit = result.limit
    rows = [
        ShareRow(
            share,
            subject_text(limit, share.subject),
            names.get(share.subject, ""),
            _amount_text(limit.of, share.part),
            _amount_text(limit.of, share.whole),
            percent_text(share.percent, SHOWN_PLACES),
            room_text(limit, share),
            verdict_of(share),
            note_text(share.stop) if share.stop else "",
            [holdings[key] for key in share.lines],
        )
        for share in result.shares
    ]
    return LimitRows(limit, bounds_text(limit), particulars(limit), rows[0].verdict if rows else VERDICTS[False], rows)


def _amount_text(of: Of, amount: Decimal | None) -> str:
    if amount is None:
        return formatting.NOTHING
    if of == Of.ISSUE:
        return _("%(count)s pcs") % {"count": formatting.number(amount)}
    return f"{formatting.number(amount, SHOWN_PLACES)} ₽"


def _urgency(share: Share) -> tuple[int, Decimal]:
    return list(VERDICTS).index(share.breached), (share.room or Decimal(0)) / (share.whole or 1)


def _names(model: type[Entity | Security], codes: set[str]) -> dict[str, str]:
    return dict(model._base_manager.filter(code__in=codes).values_list("code", "name"))


def _name_of(exposure: Exposure, securities: dict[str, str]) -> str:
    if exposure.security:
        return f"{exposure.security} · {securities.get(exposure.security, '')}"
    name = str(COUNTED_CLASSES.get(exposure.asset_class, ""))
    return f"{name} · {formatting.day(exposure.maturity)}" if exposure.maturity else f"{name} · {exposure.currency}"
