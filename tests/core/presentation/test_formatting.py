from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.forms import DateField
from django.utils import translation

from core.db.fields import TypedNumberField
from core.presentation import formatting


@pytest.mark.parametrize(("language", "text"), [("en", "151,641,426,354.3"), ("ru", "151\xa0641\xa0426\xa0354,3")])
def test_a_number_as_shown_can_be_typed_back(language, text):
    with translation.override(language):
        assert formatting.number(Decimal("151641426354.3")) == text
        assert TypedNumberField().clean(text) == Decimal("151641426354.3")


def test_an_ambiguous_comma_is_refused():
    with pytest.raises(ValidationError, match="comma"):
        TypedNumberField().clean("1,234")


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_date_can_be_typed_as_it_is_shown(language):
    with translation.override(language):
        assert DateField().clean(formatting.day(date(2026, 11, 6))) == date(2026, 11, 6)
