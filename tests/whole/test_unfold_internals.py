"""Fairfloat stands only on the parts of Unfold that its later versions keep."""

from core.admin.base import FieldsMixin


def test_the_fields_mixin_inherits_nothing_from_unfold():
    assert [base for base in FieldsMixin.__mro__ if base.__module__.startswith("unfold")] == []
