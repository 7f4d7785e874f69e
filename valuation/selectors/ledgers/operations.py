"""Portfolios' operations, and the securities that they deal in."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet, Value
from django.db.models.functions import Coalesce

from core.db import lookups
from core.engine.dates import Dated, Series
from core.engine.decimals import CONTEXT, ZERO
from market.engine.bonds import Bond
from market.engine.conversions import Conversion
from market.engine.enums import HOME_COUNTRY, EventType, SecurityType
from market.models import CashFlow, Event, Security
from market.selectors.inputs import splits_through
from valuation import models
from valuation.engine.nav.books import Instrument
from valuation.engine.nav.dividends import Dividend, recognition_of
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.operation_types import OperationType
from valuation.engine.nav.operations import Operation
from valuation.engine.rules import Rules
from valuation.selectors.rules import interest_places

_CODED = ("security", "counterparty", "account", "to_account", "estate")


_PATHS = {"id": "reference", **{name: Coalesce(f"{name}__code", Value("")) for name in _CODED}}


_COLUMNS: list[Any] = [_PATHS.get(name, name) for name in Operation._fields if name != "interest_places"]


def operations_through(day: date, among: QuerySet[models.Operation]) -> defaultdict[int, list[Operation]]:
    """Return the operations begun by a day, by portfolio id and in date order.

    A payment made after the day is not known yet.
    """
    begun = among.filter(Q(date__lte=day) | Q(paid__lte=day) | Q(registered__lte=day), reversed_at=None)
    found: defaultdict[int, list[Operation]] = defaultdict(list)
    places = interest_places()
    for portfolio_id, registered, *row in begun.order_by().values_list("portfolio", "registered", *_COLUMNS):
        stated = Operation(*row)
        is_paid = stated.is_paid(day)
        operation = stated._replace(
            date=min(stated.date, registered or stated.date),
            type=OperationType(stated.type),
            quantity=stated.quantity or ZERO,
            paid=stated.paid if is_paid else None,
            returned=stated.returned if is_paid else None,
            measure=Measure(stated.measure) if stated.measure else None,
        )
        if operation.spec.is_loan and (in_force := places.latest(operation.opened or operation.date)):
            operation = operation._replace(interest_places=in_force.value)
        found[portfolio_id].append(operation)
    for operations in found.values():
        operations.sort(key=lambda operation: (operation.date, operation.id))
    return found


def instruments_of(
    securities: Collection[Security],
    bonds: Mapping[int, Bond],
    day: date,
    rules: Rules,
    at_cost: Collection[str] = (),
    conversions: Collection[Conversion] = (),
) -> dict[str, Instrument]:
    """Return the securities as the NAV engine reads them, by code.

    They must come with their issuers. `at_cost` has the issuers whose equity is carried so.
    """
    ids = [security.pk for security in securities]
    splits, declared = splits_through(day, ids), defaultdict(list)
    begun = Q(date__lte=day) | Q(ex_date__lte=day) | Q(notice_date__lte=day)
    dividends = Event.objects.filter(begun, type=EventType.DIVIDEND, security__in=lookups.among(ids))
    for event in dividends.order_by("date", "number"):
        declared[event.security_id].append(event)
    record_dates = _record_dates(ids, day)
    converted = defaultdict(list)
    for each in conversions:
        for code in {each.source, each.successor}:
            converted[code].append(each)
    found = {}
    for security in securities:
        pk, code, issuer = security.pk, security.code, security.issuer
        found[code] = Instrument(
            code,
            issuer.code if issuer else "",
            security.currency,
            _with_faces_needed(bonds.get(pk), day),
            tuple(splits.get(pk, ())),
            is_certificate=security.type == SecurityType.DEPOSIT_CERTIFICATE,
            at_cost=bool(issuer and issuer.code in at_cost and not security.is_bond),
            record_dates=tuple(record_dates.get(pk, ())),
            conversions=tuple(converted.get(code, ())),
            **(_income_of(security, declared[pk], day, rules) if pk in declared else {}),
        )
    return found


def _record_dates(ids: Collection[int], day: date) -> defaultdict[int, list[Dated[date]]]:
    """Return, by bond, the record dates that have come and that differ from a payment's eve."""
    rows = CashFlow.objects.filter(security__in=lookups.among(ids), offer="", record_date__lte=day).order_by("date")
    found = defaultdict(list)
    for security_id, payment, record in rows.values_list("security", "date", "record_date"):
        if record and record != payment - date.resolution:
            found[security_id].append(Dated(payment, record))
    return found


def _with_faces_needed(bond: Bond | None, day: date) -> Bond | None:
    """Keep only the indexed faces that matter: that of the day, and those around each payment."""
    if bond is None or not bond.index_linked:
        return bond
    days = [min(day, needed) for each in bond.payments for needed in (each.date - date.resolution, each.date)]
    faces = filter(None, map(bond.indexed_faces.latest, days))
    return replace(bond, indexed_faces=Series.of({(face.date, face.value) for face in faces}))


def _income_of(security: Security, declared: Iterable[Event], day: date, rules: Rules) -> dict[str, Any]:
    """Return the fields of an instrument that tell of its dividends: those recorded or recognised by the day."""
    foreign = bool(security.issuer and security.issuer.country != HOME_COUNTRY)
    dividends, withheld, recognitions, further = [], [], [], []
    for each in declared:
        recognition = recognition_of(each.date, each.ex_date, each.notice_date, security.type, rules, foreign=foreign)
        if each.date > day and not (recognition and recognition.date <= day):
            continue
        gross = each.value or ZERO
        tax = CONTEXT.multiply(gross, (each.withheld or ZERO) / 100)
        net, currency = CONTEXT.subtract(gross, tax) if tax else gross, each.currency or security.currency
        if each.number > 1 or currency != security.currency:
            further.append(Dividend(each.date, net, currency, each.number, tax or ZERO, recognition))
            continue
        if tax:
            withheld.append(Dated(each.date, tax))
        dividends.append(Dated(each.date, net))
        if recognition:
            recognitions.append(recognition)
    return {
        "dividends": tuple(dividends),
        "withheld": tuple(withheld),
        "recognitions": tuple(recognitions),
        "further_dividends": tuple(further),
    }
