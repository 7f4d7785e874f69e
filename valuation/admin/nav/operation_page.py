"""One operation: what it says, the approved NAVs that used it, and its history."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.admin import Button, Page, admin_url, badge
from core.history import diffs
from valuation.admin.nav import operation_editing as writing
from valuation.admin.nav.operation_forms import REPAID_ON
from valuation.admin.nav.source_documents import documents_card
from valuation.models import Nav, Operation
from valuation.presentation.nav.changes import field_changes, field_text
from valuation.presentation.nav.operation_warnings import warnings_of
from valuation.selectors.access import only_seen
from valuation.selectors.nav.counted import differing_fields
from valuation.selectors.nav.operation_fields import INPUT_FIELDS
from valuation.selectors.nav.operation_locks import approved_navs, navs_using
from valuation.services.nav import navs


def state_badge(operation: Operation) -> str:
    if operation.reversed_at:
        return badge(_("Reversed"), "danger")
    return badge(_("In an approved NAV"), "success") if hasattr(operation, "seal") else badge(_("Editable"))


def unpaid_label(operation: Operation) -> Any:
    return _("Not repaid yet") if operation.spec.is_loan else _("Not paid yet")


class OperationPage(Page):
    template_name = "valuation/operation.html"

    def get_title(self) -> str:
        return f"{self.object.get_type_display()} · {self.object}"

    def get_buttons(self) -> Sequence[Button]:
        operation = self.object
        if operation.reversed_at or not self.actor.has_perm(writing.CHANGE):
            return []
        buttons = [Button(_("Enter another"), admin_url(Operation, "add", portfolio=operation.portfolio_id), "add")]
        if operation.spec.is_paid_later and not operation.paid:
            buttons.append(Button(writing.payment_label(operation), admin_url(operation, "pay"), "payments", "primary"))
        if hasattr(operation, "seal"):
            buttons.append(Button(writing.ReplacePage.submit_label, admin_url(operation, "replace"), "edit"))
            return [*buttons, Button(writing.ReversePage.submit_label, admin_url(operation, "reverse"), "undo")]
        buttons.append(Button(_("Edit"), admin_url(operation, "edit"), "edit"))
        return [*buttons, Button(_("Delete"), admin_url(operation, "delete"), "delete")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        operation = self.object
        used = navs_using(operation)
        standing = approved_navs().filter(portfolio=operation.portfolio_id, date__gte=operation.begins).standing()
        behind = standing.filter(pk__in=used) if operation.reversed_at else standing.exclude(pk__in=used)
        seen = self.model_admin.get_queryset(self.request)
        versions = self.model_admin.get_history(self.request).filter(id=operation.pk).select_related("history_user")
        page = Paginator(versions, 100).page(1)
        return super().get_context_data(
            state=state_badge(operation),
            facts=list(self._facts()),
            warnings=[finding.message for finding in warnings_of([operation])],
            navs=(shown := self.paginate(used.filter(only_seen(self.actor)), 10)),
            counted=list(self._as_counted(shown, versions)),
            behind=behind.filter(only_seen(self.actor)).last(),
            may_restate=self.actor.has_perm(navs.PREPARE),
            replaced=seen.filter(replacement=operation).first(),
            replacement=seen.filter(replaces=operation).first(),
            documents=documents_card(operation, self.actor),
            page=page,
            entries=diffs.entries(list(page)),
            **kwargs,
        )

    def _as_counted(self, used: Iterable[Nav], versions: QuerySet[Any]) -> Iterator[tuple[Nav, Any, list[str]]]:
        """Yield each NAV with the version of the operation that it counted, and how the record differs from that."""
        newest_first = list(versions.order_by("-history_id"))
        for nav in used:
            then = next((each for each in newest_first if each.history_date <= nav.struck_at), None)
            differing = differing_fields(then, self.object, nav.date) if then else ()
            yield nav, then, field_changes(then, self.object, differing)

    def _facts(self) -> Iterator[tuple[Any, Any]]:
        operation = self.object
        for name in INPUT_FIELDS:
            field, value = operation._meta.get_field(name), getattr(operation, name)
            label = REPAID_ON if name == "paid" and operation.spec.is_loan else capfirst(field.verbose_name)
            if name == "paid" and not value and operation.spec.is_paid_later:
                yield label, unpaid_label(operation)
            elif name == "price" and value and operation.security and operation.security.is_bond:
                yield _("Price, percent of face"), field_text(field, value)
            elif value not in (None, "") and value is not False:
                yield label, field_text(field, value)
