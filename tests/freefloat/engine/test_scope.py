import pytest

from freefloat.engine.scope import SecurityStatus, why_out_of_scope
from market.engine.enums import EntityKind, ListingLevel, SecurityType
from tests.freefloat.engine.facts import ALL, version

EVERY = (*ALL, "index")


def covering(type="ordinary", issuer="company", level="1", *, regular=False, **more):
    standing = SecurityStatus(SecurityType(type), EntityKind(issuer), ListingLevel(level), **more)
    return tuple(code for code in EVERY if not why_out_of_scope(standing, version(code).scope(), regular=regular))


@pytest.mark.parametrize(
    ("security", "methodologies"),
    [
        ({}, EVERY),
        ({"type": "preferred", "level": "2"}, EVERY),
        ({"type": "receipt"}, ALL),
        ({"issuer": "investment_fund"}, ()),
        ({"placement_pending": True}, ("spb", "eastern", "index")),
        ({"level": "3"}, ("index",)),
        ({"level": "3", "applying": True}, EVERY),
        ({"level": "3", "applying": True, "regular": True}, ("index",)),
        ({"level": "applicant"}, ALL),
        ({"level": "applicant", "regular": True}, ()),
        ({"level": "none"}, ()),
    ],
)
def test_which_methodologies_cover_a_security(security, methodologies):
    assert covering(**security) == methodologies
