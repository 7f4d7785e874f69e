"""The SQL checks that find unlikely or impossible values among daily figures being loaded."""
# ruff: noqa: S608 - only constants are put into the SQL

from django.utils.translation import gettext_lazy as _

from core.importers.saving.series import SeriesWarning
from market.engine.enums import DEBT_TYPES, HOME_VENUE, EventType, ListingLevel
from market.engine.indicators import UNSIGNED, YIELD_INDICES

# The smallest usual split halves a price.
JUMP = "1.8"
LOOK_BACK_DAYS = 30
# In percent of the face. Outside these, a bond's price is more likely a fraction or a sum of money.
LOWEST_BOND_PRICE, HIGHEST_BOND_PRICE = "1.5", "300"
# In percent a year.
LOWEST_RATE = "0.5"

_CODE = "(SELECT code FROM market_security WHERE id = security_id)"
_DEBT = ", ".join(f"'{kind}'" for kind in sorted(DEBT_TYPES))
_RATES = rf"^(KEY_RATE|RUONIA|RUSFAR|{'|'.join(sorted(YIELD_INDICES))})$|\.YIELD$"

# One warning says it for all of a security's quotes.
DELISTED = SeriesWarning(
    f"""
    SELECT DISTINCT ON (security_id) batch, number, {_CODE}, valid_from
    FROM incoming JOIN (
        SELECT security_id, level, valid_from, lead(valid_from) OVER (PARTITION BY security_id ORDER BY valid_from) ends
        FROM market_listing
    ) listing USING (security_id)
    WHERE level = '{ListingLevel.NONE}' AND venue = '{HOME_VENUE}'
    AND date >= valid_from AND (ends IS NULL OR date < ends)
    ORDER BY security_id, position
    """,
    "date",
    _("%(security)s was not admitted to trading on this day: it has been off the list since %(date)s."),
    ("security", "date"),
)

JUMPED = SeriesWarning(
    f"""
    WITH span AS (
        SELECT security_id, min(date) - {LOOK_BACK_DAYS} AS since, max(date) AS through
        FROM incoming GROUP BY security_id
    ), priced AS (
        SELECT security_id, venue, date, coalesce(nullif(market_price2, 0), close) AS price
        FROM market_quote JOIN span USING (security_id) WHERE date BETWEEN since AND through
    ), steps AS (
        SELECT *, lag(price) OVER days AS last_price, lag(date) OVER days AS last_date
        FROM priced WHERE price > 0 WINDOW days AS (PARTITION BY security_id, venue ORDER BY date)
    ), jumps AS MATERIALIZED (
        SELECT * FROM steps
        WHERE (price > last_price * {JUMP} OR last_price > price * {JUMP})
        AND date - last_date <= {LOOK_BACK_DAYS} AND NOT EXISTS (
            SELECT FROM market_event split WHERE split.type = '{EventType.SPLIT}'
            AND split.security_id = steps.security_id AND split.date > last_date AND split.date <= steps.date
        )
    )
    SELECT batch, number, {_CODE}, price, last_price, last_date
    FROM jumps JOIN incoming USING (security_id, venue, date)
    """,
    "date",
    _("The price of %(security)s, %(price)s, is far from %(last)s on %(date)s, and no split is recorded."),
    ("security", "price", "last", "date"),
)

NEGATIVE_LEVEL = SeriesWarning(
    f"SELECT batch, number FROM incoming WHERE value < 0 AND code ~ '{UNSIGNED}'", "value", _("It cannot be negative.")
)

RATE_AS_FRACTION = SeriesWarning(
    f"""
    SELECT DISTINCT ON (code) batch, number, code, value, trim_scale(value * 100) AS percent
    FROM incoming WHERE value > 0 AND value < {LOWEST_RATE} AND code ~ '{_RATES}' ORDER BY code, position
    """,
    "value",
    _("%(code)s is read as %(value)s%%. If it is a fraction, write %(percent)s."),
    ("code", "value", "percent"),
)


def bond_price_unit(column: str) -> SeriesWarning:
    """Return the check that a column's bond prices are in percent of the face. It warns once for each bond."""
    return SeriesWarning(
        f"""
        SELECT DISTINCT ON (security_id) batch, number, code, {column}
        FROM incoming JOIN market_security ON market_security.id = security_id
        WHERE type IN ({_DEBT}) AND {column} > 0 AND {column} NOT BETWEEN {LOWEST_BOND_PRICE} AND {HIGHEST_BOND_PRICE}
        ORDER BY security_id, position
        """,
        column,
        _("The price of %(security)s is read as %(price)s%% of its face. Check that it is not a fraction or a sum."),
        ("security", "price"),
    )
