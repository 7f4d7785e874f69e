"""The forms of a register, its rows and its upload."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.admin import FileForm
from core.db.fields import TypedNumberField, choices_of
from core.importers import Text
from core.web.forms import AutocompleteField, Form, reason_field, styled
from market.engine.enums import EntityKind
from market.importers.columns import Inn
from market.models import Entity, Security
from market.models.labels import ENTITY_KINDS
from market.models.validators import validate_inn

KINDS = choices_of(ENTITY_KINDS)
SOURCE_HELP = _("Where it comes from: a registrar's list, an issuer's report.")


class NewRegisterForm(Form):
    security = AutocompleteField(Security.objects.all(), label=_("Security"))
    date = forms.DateField(label=_("Date of the register"))
    source = forms.CharField(label=_("Source"), max_length=500, help_text=SOURCE_HELP)
    from_last = forms.BooleanField(label=_("Start with the rows of the last register"), required=False)


class AmendForm(Form):
    date = forms.DateField(label=_("Date of the register"))
    source = forms.CharField(label=_("Source"), max_length=500, help_text=SOURCE_HELP)
    approximate = forms.BooleanField(label=_("The share counts were worked out from percentages."), required=False)
    change_reason = reason_field()


class ReplaceForm(FileForm):
    file = forms.FileField(label=_("File"), help_text=_("CSV, Excel, Word or HTML, as it was sent to you."))
    source = forms.CharField(
        label=_("Source"), max_length=500, required=False, help_text=_("By default, the file's name.")
    )


class RegisterUploadForm(ReplaceForm):
    IF_ABSENT = _("Not needed if the file has a column for it.")

    security = AutocompleteField(Security.objects.all(), label=_("Security"), required=False, help_text=IF_ABSENT)
    date = forms.DateField(label=_("Date of the register"), required=False, help_text=IF_ABSENT)
    field_order = ["file", "security", "date"]


class RowForm(Form):
    columns = {"new_name": Text("holder"), "new_inn": Inn("inn")}

    holder = AutocompleteField(Entity.objects.all(), label=_("Holder"), required=False)
    new_name = forms.CharField(label=_("Name of the new holder"), max_length=500, required=False)
    new_kind = forms.ChoiceField(label=_("Kind of the new holder"), choices=[("", "—"), *KINDS], required=False)
    new_inn = forms.CharField(label=_("INN"), required=False, validators=[validate_inn])
    shares = TypedNumberField(label=_("Number of shares"), min_value=0)
    nominee = AutocompleteField(
        Entity.objects.all(),
        label=_("Held through"),
        required=False,
        help_text=_("Only if these shares are a part of a nominee's line."),
    )
    encumbered = TypedNumberField(label=_("Of which encumbered"), min_value=0, required=False)
    restricted = TypedNumberField(label=_("Of which restricted"), min_value=0, required=False)
    deduct = TypedNumberField(label=_("To deduct by expert judgement"), min_value=0, required=False)
    deduction_reason = forms.CharField(label=_("Reason for the deduction"), required=False)

    def __init__(self, *args: Any, is_new: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["change_reason"] = reason_field(required=not is_new)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if bool(data.get("holder")) == bool(data.get("new_name")):
            self.add_error("holder", _("Either choose a holder or name a new one."))
        elif data.get("new_name") and not data.get("new_kind"):
            self.add_error("new_kind", forms.Field.default_error_messages["required"])
        return data | {name: data.get(name) or 0 for name in ("encumbered", "restricted", "deduct")}


class KindsForm(Form):
    """A form with a line for each holder's kind.

    With `matching`, a holder may instead be pointed at someone on record.
    """

    def __init__(self, *args: Any, holders: Iterable[Entity] = (), matching: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.holders = list(holders)
        choices = [*KINDS, ("", _("Confirm later"))]
        for holder in self.holders:
            kind = forms.ChoiceField(choices=choices, initial=holder.kind, required=False)
            kind.widget.attrs["aria-label"] = holder.name
            self.fields[f"kind-{holder.code}"] = styled(kind)
            if matching:
                self.fields[f"same-{holder.code}"] = AutocompleteField(Entity.objects.all(), required=False)

    def lines(self) -> Iterator[tuple[Entity, list[forms.BoundField]]]:
        for holder in self.holders:
            names = (f"kind-{holder.code}", f"same-{holder.code}")
            yield holder, [self[name] for name in names if name in self.fields]

    def choices(self) -> dict[str, Any]:
        """Return the chosen entity or kind, by the holder's code."""
        chosen = {}
        for code in (holder.code for holder in self.holders):
            same, kind = self.cleaned_data.get(f"same-{code}"), self.cleaned_data[f"kind-{code}"]
            if same or kind:
                chosen[code] = same or EntityKind(kind)
        return chosen
