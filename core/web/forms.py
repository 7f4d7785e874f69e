"""Forms for the admin's custom pages."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin import widgets as admin_widgets
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from core.db.fields import validate_year


class DateWidget(widgets.UnfoldAdminDateWidget):  # type: ignore[misc,unused-ignore]
    """A date input that shows a date from the page's address in the reader's format too."""

    def format_value(self, value: Any) -> Any:
        with suppress(TypeError, ValueError):
            value = date.fromisoformat(value)
        return super().format_value(value)


_STYLED: dict[type[forms.Widget], type[forms.Widget]] = {
    forms.CheckboxInput: widgets.UnfoldBooleanWidget,
    forms.CheckboxSelectMultiple: widgets.UnfoldAdminCheckboxSelectMultipleWidget,
    forms.ClearableFileInput: widgets.UnfoldAdminFileFieldWidget,
    forms.DateInput: DateWidget,
    forms.EmailInput: widgets.UnfoldAdminEmailInputWidget,
    forms.NullBooleanSelect: widgets.UnfoldAdminNullBooleanSelectWidget,
    forms.NumberInput: widgets.UnfoldAdminIntegerFieldWidget,
    forms.PasswordInput: widgets.UnfoldAdminPasswordWidget,
    forms.RadioSelect: widgets.UnfoldAdminRadioSelectWidget,
    forms.Select: widgets.UnfoldAdminSelectWidget,
    forms.SelectMultiple: widgets.UnfoldAdminSelectMultipleWidget,
    forms.Textarea: widgets.UnfoldAdminTextareaWidget,
    forms.TextInput: widgets.UnfoldAdminTextInputWidget,
}


def styled(field: forms.Field) -> forms.Field:
    """Swap a plain Django widget for Unfold's. A form calls this for a field that it adds in `__init__`."""
    if isinstance(field, forms.DateField):
        field.validators.append(validate_year)
    plain = field.widget
    if widget_class := _STYLED.get(type(plain)):
        if plain.attrs.get("rows") == "10":  # Django's default, too tall for a comment
            plain.attrs["rows"] = 3
        field.widget = widget_class(attrs=plain.attrs)
        for name in ("choices", "input_type", "is_localized", "is_required"):
            if hasattr(plain, name):
                setattr(field.widget, name, getattr(plain, name))
    return field


class StyledMixin(forms.BaseForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            styled(field)


class Form(StyledMixin, forms.Form):
    """A form whose plain Django fields, `TypedNumberField` and `AutocompleteField` get the admin's look."""


class ModelForm(StyledMixin, forms.ModelForm):  # type: ignore[type-arg,unused-ignore]
    """A model form whose fields get the admin's look."""


class AutocompleteSelect(admin_widgets.AutocompleteSelect):
    loaded: Any = None  # the chosen record, where it is at hand, so that a row of an inline costs no query

    def optgroups(self, name: str, value: Any, attrs: Any = None) -> Any:
        if self.loaded and value == [str(self.loaded.pk)]:
            return [(None, [self.create_option(name, self.loaded.pk, str(self.loaded), True, 0)], 0)]
        # Django looks the chosen key up again to redraw the form, and fails on one that is not a number.
        return super().optgroups(name, [key for key in value if str(key).isdecimal()], attrs)


class AutocompleteField(forms.ModelChoiceField):  # type: ignore[type-arg,unused-ignore]
    """A field that picks a record by typing: `AutocompleteField(Security.objects.all(), label=_("Security"))`.

    The model's admin does the search, so it needs `search_fields`. The search is narrowed by the `limit_choices_to`
    of the foreign key given as `like`.
    """

    def __init__(self, queryset: QuerySet[Any], *, like: Any = None, **options: Any) -> None:
        relations = queryset.model._meta.related_objects
        key = like or next(each.field for each in relations if each.one_to_many and not each.limit_choices_to)
        super().__init__(queryset, widget=AutocompleteSelect(key, admin.site), **options)


def reason_field(*, required: bool = True) -> forms.Field:
    return forms.CharField(
        label=_("Reason for the change") if required else _("Source or reason"),
        help_text=_("Kept in the history, with your name and the time."),
        required=required,
        widget=widgets.UnfoldAdminTextareaWidget({"rows": 2}),
    )


class VersionSeenField(forms.IntegerField):
    """A hidden field that keeps a form opened before someone else's change from undoing that change."""

    def __init__(self, record: Any) -> None:
        super().__init__(initial=record.history.count() if record else 0, required=False, widget=forms.HiddenInput)

    def validate(self, value: int | None) -> None:
        if value not in (None, self.initial):
            raise forms.ValidationError(_("Someone changed this record after you opened it. Open it again."))


class ReasonForm(Form):
    change_reason = reason_field()


def ids_among(texts: Iterable[str]) -> set[int]:
    """Return the ids that these texts spell. Anything that could not be a record's id is left out."""
    return {int(text) for text in texts if text.isdecimal() and len(text) < 19}
