from typing import Any

from django.contrib.admin.views.autocomplete import AutocompleteJsonView


class AutocompleteView(AutocompleteJsonView):
    """The autocomplete search, in which a model's admin chooses each record's label."""

    def serialize_result(self, obj: Any, to_field_name: str) -> dict[str, str]:
        model_admin: Any = self.model_admin
        return super().serialize_result(obj, to_field_name) | {"text": model_admin.autocomplete_label(obj)}
