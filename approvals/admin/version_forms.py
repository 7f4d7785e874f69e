"""The base form of a methodology version's options."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from core.web.forms import ModelForm, reason_field, styled


class FieldGroup(NamedTuple):
    """Options that a version's form shows under one title.

    `rule` is a key of the version's clauses, if the group has a clause to cite.
    """

    title: Any
    fields: Sequence[str]
    rule: str = ""


class VersionForm(ModelForm):
    """The form of a draft version's options. A subclass names its model and puts each option in one of `groups`.

    A list of choices becomes checkboxes, and a `ClausesField` named "clauses" becomes a field in each group.
    """

    groups: list[FieldGroup]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            if choices := getattr(getattr(field, "base_field", None), "choices", None):
                self.fields[name] = styled(
                    forms.MultipleChoiceField(
                        label=field.label,
                        help_text=field.help_text,
                        required=field.required,
                        choices=[choice for choice in choices if choice[0]],
                        widget=forms.CheckboxSelectMultiple,
                    )
                )
        for rule in self._rules():
            cited = self.instance.clauses.get(rule)
            clause = forms.CharField(label=_("Clause of the methodology"), max_length=50, required=False, initial=cited)
            self.fields[f"clause_{rule}"] = styled(clause)
        self.fields["change_reason"] = reason_field(required=False)

    def grouped(self) -> Iterator[tuple[Any, list[forms.BoundField]]]:
        yield _("This version"), [self[name] for name in self.instance.PARTICULARS]
        for title, names, rule in self.groups:
            yield title, [self[name] for name in (*names, *([f"clause_{rule}"] if rule else []))]

    def faulty(self) -> list[forms.BoundField]:
        """Return the fields with errors, to which the top of this long form links."""
        return [field for field in self if field.errors]

    def changes(self) -> dict[str, Any]:
        """Return the changes as `VersionProposalType.amend` takes them."""
        options = (name for group in self.groups for name in group.fields)
        changes = {name: self.cleaned_data[name] for name in (*self.instance.PARTICULARS, *options)}
        if rules := self._rules():
            changes["clauses"] = {rule: cited for rule in rules if (cited := self.cleaned_data[f"clause_{rule}"])}
        return changes

    def _rules(self) -> list[str]:
        return [group.rule for group in self.groups if group.rule]
