"""The tables that the trail is read from. History tables are found; any other record of an act is named here."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from django.apps import apps
from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from approvals.models import Alert, Disclosure, Step
from approvals.selectors.proposal_types import set_titles
from audit.models import SignIn
from audit.selectors.trail.entries import EntryText, TrailSource
from core.history import diffs
from core.history.diffs import FieldChange
from core.models import Load, Token
from core.presentation.change_reasons import LOADED, translate_reason
from core.presentation.formatting import NOTHING, day, fixed
from core.web.loading import load_pages
from freefloat.models import Review
from indices.models import Hold, Value
from market.models import ReplacedValue
from market.presentation.replaced_values import changes_of, name_of
from valuation.models import BreachComment, BreachVersion, Reconciliation, Settlement


def sources() -> list[TrailSource]:
    load_pages()  # the trail words its entries as the pages do
    settled = Settlement.objects.select_related("reconciliation__portfolio").defer("reconciliation__content")
    replaced = ReplacedValue.objects.select_related("security", "replaced_by")
    values = Value.objects.select_related("index", "restatement__restatement").with_superseded().defer("document")
    sign_ins = SignIn.objects.select_related("user")
    return [
        *(_history(model) for model in apps.get_models() if hasattr(model._meta, "simple_history_manager_attribute")),
        _workflow(Step.objects.select_related("proposal", "body"), "created_at", _step),
        _workflow(Disclosure.objects.select_related("proposal"), "disclosed_at", _disclosure),
        _acts(Load.objects.all(), "created_at", "author", _load),
        _acts(replaced, "replaced_at", "replaced_by__author", _replaced),
        _acts(Alert.objects.exclude(acknowledged_at=None), "acknowledged_at", "acknowledged_by", _alert),
        _acts(Review.objects.select_related("methodology"), "created_at", "opened_by", _review),
        _acts(values, "published_at", None, _value),
        _acts(Hold.objects.released().select_related("index"), "ended_at", "released_by", _hold),
        _acts(Reconciliation.objects.select_related("portfolio").defer("content"), "created_at", "author", _received),
        _acts(settled, "created_at", "author", _settlement),
        _acts(BreachVersion.objects.select_related("breach__portfolio"), "created_at", None, _breach),
        _acts(BreachComment.objects.select_related("breach__portfolio"), "created_at", "author", _breach_comment),
        _acts(Token.objects.all(), "created_at", "owner", _issued),
        _acts(Token.objects.exclude(revoked_at=None).select_related("owner"), "revoked_at", "revoked_by", _revoked),
        _acts(sign_ins.filter(succeeded=True), "created_at", "user", _sign_in),
        _acts(sign_ins.filter(succeeded=False), "created_at", None, _sign_in),  # nobody knows who tried
    ]


def _history(model: Any) -> TrailSource:
    def tell(versions: Sequence[Any]) -> list[EntryText]:
        # A model's admin may have more to say, as that of users has of roles.
        own = admin.site.get_model_admin(model) if admin.site.is_registered(model) else None
        actions = {"+": _("Record added"), "~": _("Record changed"), "-": _("Record deleted")}
        return [
            EntryText(actions[each.version.history_type], each.record, each.changes, each.reason)
            for each in getattr(own, "history_entries", diffs.entries)(versions)
        ]

    return TrailSource(model, model.history.all(), "history_date", "history_user", tell)


def _acts(rows: QuerySet[Any], when: str, who: str | None, tell: Callable[[Any], EntryText]) -> TrailSource:
    return TrailSource(rows.model, rows, when, who, lambda page: [tell(row) for row in page])


def _workflow(rows: QuerySet[Any], when: str, tell: Callable[[Any], EntryText]) -> TrailSource:
    def tell_page(page: Sequence[Any]) -> list[EntryText]:
        set_titles(row.proposal for row in page)
        return [tell(row) for row in page]

    return TrailSource(rows.model, rows, when, "actor", tell_page)


def _stated(row: Any, *names: str) -> list[FieldChange]:
    """Return the values of those of the named fields that are filled in."""
    return [replace(change, before=NOTHING) for change in diffs.differences(type(row)(), row, names)]


def _step(step: Step) -> EntryText:
    stated = _stated(step, "verdict", "body", "minutes_number", "minutes_date", "facts_changed")
    votes = [FieldChange(str(verdict.label), NOTHING, str(count)) for verdict, count in step.votes]
    return EntryText(
        step.get_event_display(), str(step.proposal), [*stated, *votes], translate_reason(step.comment), step.proposal
    )


def _disclosure(row: Disclosure) -> EntryText:
    action = _("Entered in the register late") if row.is_late else _("Entered in the register")
    return EntryText(action, str(row), _stated(row, "disclosed_on", "due_on"), proposal=row.proposal)


def _load(load: Load) -> EntryText:
    stated = _stated(load, "sheet", "added", "changed", "unchanged", "sha256")
    return EntryText(_("File loaded"), load.name, stated, translate_reason(load.approval))


def _replaced(value: ReplacedValue) -> EntryText:
    action = _("Value replaced") if value.after else _("Record deleted")
    load = value.replaced_by
    reason = translate_reason(load.approval) or LOADED % {"file": load} if load else ""
    return EntryText(action, f"{value.get_series_display()} · {name_of(value)}", changes_of(value), reason)


def _alert(alert: Alert) -> EntryText:
    return EntryText(_("Alert acknowledged"), alert.text, reason=alert.comment)


def _breach(version: BreachVersion) -> EntryText:
    return EntryText(_("Breach recorded"), str(version.breach), _stated(version, *version.course()))


def _breach_comment(comment: BreachComment) -> EntryText:
    return EntryText(_("Breach commented on"), str(comment.breach), reason=comment.text)


def _review(review: Review) -> EntryText:
    return EntryText(_("Review opened"), str(review))


def _value(value: Any) -> EntryText:
    restatement = getattr(value.restatement, "restatement", None)
    return EntryText(
        _("Value restated") if value.restatement else _("Value published"),
        f"{value.index.code} · {day(value.date)}",
        [FieldChange(_("Value"), fixed(value.superseded), fixed(value.value))],
        restatement.reason if restatement else "",
    )


def _hold(hold: Hold) -> EntryText:
    return EntryText(
        _("Held value released"), str(hold), [FieldChange(_("cause"), NOTHING, hold.explanation)], hold.reason
    )


def _received(row: Reconciliation) -> EntryText:
    return EntryText(_("Statement received"), str(row), _stated(row, "name", "value"))


def _settlement(row: Settlement) -> EntryText:
    return EntryText(_("Difference settled"), str(row.reconciliation), _stated(row, "finding"), row.comment)


def _sign_in(row: SignIn) -> EntryText:
    return EntryText(_("Signed in") if row.succeeded else _("Sign-in refused"), str(row), _stated(row, "address"))


def _issued(token: Token) -> EntryText:
    return EntryText(_("Token issued"), str(token), _stated(token, "valid_to"))


def _revoked(token: Token) -> EntryText:
    return EntryText(_("Token revoked"), f"{token} · {token.owner}")
