"""Makes a form's fields take every spelling that a file's columns take."""

from collections.abc import Mapping
from typing import Any

from django import forms

from core.importers.schema.columns import Code, Column, Text
from core.importers.schema.typed_values import ANY_DATE, ANY_NUMBER, read_typed, typed_columns


def accept_file_spellings(form: forms.BaseForm) -> None:
    """Rewrite a bound form's data as a file would have it: RUR as RUB, «1 июля 2026» as a date, 8,03% as 8.03.

    The columns are those of the table of the form's model, or else the form's own `columns`.
    """
    is_of_model = isinstance(form, forms.BaseModelForm)
    columns = typed_columns(form._meta.model) if is_of_model else getattr(form, "columns", {})  # type: ignore[attr-defined]
    respelled = {}
    for name, field in form.fields.items():
        if isinstance(columns.get(name), Code):
            field.widget.attrs.pop("maxlength", None)  # «рубль» is longer than RUB
        typed = form.data.get(form.add_prefix(name))
        if typed and (column := _column_for(form, name, typed, columns)):
            value = read_typed(column, typed)
            if value != typed:
                respelled[form.add_prefix(name)] = value
    if respelled:
        data: Any = form.data.copy()  # type: ignore[attr-defined]
        for key, value in respelled.items():
            data[key] = value
        form.data = data


def _column_for(form: forms.BaseForm, name: str, typed: Any, columns: Mapping[str, Column]) -> Column | None:
    field = form.fields[name]
    if isinstance(field, forms.DateField | forms.DecimalField):
        try:
            field.to_python(typed)
        except forms.ValidationError:
            return ANY_DATE if isinstance(field, forms.DateField) else columns.get(name, ANY_NUMBER)
        return None
    if not isinstance(field, forms.CharField) or isinstance(field.widget, forms.Textarea):
        return None
    # Stored text that was left alone is not a change.
    return None if type(columns.get(name)) is Text and typed == form.initial.get(name) else columns.get(name)
