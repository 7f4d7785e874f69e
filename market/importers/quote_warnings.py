"""The SQL checks that find unlikely or impossible values among daily figures being loaded."""
# ruff: noqa: S608 - only constants are put into the SQL

from django.utils.translation import gettext_lazy as _

from core.importers.saving.series import SeriesWarning
from market.engine.enums import HOME_VENUE, EventType, ListingLevel
from market.engine.indicators import UNSIGNED

# The smallest usual split halves a price.
JUMP = "1.8"
LOOK_BACK_DAYS = 30

# One warning says it for all of a security's quotes.
DELISTED = SeriesWarning(
    f"""
    SELECT DISTINCT ON (security_id) batch, number
    FROM incoming JOIN (
        SELECT security_id, level, valid_from, lead(valid_from) OVER (PARTITION BY security_id ORDER BY valid_from) ends
        FROM market_listing
    ) listing USING (security_id)
    WHERE level = '{ListingLevel.NONE}' AND venue = '{HOME_VENUE}'
    AND date >= valid_from AND (ends IS NULL OR date < ends)
    ORDER BY security_id, position
    """,
    "date",
    _("The security was not admitted to trading on this day."),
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
    SELECT batch, number FROM jumps JOIN incoming USING (security_id, venue, date)
    """,
    "date",
    _("The price is far from the one before, and no split is recorded."),
)

NEGATIVE_LEVEL = SeriesWarning(
    f"SELECT batch, number FROM incoming WHERE value < 0 AND code ~ '{UNSIGNED}'", "value", _("It cannot be negative.")
)
