"""Brings under the hash chain every table that a trigger keeps from changing.

The tables are found here, so that a new one cannot be left out.
"""

from typing import Any

import pgtrigger
from django.apps import apps
from django.db.models import Model, Q

from approvals.models import Evidence, Proposed
from approvals.models.bundles import bundles_new_rows
from approvals.selectors.bundles import BundledTable, register_bundled_table
from approvals.selectors.chain import CHAINED_TABLES

_APPROVED = "EXISTS (SELECT FROM approvals_proposal WHERE id = {} AND approved_on IS NOT NULL)"


def register() -> None:
    """Bundle the tables that are only added to, histories among them, and those that an approval makes final."""
    for model in apps.get_models():
        guards = {each.name for each in getattr(model._meta, "triggers", ())}
        if model._meta.proxy or model is Evidence:  # a document is known by its hash, which its figure's link holds
            continue
        if "editable_only" in guards:
            _bundle(model, *_way_to_proposal(model))
        elif "append_only" in guards:
            _bundle(model)


def _bundle(model: type[Model], proposal: str = "", proposal_sql: str = "") -> None:
    """Bundle the columns that the rows' own links do not hold, if there are any."""
    chained = CHAINED_TABLES.get(model._meta.label_lower)
    if chained and chained.bundled_whole:  # by `chain.append` and no trigger, so a row that is slipped in stays outside
        register_bundled_table(BundledTable(model))
        return
    linked = (*chained.fields, *chained.texts, model._meta.pk.name) if chained else ()
    final = Q(**{f"{proposal}__approved_on__isnull": False}) if proposal else Q()
    table = BundledTable(model, final, linked, proposal)
    if fields := list(table.fields.values()):
        register_bundled_table(table)
        pgtrigger.register(bundles_new_rows(fields, _APPROVED.format(proposal_sql) if proposal else "TRUE"))(model)


def _way_to_proposal(model: type[Model]) -> tuple[str, str]:
    """Return the way to the proposal of a subject, or of a part of one, as a lookup and as SQL."""
    if issubclass(model, Proposed):
        return "proposal", "t.proposal_id"
    keys: list[Any] = [each for each in model._meta.concrete_fields if each.is_relation]
    (owner,) = (each for each in keys if issubclass(each.related_model, Proposed))
    table = owner.related_model._meta.db_table
    return f"{owner.name}__proposal", f"(SELECT proposal_id FROM {table} WHERE id = t.{owner.column})"  # noqa: S608
